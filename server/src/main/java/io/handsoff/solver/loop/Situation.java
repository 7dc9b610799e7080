package io.handsoff.solver.loop;

import java.util.Arrays;

/**
 * What is known at one step, once the measurement has been taken in.
 *
 * @param step unsigned
 * @param state as measured or estimated
 * @param load the estimated one, or empty
 * @param tolerance per state, how far it may be from its prediction, or empty to plan at every step
 * @param previous the input just before the one that is due
 */
record Situation(
    long step,
    double[] state,
    double[] load,
    double[] tolerance,
    double[][] committed,
    double[] previous) {
  /** The step whose input is to be commanded. */
  long due() {
    return step + committed.length;
  }

  /** Whether only the step tells the two apart. */
  boolean isSameAs(Situation other) {
    return Arrays.equals(state, other.state)
        && Arrays.equals(load, other.load)
        && Arrays.deepEquals(committed, other.committed);
  }
}
