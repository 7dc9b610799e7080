package io.handsoff.solver.stage;

import io.handsoff.solver.dynamics.Bounds;
import io.handsoff.solver.dynamics.Frame;
import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.dynamics.Transition;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * One step of a problem, as seen from its setpoint. An effort is an input less the trim.
 *
 * @param drift what the step adds to the next coordinates by itself, or empty
 * @param lower per input, the least effort. It need not allow zero
 * @param upper per input, the largest effort, and for a group the largest 2-norm
 */
public record Stage(
    Transition step,
    double[] drift,
    double[] lower,
    double[] upper,
    double[] weights,
    Limit[] limits) {

  /** The coordinates of this step's state. */
  public Frame frame() {
    return step.from();
  }

  public Groups groups() {
    return step.plant().actuators().groups();
  }

  /** The allowed effort of input i that costs least. */
  public double rest(int i) {
    return lower[i] > 0 ? lower[i] : upper[i] < 0 ? upper[i] : 0;
  }

  /** The range of each input as weighted fuel. */
  public Bounds fuelBounds() {
    return new Bounds(Vectors.times(weights, lower), Vectors.times(weights, upper));
  }

  public Stage within(double[] least, double[] most) {
    return new Stage(step, drift, least, most, weights, limits);
  }

  public Stage weighted(double[] other) {
    return new Stage(step, drift, lower, upper, other, limits);
  }

  public Stage limited(Limit[] other) {
    return new Stage(step, drift, lower, upper, weights, other);
  }

  /** The same stage with each limit changed. */
  public Stage withEach(UnaryOperator<Limit> change) {
    return limits.length == 0
        ? this
        : limited(Arrays.stream(limits).map(change).toArray(Limit[]::new));
  }

  /** The same stage with a load, which acts like an effort. */
  Stage loaded(double[] load) {
    double[] push = Matrices.times(step.b(), load);
    return new Stage(
        step,
        drift.length == 0 ? push : Vectors.plus(drift, 1, push),
        lower,
        upper,
        weights,
        limits);
  }
}
