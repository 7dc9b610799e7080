package io.handsoff.solver.goal;

import io.handsoff.solver.dynamics.CheckedPlant;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.TimeDomain;
import java.util.Arrays;

/**
 * The equations that hold a state still at some steps: D x + B u + f = 0, where D is A, or A - I if
 * discrete.
 *
 * @param sizes the entries on which the rounding of D x depends
 */
record Stillness(double[][] drift, double[][] sizes, double[][] b, double[] forcing) {

  static Stillness of(CheckedPlant step) {
    Plant given = step.given();
    boolean discrete = given.time() == TimeDomain.DISCRETE;
    return new Stillness(
        discrete ? Matrices.shifted(given.a(), -1) : given.a(),
        Matrices.shifted(Matrices.absolute(given.a()), discrete ? 1 : 0),
        given.b(),
        Arrays.copyOf(given.forcing(), step.states()));
  }

  /** These equations, and then those of another step. */
  Stillness and(Stillness other) {
    return new Stillness(
        Matrices.stacked(drift, other.drift),
        Matrices.stacked(sizes, other.sizes),
        Matrices.stacked(b, other.b),
        Vectors.joined(forcing, other.forcing));
  }

  boolean isForced() {
    return Vectors.maxAbs(forcing) > 0;
  }
}
