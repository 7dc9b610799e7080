package io.handsoff.solver.numerics;

import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** How near a real matrix is to having a given complex eigenvalue, at O(n^2) a question. */
public final class Resolvent {
  private final double[][] hessenberg;

  /** Reduces a to Hessenberg form by rotations, which keep singular values. */
  public Resolvent(double[][] a, Budget budget) {
    int n = a.length;
    hessenberg = Matrices.scaled(1, a);
    for (int column = 0; column < n - 2; column++) {
      budget.spend(6L * n * n);
      for (int row = column + 2; row < n; row++) {
        annihilate(row, column);
      }
    }
  }

  private void annihilate(int row, int column) {
    double[] keep = hessenberg[column + 1];
    double[] clear = hessenberg[row];
    if (clear[column] == 0) {
      return;
    }
    double length = Math.hypot(keep[column], clear[column]);
    double cos = keep[column] / length;
    double sin = clear[column] / length;
    for (int j = column; j < keep.length; j++) {
      double first = keep[j];
      keep[j] = cos * first + sin * clear[j];
      clear[j] = cos * clear[j] - sin * first;
    }
    for (double[] line : hessenberg) {
      double first = line[column + 1];
      line[column + 1] = cos * first + sin * line[row];
      line[row] = cos * line[row] - sin * first;
    }
  }

  /** Estimates the smallest singular value of a - z I, within a small factor. */
  public double smallestSingularValue(Complex z, Budget budget) {
    int n = hessenberg.length;
    budget.spend(20L * n * n);
    double[][] real = Matrices.mapRows(n, i -> hessenberg[i].clone());
    double[][] imaginary = Matrices.zeros(n, n);
    for (int i = 0; i < n; i++) {
      real[i][i] -= z.getReal();
      imaginary[i][i] = -z.getImaginary();
    }
    triangularise(real, imaginary);
    // One round of inverse iteration with U^H U, from a vector of no special direction.
    double[] x = IntStream.range(0, n).mapToDouble(i -> Math.cos(1 + 2.4 * i)).toArray();
    double[] y = new double[n];
    for (int i = 0; i < n; i++) {
      divide(x, y, i, real[i][i], -imaginary[i][i]);
      for (int j = i + 1; j < n; j++) {
        x[j] -= real[i][j] * x[i] + imaginary[i][j] * y[i];
        y[j] -= real[i][j] * y[i] - imaginary[i][j] * x[i];
      }
    }
    double before = Math.hypot(Vectors.norm(x), Vectors.norm(y));
    for (int i = n - 1; i >= 0; i--) {
      for (int j = i + 1; j < n; j++) {
        x[i] -= real[i][j] * x[j] - imaginary[i][j] * y[j];
        y[i] -= real[i][j] * y[j] + imaginary[i][j] * x[j];
      }
      divide(x, y, i, real[i][i], imaginary[i][i]);
    }
    double value = before / Math.hypot(Vectors.norm(x), Vectors.norm(y));
    return Double.isNaN(value) ? 0 : value;
  }

  /** Gaussian elimination with row exchanges, in place. */
  private static void triangularise(double[][] real, double[][] imaginary) {
    for (int i = 0; i + 1 < real.length; i++) {
      Complex upper = new Complex(real[i][i], imaginary[i][i]);
      Complex lower = new Complex(real[i + 1][i], imaginary[i + 1][i]);
      if (lower.abs() == 0) {
        continue;
      }
      boolean exchange = lower.abs() > upper.abs();
      if (exchange) {
        Collections.swap(Arrays.asList(real), i, i + 1);
        Collections.swap(Arrays.asList(imaginary), i, i + 1);
      }
      Complex factor = exchange ? upper.divide(lower) : lower.divide(upper);
      Vectors.addTo(real[i + 1], -factor.getReal(), real[i]);
      Vectors.addTo(real[i + 1], factor.getImaginary(), imaginary[i]);
      Vectors.addTo(imaginary[i + 1], -factor.getReal(), imaginary[i]);
      Vectors.addTo(imaginary[i + 1], -factor.getImaginary(), real[i]);
    }
  }

  private static void divide(double[] x, double[] y, int i, double real, double imaginary) {
    Complex quotient = new Complex(x[i], y[i]).divide(new Complex(real, imaginary));
    x[i] = quotient.getReal();
    y[i] = quotient.getImaginary();
  }
}
