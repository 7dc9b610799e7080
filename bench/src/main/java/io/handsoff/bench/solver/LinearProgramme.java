package io.handsoff.bench.solver;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What another solver is asked to minimise. Any bound may be infinite.
 *
 * @param cones second-order cones, which only some solvers take
 * @param check whether values of the variables are a right answer
 */
record LinearProgramme(
    List<Variable> variables, List<Range> rows, List<Cone> cones, Predicate<double[]> check) {
  LinearProgramme(List<Variable> variables, List<Range> rows, Predicate<double[]> check) {
    this(variables, rows, List.of(), check);
  }

  /** The first entry is at least the 2-norm of the others. */
  record Cone(List<Affine> entries) {}

  record Variable(double lower, double upper, double cost) {}

  /** Bounds on a weighted sum of some variables. */
  record Range(int[] variables, double[] weights, double lower, double upper) {
    /** From a weight for each variable, most of which may be zero. */
    static Range of(double[] dense, double lower, double upper) {
      int[] used = IntStream.range(0, dense.length).filter(j -> dense[j] != 0).toArray();
      return new Range(
          used, Arrays.stream(used).mapToDouble(j -> dense[j]).toArray(), lower, upper);
    }
  }

  long nonzeros() {
    return rows.stream().mapToLong(row -> row.weights().length).sum();
  }

  /** The verdict on an answer that took that long. */
  Attempt judge(long nanos, double[] x) {
    return new Attempt(nanos, Attempt.Verdict.of(x.length == variables.size() && check.test(x)));
  }
}
