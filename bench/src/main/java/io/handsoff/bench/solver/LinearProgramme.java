package io.handsoff.bench.solver;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;

/**
 * Minimise the sum of x subject to {@code rows x = b} and {@code 0 <= x <= upper}. Each input at
 * each step has two variables, its positive and its negative part.
 *
 * @param rhs of length 1
 * @param upper may be zero or infinite
 * @param objective the known optimum
 */
record LinearProgramme(double[][] rows, double[] rhs, double[] upper, double objective) {
  /** The share by which a right answer may miss the right-hand side, a bound or the optimum. */
  private static final double TOLERANCE = 1e-6;

  int variables() {
    return upper.length;
  }

  /** Whether x is feasible and optimal. NaN is neither. */
  boolean accepts(double[] x) {
    if (x.length != variables()) {
      return false;
    }
    double cost = 0;
    double outOfBounds = 0;
    for (int j = 0; j < x.length; j++) {
      cost += Math.abs(x[j]);
      outOfBounds += Math.max(0, Math.max(-x[j], x[j] - upper[j]));
    }
    return Math.abs(cost - objective) <= TOLERANCE * objective
        && outOfBounds <= TOLERANCE * objective
        && Vectors.norm(Vectors.plus(Matrices.times(rows, x), -1, rhs)) <= TOLERANCE;
  }
}
