package io.handsoff.solver.numerics;

import java.util.Arrays;
import java.util.function.IntFunction;

/** Arithmetic on matrices, held as arrays of rows. Arguments are never changed. */
public final class Matrices {
  private Matrices() {}

  public static double[][] identity(int n) {
    double[][] result = new double[n][n];
    for (int i = 0; i < n; i++) {
      result[i][i] = 1;
    }
    return result;
  }

  public static int width(double[][] a) {
    return a.length == 0 ? 0 : a[0].length;
  }

  public static double[][] transpose(double[][] a) {
    double[][] result = new double[width(a)][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < result.length; j++) {
        result[j][i] = a[i][j];
      }
    }
    return result;
  }

  public static double[][] scaled(double factor, double[][] a) {
    return mapRows(a.length, i -> Vectors.scaled(factor, a[i]));
  }

  /** Returns a + factor b. */
  public static double[][] plus(double[][] a, double factor, double[][] b) {
    return mapRows(a.length, i -> Vectors.plus(a[i], factor, b[i]));
  }

  /** Returns a + shift I. */
  public static double[][] shifted(double[][] a, double shift) {
    return plus(a, shift, identity(a.length));
  }

  public static double[][] absolute(double[][] a) {
    return mapRows(a.length, i -> Vectors.absolute(a[i]));
  }

  /** The matrix with the given rows. */
  public static double[][] mapRows(int count, IntFunction<double[]> row) {
    double[][] result = new double[count][];
    Arrays.setAll(result, row);
    return result;
  }

  /** The entries in the given rows and columns. */
  public static double[][] select(double[][] a, int[] rows, int[] columns) {
    return mapRows(
        rows.length, i -> Arrays.stream(columns).mapToDouble(j -> a[rows[i]][j]).toArray());
  }

  /** The rows of a, then those of b. */
  public static double[][] stacked(double[][] a, double[][] b) {
    return mapRows(a.length + b.length, i -> i < a.length ? a[i] : b[i - a.length]);
  }

  /** Returns a x. */
  public static double[] times(double[][] a, double[] x) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = Vectors.dot(a[i], x);
    }
    return result;
  }

  /** Returns x' a. */
  public static double[] times(double[] x, double[][] a) {
    double[] result = new double[width(a)];
    addTimes(result, 1, x, a);
    return result;
  }

  /** The product of the factors, from the left. No inner dimension may be zero. */
  public static double[][] product(Budget budget, double[][] first, double[][]... others) {
    double[][] result = first;
    for (double[][] right : others) {
      double[][] left = result;
      budget.spend((long) left.length * right.length * width(right));
      result = mapRows(left.length, i -> times(left[i], right));
    }
    return result;
  }

  /** Returns a to a power of at least 1. */
  public static double[][] power(double[][] a, long exponent, Budget budget) {
    if (exponent == 1) {
      return a;
    }
    double[][] half = power(a, exponent / 2, budget);
    return exponent % 2 == 0 ? product(budget, half, half) : product(budget, half, half, a);
  }

  /** The sum of the magnitudes in each column. */
  public static double[] columnSums(double[][] a) {
    return times(Vectors.filled(a.length, 1), absolute(a));
  }

  public static double norm1(double[][] a) {
    return Vectors.maxAbs(columnSums(a));
  }

  public static double frobenius(double[][] a) {
    return Vectors.norm(Arrays.stream(a).mapToDouble(Vectors::norm).toArray());
  }

  public static boolean isFinite(double[][] a) {
    return Arrays.stream(a).allMatch(Vectors::isFinite);
  }

  /** About the memory that the matrices take. */
  public static long bytes(double[][]... matrices) {
    long bytes = 0;
    for (double[][] a : matrices) {
      bytes += 16 + a.length * (24 + 8L * width(a));
    }
    return bytes;
  }

  /** Adds factor x' a to a sum, in place. The matrix may have no rows. */
  public static void addTimes(double[] sum, double factor, double[] x, double[][] a) {
    for (int i = 0; i < a.length; i++) {
      if (x[i] != 0) {
        Vectors.addTo(sum, factor * x[i], a[i]);
      }
    }
  }
}
