package io.handsoff.bench.solver;

import io.handsoff.bench.solver.LinearProgramme.Range;
import io.handsoff.bench.solver.LinearProgramme.Variable;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Minimise the sum of x subject to {@code rows x = b} and {@code 0 <= x <= upper}. Each input at
 * each step has two variables, its positive and its negative part.
 *
 * @param rhs of length 1
 * @param upper may be zero or infinite
 * @param objective the known optimum
 */
record WhitenedProgramme(double[][] rows, double[] rhs, double[] upper, double objective) {
  LinearProgramme posed() {
    return new LinearProgramme(
        Arrays.stream(upper).mapToObj(most -> new Variable(0, most, 1)).toList(),
        IntStream.range(0, rhs.length).mapToObj(r -> Range.of(rows[r], rhs[r], rhs[r])).toList(),
        this::accepts);
  }

  /** Whether x is feasible and optimal. NaN is neither. */
  boolean accepts(double[] x) {
    double cost = 0;
    double outOfBounds = 0;
    for (int j = 0; j < x.length; j++) {
      cost += Math.abs(x[j]);
      outOfBounds += Math.max(0, Math.max(-x[j], x[j] - upper[j]));
    }
    return Math.abs(cost - objective) <= Judge.TOLERANCE * objective
        && outOfBounds <= Judge.TOLERANCE * objective
        && Vectors.norm(Vectors.plus(Matrices.times(rows, x), -1, rhs)) <= Judge.TOLERANCE;
  }
}
