package io.handsoff.solver.problem;

import java.util.OptionalLong;

/**
 * Where to steer to: a state, or else values of outputs. An empty array means "not given".
 *
 * @param arrival the step, unsigned, of a timed transfer
 */
public record Target(
    double[] state,
    double[] trim,
    double[][] outputMatrix,
    double[] outputs,
    OptionalLong arrival) {
  /** An equilibrium, with all the time that it takes. */
  public Target(double[] state, double[] trim) {
    this(state, trim, new double[0][], new double[0], OptionalLong.empty());
  }
}
