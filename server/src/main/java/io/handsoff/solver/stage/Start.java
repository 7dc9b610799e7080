package io.handsoff.solver.stage;

import io.handsoff.solver.numerics.Vectors;

/**
 * Where a plan starts, as seen from its setpoint.
 *
 * @param step of the problem's clock, unsigned
 * @param previous the effort of the step before: see {@link Staging#previous}
 * @param load per input, what is added to the effort in each of the first {@code loadSteps} steps
 * @param travelled per state, the largest deviation of the motion that led here, or empty
 * @param atRest whether the anti-stable part is no more than the rounding of that motion
 */
public record Start(
    long step,
    double[] deviation,
    double[] previous,
    double[] load,
    int loadSteps,
    double[] travelled,
    boolean atRest) {

  /** A start with no history and no load. */
  public static Start of(long step, double[] deviation, double[] previous) {
    return new Start(step, deviation, previous, Vectors.NONE, 0, Vectors.NONE, false);
  }

  /** The same start, that many times as far from the setpoint. */
  public Start scaled(double factor) {
    return new Start(
        step, Vectors.scaled(factor, deviation), previous, load, loadSteps, travelled, atRest);
  }
}
