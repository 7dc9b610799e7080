package io.handsoff.cli.simulate;

import io.handsoff.cli.scenario.Limit;

/** How far the true plant has passed one limit. */
final class Breach {
  /** An excess below this share of the largest value so far is rounding. */
  private static final double ROUNDING = 1e-7;

  private final Limit limit;
  private double largestValue;
  private double worst;
  private int worstStep;
  private int steps;

  Breach(Limit limit) {
    this.limit = limit;
  }

  /** Whether the limit is passed at this step. Nothing can change the first state. */
  boolean add(int step, double[] state, double[] input) {
    double value = limit.value(state, input);
    largestValue = Math.max(largestValue, Math.abs(value));
    double excess = limit.excess(value);
    if (!(excess > ROUNDING * largestValue) || (step == 0 && !limit.hasInput())) {
      return false;
    }
    steps++;
    if (excess > worst) {
      worst = excess;
      worstStep = step;
    }
    return true;
  }

  Limit limit() {
    return limit;
  }

  double worst() {
    return worst;
  }

  int worstStep() {
    return worstStep;
  }

  int steps() {
    return steps;
  }
}
