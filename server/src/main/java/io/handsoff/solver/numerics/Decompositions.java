package io.handsoff.solver.numerics;

import static io.handsoff.solver.numerics.Tolerances.FAINT;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.exception.MathArithmeticException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** Decompositions: those of Commons Math are guarded against its absolute tolerances. */
public final class Decompositions {
  private Decompositions() {}

  /**
   * The inverse, by elimination with row exchanges. The library's walks down columns, and takes ten
   * times as long on a large plant. Throws {@link PrecisionException} if there is none.
   */
  public static double[][] inverse(double[][] a, Budget budget) {
    int n = a.length;
    double[][] identity = Matrices.identity(n);
    double[][] rows = Matrices.mapRows(n, i -> Vectors.joined(a[i], identity[i]));
    for (int k = 0; k < n; k++) {
      budget.spend((long) n * n);
      int pivot = k;
      for (int i = k + 1; i < n; i++) {
        pivot = Math.abs(rows[i][k]) > Math.abs(rows[pivot][k]) ? i : pivot;
      }
      Collections.swap(Arrays.asList(rows), k, pivot);
      for (int i = k + 1; i < n; i++) {
        if (rows[i][k] != 0) {
          Vectors.addTo(rows[i], -rows[i][k] / rows[k][k], rows[k]);
        }
      }
    }
    double[][] inverse = Matrices.zeros(n, n);
    for (int k = n - 1; k >= 0; k--) {
      double[] row = Arrays.copyOfRange(rows[k], n, 2 * n);
      Matrices.addRows(row, -1, rows[k], inverse, k + 1, n);
      inverse[k] = Vectors.scaled(1 / rows[k][k], row);
    }
    if (!Matrices.isFinite(inverse)) {
      throw new PrecisionException("a matrix is singular to working precision");
    }
    return inverse;
  }

  /**
   * The lower triangular L, with no negative diagonal entry, for which L L' = a' a, by Householder
   * reflections. The library's QR squares its entries, and its reflections stop being orthogonal
   * where those underflow, as they do along a chain of weakly coupled plants.
   */
  public static double[][] gramRoot(double[][] a, Budget budget) {
    double[][] columns = Matrices.transpose(a);
    int n = columns.length;
    double[][] lower = Matrices.zeros(n, n);
    for (int j = 0; j < Math.min(n, a.length); j++) {
      budget.spend(2L * a.length * (n - j));
      double length = Vectors.norm(columns[j]);
      // The reflection along this normal takes column j to -sign times its length, on axis j.
      double[] normal =
          length > Double.MIN_NORMAL ? Vectors.unit(columns[j]) : new double[a.length];
      double sign = normal[j] < 0 ? -1 : 1;
      normal[j] += sign;
      double factor = -2 / Vectors.dot(normal, normal);
      lower[j][j] = length;
      for (int i = j + 1; i < n; i++) {
        Vectors.addTo(columns[i], factor * Vectors.dot(normal, columns[i]), normal);
        lower[i][j] = -sign * columns[i][j];
        columns[i][j] = 0;
      }
    }
    return lower;
  }

  /** Solves L X = b for a lower triangular L. */
  public static double[][] solveLower(double[][] lower, double[][] b, Budget budget) {
    budget.spend((long) b.length * b.length * Matrices.width(b));
    double[][] x = new double[b.length][];
    for (int i = 0; i < b.length; i++) {
      double[] row = b[i].clone();
      Matrices.addRows(row, -1, lower[i], x, 0, i);
      x[i] = Vectors.scaled(1 / lower[i][i], row);
    }
    if (!Matrices.isFinite(x)) {
      throw new PrecisionException("a triangular factor is singular to working precision");
    }
    return x;
  }

  /** The largest singular value. */
  public static double norm2(double[][] a, Budget budget) {
    budget.spend(20L * a.length * a.length * Matrices.width(a));
    return new SingularValueDecomposition(wrap(a)).getNorm();
  }

  /** The eigenvalues of a balanced matrix with finite entries. */
  public static List<Complex> eigenvalues(double[][] a, Budget budget) {
    return eigenvalues(a, new double[] {0, 32, -64, 256, -1024, 4096, -16384}, budget);
  }

  /** The same under the first of some shifts with which the iteration ends. */
  static List<Complex> eigenvalues(double[][] a, double[] shifts, Budget budget) {
    // The library's tolerances are absolute, and suit a norm near 1.
    double norm = Matrices.norm1(a);
    if (norm < Double.MIN_NORMAL) {
      return Stream.generate(() -> Complex.ZERO).limit(a.length).toList();
    }
    double scale = Math.scalb(1.0, Math.getExponent(norm));
    // Entries whose squares underflow would spoil its reflections, and move no eigenvalue.
    double[][] scaled =
        Matrices.mapRows(
            a.length,
            i ->
                Arrays.stream(a[i])
                    .map(x -> Math.abs(x) < FAINT * scale ? 0 : x / scale)
                    .toArray());
    // Its QR iteration stalls on clusters of eigenvalues. It takes another path on the transpose,
    // and a shift makes it settle for a few digits less.
    for (double shift : shifts) {
      budget.spend(25L * a.length * a.length * a.length);
      try {
        // The norm is brought back to 1, or what the iteration deflates would pass for a complex
        // pair.
        double shrink = Math.max(1, Math.abs(shift));
        EigenDecomposition eigen =
            new EigenDecomposition(
                wrap(Matrices.scaled(1 / shrink, Matrices.shifted(scaled, shift))));
        return IntStream.range(0, a.length)
            .mapToObj(
                i ->
                    new Complex(
                        scale * (shrink * eigen.getRealEigenvalue(i) - shift),
                        scale * shrink * eigen.getImagEigenvalue(i)))
            .toList();
      } catch (MathIllegalStateException | MathArithmeticException stalled) {
        scaled = Matrices.transpose(scaled);
      }
    }
    throw new PrecisionException("the eigenvalues of A could not be computed");
  }

  private static RealMatrix wrap(double[][] a) {
    return new Array2DRowRealMatrix(a, false);
  }
}
