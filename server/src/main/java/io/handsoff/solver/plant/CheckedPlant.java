package io.handsoff.solver.plant;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;

/**
 * A problem's plant and actuators, found well formed and sampled.
 *
 * @param given the plant as the user gave it
 * @param discrete the plant that is solved
 * @param errorA a bound on the error in each entry of its A, or empty if it is as given
 * @param errorB the same for B
 */
public record CheckedPlant(
    Plant given, Plant discrete, Actuators actuators, double[][] errorA, double[][] errorB) {
  /** Preparation holds about this many matrices of the plant's size at once. */
  private static final int WORKING_MATRICES = 24;

  /** Checks a problem's plant and actuators, and samples the plant. */
  public static CheckedPlant of(Problem problem, Limits limits, Budget budget) {
    Plant given = problem.plant();
    Discretisation.check(given, limits);
    Actuators actuators = Actuators.of(problem, given.b()[0].length);
    budget.reserve(WORKING_MATRICES * Matrices.bytes(given.a(), given.b()));
    Discretisation sampled = Discretisation.of(given, budget);
    return new CheckedPlant(given, sampled.plant(), actuators, sampled.errorA(), sampled.errorB());
  }

  public int states() {
    return given.a().length;
  }

  public int inputs() {
    return actuators.count();
  }

  /** One step of the plant without its forcing: A x + B u. */
  public double[] advance(double[] state, double[] input) {
    double[] next = Matrices.times(discrete.a(), state);
    Vectors.addTo(next, 1, Matrices.times(discrete.b(), input));
    return next;
  }

  /** One step of the plant with its forcing. */
  public double[] advanceForced(double[] state, double[] input) {
    double[] next = advance(state, input);
    if (discrete.forcing().length > 0) {
      Vectors.addTo(next, 1, discrete.forcing());
    }
    return next;
  }

  public long bytes() {
    return Matrices.bytes(given.a(), given.b(), discrete.a(), discrete.b(), errorA, errorB);
  }
}
