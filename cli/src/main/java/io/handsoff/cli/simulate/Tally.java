package io.handsoff.cli.simulate;

import java.util.Arrays;

/** Sums over a stretch of a loop's steps. */
final class Tally {
  private final double[] squaredErrors;
  private int steps;
  private int activeSteps;
  private int changes;
  private double fuel;
  private double squaredFuel;

  Tally(int states) {
    squaredErrors = new double[states];
  }

  void add(double[] state, double[] target, double spent, boolean changed) {
    steps++;
    activeSteps += spent > 0 ? 1 : 0;
    changes += changed ? 1 : 0;
    fuel += spent;
    squaredFuel += spent * spent;
    for (int i = 0; i < state.length; i++) {
      squaredErrors[i] += (state[i] - target[i]) * (state[i] - target[i]);
    }
  }

  int steps() {
    return steps;
  }

  int activeSteps() {
    return activeSteps;
  }

  /** The steps whose input differs from the one before. */
  int changes() {
    return changes;
  }

  double fuel() {
    return fuel;
  }

  double rmsFuel() {
    return Math.sqrt(squaredFuel / steps);
  }

  /** Euclidean, over the states that have a target. */
  double rmsDistance() {
    return Math.sqrt(Arrays.stream(squaredErrors).filter(sum -> !Double.isNaN(sum)).sum() / steps);
  }

  /** Of each true state from its target; NaN where it has none. */
  double[] rmsErrors() {
    return Arrays.stream(squaredErrors).map(sum -> Math.sqrt(sum / steps)).toArray();
  }
}
