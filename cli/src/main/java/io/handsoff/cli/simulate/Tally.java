package io.handsoff.cli.simulate;

import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Spending;
import java.util.Arrays;

/** Sums over a stretch of a loop's steps. */
final class Tally {
  private final double[] squaredErrors;
  private final Spending spending;
  private int activeSteps;
  private int changes;
  private double fuel;
  private double squaredFuel;

  Tally(Scenario scenario) {
    squaredErrors = new double[scenario.problem().plant().stateCount()];
    spending = new Spending(scenario);
  }

  /** What was spent counts from the trim. */
  void add(int k, double[] error, double[] input, double spent, boolean changed) {
    spending.add(k, input);
    activeSteps += spent > 0 ? 1 : 0;
    changes += changed ? 1 : 0;
    fuel += spent;
    squaredFuel += spent * spent;
    for (int i = 0; i < error.length; i++) {
      squaredErrors[i] += error[i] * error[i];
    }
  }

  int steps() {
    return spending.steps();
  }

  Spending spending() {
    return spending;
  }

  /** The steps whose input differs from the trim. */
  int activeSteps() {
    return activeSteps;
  }

  /** The steps whose input differs from the one before. */
  int changes() {
    return changes;
  }

  /** Counted from the trim. */
  double fuel() {
    return fuel;
  }

  double rmsFuel() {
    return Math.sqrt(squaredFuel / steps());
  }

  /** Euclidean, over the states that have a target. */
  double rmsDistance() {
    return Math.sqrt(
        Arrays.stream(squaredErrors).filter(sum -> !Double.isNaN(sum)).sum() / steps());
  }

  /** Of each true state from its target; NaN where it has none. */
  double[] rmsErrors() {
    return Arrays.stream(squaredErrors).map(sum -> Math.sqrt(sum / steps())).toArray();
  }
}
