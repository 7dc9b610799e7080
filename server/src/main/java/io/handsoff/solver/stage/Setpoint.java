package io.handsoff.solver.stage;

import io.handsoff.solver.numerics.Vectors;

/** The state and the input from which a plan is measured. */
public record Setpoint(double[] state, double[] trim) {

  /** The state as seen from here. */
  public double[] deviation(double[] measured) {
    return Vectors.plus(measured, -1, state);
  }

  /** The input as seen from the trim. */
  public double[] effort(double[] input) {
    return Vectors.plus(input, -1, trim);
  }

  /** Whether another has the same numbers. */
  public boolean sameAs(Setpoint other) {
    return Vectors.maxAbs(deviation(other.state)) == 0 && Vectors.maxAbs(effort(other.trim)) == 0;
  }
}
