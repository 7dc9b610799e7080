package io.handsoff.solver.problem;

import java.util.OptionalLong;

/**
 * Where to steer to: a state, values of outputs, or nowhere. An empty array means "not given".
 *
 * @param arrival the step, unsigned, of a timed transfer
 * @param window the steps for which only the constraints are to be kept, or 0
 */
public record Target(
    double[] state,
    double[] trim,
    double[][] outputMatrix,
    double[] outputs,
    OptionalLong arrival,
    long window) {

  /** A target that is no window. */
  public Target(
      double[] state,
      double[] trim,
      double[][] outputMatrix,
      double[] outputs,
      OptionalLong arrival) {
    this(state, trim, outputMatrix, outputs, arrival, 0);
  }

  /** An equilibrium, with all the time that it takes. */
  public Target(double[] state, double[] trim) {
    this(state, trim, new double[0][], new double[0], OptionalLong.empty());
  }
}
