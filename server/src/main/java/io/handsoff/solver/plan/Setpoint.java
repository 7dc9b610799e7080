package io.handsoff.solver.plan;

import io.handsoff.solver.lp.Bounds;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.Actuators;
import java.util.Arrays;

/** The state and the input from which a plan is measured, and the inputs' room around that. */
public record Setpoint(double[] state, double[] trim, Bounds bounds) {
  /** A setpoint whose trim lies within the bounds. */
  public static Setpoint of(double[] state, double[] trim, Actuators actuators) {
    return new Setpoint(state, trim, Bounds.around(trim, actuators));
  }

  /** The state as seen from here. */
  public double[] deviation(double[] measured) {
    return Vectors.plus(measured, -1, state);
  }

  /** The input as seen from the trim. */
  public double[] effort(double[] input) {
    return Vectors.plus(input, -1, trim);
  }

  /** The effort of the input before a plan, which is never too far out for a plan to follow. */
  public double[] previousEffort(double[] input, Actuators actuators) {
    double[] effort = new double[trim.length];
    Arrays.setAll(
        effort,
        i ->
            Double.isInfinite(actuators.changeMax()[i])
                ? 0
                : actuators.previous(i, input[i]) - trim[i]);
    return effort;
  }
}
