package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Plant;
import java.util.Arrays;

/**
 * A problem's plant and actuators at one step, found well formed and sampled.
 *
 * @param given the equations that an equilibrium must meet: the user's own, where they can serve
 * @param discrete the plant that is solved
 * @param errorA a bound on the error in each entry of its A, or empty if it is as given
 * @param errorB the same for B
 */
@SuppressWarnings("ReferenceEquality") // Steps that are alike share their parts.
public record CheckedPlant(
    Plant given, Plant discrete, Actuators actuators, double[][] errorA, double[][] errorB) {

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

  /** Whether another step has the same equations, whatever its actuators. */
  public boolean isLike(CheckedPlant other) {
    return discrete == other.discrete
        || (Arrays.deepEquals(discrete.a(), other.discrete.a())
            && Arrays.deepEquals(discrete.b(), other.discrete.b())
            && Arrays.equals(discrete.forcing(), other.discrete.forcing()));
  }
}
