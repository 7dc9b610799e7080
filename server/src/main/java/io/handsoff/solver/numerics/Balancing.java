package io.handsoff.solver.numerics;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A change of units x = D x' that evens out the rows and columns of a square matrix (Parlett and
 * Reinsch, 1969). D holds powers of two, so it costs no accuracy.
 *
 * @param scales the diagonal of D
 */
public record Balancing(double[] scales) {
  private static final int MAX_SWEEPS = 100;

  /** Balances a. The diagonal counts in the norms, or a triangular matrix's scales run away. */
  public static Balancing of(double[][] a, Budget budget) {
    int n = a.length;
    double[][] work = Matrices.absolute(a);
    double[] scales = Vectors.filled(n, 1);
    boolean changed = true;
    for (int sweep = 0; changed && sweep < MAX_SWEEPS; sweep++) {
      budget.spend(4L * n * n);
      changed = false;
      for (int i = 0; i < n; i++) {
        double column = 0;
        for (double[] row : work) {
          column += row[i];
        }
        double row = Vectors.sumAbs(work[i]);
        double factor = Math.scalb(1.0, (Math.getExponent(row) - Math.getExponent(column)) / 2);
        if (row > 0 && column > 0 && column * factor + row / factor < 0.95 * (column + row)) {
          for (int j = 0; j < n; j++) {
            if (j != i) {
              work[j][i] *= factor;
              work[i][j] /= factor;
            }
          }
          scales[i] *= factor;
          changed = true;
        }
      }
    }
    return new Balancing(scales);
  }

  /** Returns D^-1 a D. */
  public double[][] similar(double[][] a) {
    return Matrices.mapRows(
        a.length,
        i ->
            IntStream.range(0, a.length)
                .mapToDouble(j -> a[i][j] * (scales[j] / scales[i]))
                .toArray());
  }

  /** Returns D^-1 b: columns of states, in the balanced units. */
  public double[][] columns(double[][] b) {
    return Matrices.mapRows(b.length, i -> Vectors.scaled(1 / scales[i], b[i]));
  }

  /** Returns c D: rows that act on states, in the balanced units. */
  public double[][] rows(double[][] c) {
    return Matrices.mapRows(
        c.length,
        r -> IntStream.range(0, scales.length).mapToDouble(i -> c[r][i] * scales[i]).toArray());
  }

  /** The 2-norm of a state in the balanced units. */
  public double length(double[] state) {
    return Vectors.norm(
        IntStream.range(0, scales.length).mapToDouble(i -> state[i] / scales[i]).toArray());
  }

  /** The change back to the original units. */
  public Balancing inverse() {
    return new Balancing(Arrays.stream(scales).map(scale -> 1 / scale).toArray());
  }
}
