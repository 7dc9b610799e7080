package io.handsoff.solver.loop.estimation;

import static io.handsoff.solver.numerics.Tolerances.COVARIANCE_ROUNDING;
import static io.handsoff.solver.numerics.Tolerances.LARGEST_FACTOR;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Estimate;
import io.handsoff.solver.problem.Fields;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/**
 * What a Kalman filter knows of the state and then the load.
 *
 * @param step the step, unsigned, whose outputs it includes; empty for a first guess
 * @param root L, for which the covariance is L L'. That keeps it symmetric and positive
 * @param innovation the mean squared surprise of that step's outputs, in standard deviations
 */
public record Belief(OptionalLong step, double[] mean, double[][] root, OptionalDouble innovation) {

  /** Checks a given estimate for that many states and loads. */
  static Belief of(Estimate estimate, int states, int loads, Budget budget) {
    Fields.requireVector("estimate.state", estimate.state(), states, "state");
    if (estimate.load().length > 0) {
      if (loads == 0) {
        throw Fields.refusal(
            "estimate.load",
            "is given, but no load is estimated: give sensors.load_drift, or leave it out");
      }
      Fields.requireVector("estimate.load", estimate.load(), loads, "input");
    }
    int size = states + loads;
    String per = loads == 0 ? "state" : "state and then per load";
    if (estimate.covariance().length != size) {
      throw Fields.refusal(
          "estimate.covariance",
          "has %d rows, but needs %d: give one per %s",
          estimate.covariance().length,
          size,
          per);
    }
    Fields.requireRows("estimate.covariance", estimate.covariance(), size, per);
    return new Belief(
        estimate.step(),
        Vectors.joined(estimate.state(), Arrays.copyOf(estimate.load(), loads)),
        root(estimate.covariance(), budget),
        OptionalDouble.empty());
  }

  /** Cholesky's method with pivoting, on the correlations, so that units and zeros do no harm. */
  private static double[][] root(double[][] covariance, Budget budget) {
    int size = covariance.length;
    double[] spreads =
        IntStream.range(0, size).mapToDouble(i -> Math.sqrt(covariance[i][i])).toArray();
    double[][] left =
        Matrices.mapRows(
            size,
            i ->
                IntStream.range(0, size)
                    .mapToDouble(
                        j -> covariance[i][j] == 0 ? 0 : covariance[i][j] / spreads[i] / spreads[j])
                    .toArray());
    double[][] root = Matrices.zeros(size, size);
    for (int k = 0; k < size; k++) {
      budget.spend((long) size * size);
      int pivot = 0;
      for (int i = 1; i < size; i++) {
        pivot = left[i][i] > left[pivot][pivot] ? i : pivot;
      }
      if (!(left[pivot][pivot] > 4 * size * Vectors.EPSILON)) {
        break;
      }
      double[] column = Vectors.scaled(1 / Math.sqrt(left[pivot][pivot]), left[pivot]);
      for (int i = 0; i < size; i++) {
        Vectors.addTo(left[i], -column[i], column);
        root[i][k] = spreads[i] * column[i];
      }
    }
    if (!Arrays.stream(left).allMatch(row -> Vectors.maxAbs(row) <= COVARIANCE_ROUNDING)) {
      throw Fields.refusal(
          "estimate.covariance",
          "is not symmetric and positive semidefinite: give variances of zero or more on the diagonal, and correlations that they allow");
    }
    return root;
  }

  boolean isInRange() {
    return Vectors.maxAbs(mean) < LARGEST_FACTOR && Matrices.frobenius(root) < LARGEST_FACTOR;
  }

  public double[] state(int states) {
    return Arrays.copyOf(mean, states);
  }

  /** Empty if none is estimated. */
  public double[] load(int states) {
    return Arrays.copyOfRange(mean, states, mean.length);
  }

  /** The standard deviation of one entry. */
  public double spread(int entry) {
    return Vectors.norm(root[entry]);
  }

  /** As the contract gives it. */
  public Estimate estimate(int states, Budget budget) {
    budget.reserve(Matrices.bytes(root));
    double[][] covariance = Matrices.zeros(mean.length, mean.length);
    for (int i = 0; i < mean.length; i++) {
      budget.spend((long) i * mean.length);
      for (int j = 0; j <= i; j++) {
        covariance[i][j] = Vectors.dot(root[i], root[j]);
        covariance[j][i] = covariance[i][j];
      }
    }
    return new Estimate(step, state(states), load(states), covariance);
  }
}
