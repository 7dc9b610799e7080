package io.handsoff.solver.plant;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;

/**
 * A problem's plant and actuators, found well formed and sampled.
 *
 * @param given the plant as the user gave it
 * @param discrete the plant that is solved
 */
public record CheckedPlant(Plant given, Plant discrete, Actuators actuators) {
  /** Preparation holds about this many matrices of the plant's size at once. */
  private static final int WORKING_MATRICES = 20;

  /** Checks all of a problem but its target, and samples its plant. */
  public static CheckedPlant of(Problem problem, Limits limits, Budget budget) {
    Plant given = problem.plant();
    Discretisation.check(given, limits);
    Actuators actuators = Actuators.of(problem, given.b()[0].length);
    double alpha = problem.alpha().orElse(1);
    if (!(alpha >= 1 && alpha <= 1e6)) {
      throw Fields.refusal(
          "problem.alpha",
          "is %s: give a number from 1 to 1e6, such as 1.02, or leave it unset",
          alpha);
    }
    budget.reserve(WORKING_MATRICES * Matrices.bytes(given.a(), given.b()));
    return new CheckedPlant(given, Discretisation.discrete(given, budget), actuators);
  }

  public int states() {
    return given.a().length;
  }

  public int inputs() {
    return actuators.count();
  }

  /** One step of the plant: A x + B u. */
  public double[] advance(double[] state, double[] input) {
    double[] next = Matrices.times(discrete.a(), state);
    Vectors.addTo(next, 1, Matrices.times(discrete.b(), input));
    return next;
  }

  public long bytes() {
    return Matrices.bytes(given.a(), given.b(), discrete.a(), discrete.b());
  }
}
