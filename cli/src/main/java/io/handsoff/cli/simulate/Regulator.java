package io.handsoff.cli.simulate;

import io.handsoff.cli.scenario.Actuator;
import io.handsoff.cli.scenario.Dynamics;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Phase;
import java.util.Arrays;
import java.util.Collection;

/**
 * Flies a rival's law on the same actuators as the server's loop: across the delay, within the
 * bounds and change limits, and rounded to the least input.
 */
final class Regulator {
  private final Scenario scenario;
  private final Dynamics model;
  private final ControlLaw law;
  private final double[] changeMax;
  private final double[] least;

  /** What rounding to the least input has left undone. */
  private double[] owed;

  private double[] last;

  /** The last argument is the input before the first of all. */
  Regulator(Scenario scenario, Dynamics model, ControlLaw law, double[] before) {
    this.scenario = scenario;
    this.model = model;
    this.law = law;
    this.changeMax = scenario.problem().inputChangeMax();
    this.least = Arrays.copyOf(scenario.loop().leastInput(), before.length);
    this.owed = new double[before.length];
    this.last = before;
  }

  /**
   * The input for the first step that is not yet decided.
   *
   * @param now the step of the state, counted from the start
   * @param estimatedLoad empty where there is none
   */
  double[] input(int now, double[] state, double[] estimatedLoad, Collection<double[]> inTransit) {
    double[] load = Arrays.copyOf(estimatedLoad, last.length);
    double[] ahead = state;
    int k = now;
    for (double[] committed : inTransit) {
      ahead = model.at(k++).next(ahead, plus(committed, load));
    }
    Phase bounds = scenario.at(k);
    double[] wanted = plus(limited(law.wanted(k, ahead, load), bounds), owed);
    double[] rounded = wanted.clone();
    for (Actuator actuator : scenario.actuators()) {
      double size = actuator.size(wanted);
      double smallest = actuator.of(least);
      resize(rounded, actuator, size < smallest / 2 ? 0 : Math.max(size, smallest));
    }
    last = limited(rounded, bounds);
    owed = Trajectory.minus(wanted, last);
    return last;
  }

  private double[] limited(double[] input, Phase bounds) {
    double[] min = bounds.inputMin();
    double[] max = bounds.inputMax();
    double[] limited = new double[input.length];
    Arrays.setAll(limited, i -> between(last[i] - changeMax[i], input[i], last[i] + changeMax[i]));
    for (Actuator actuator : scenario.actuators()) {
      if (actuator.isGroup()) {
        resize(limited, actuator, Math.min(actuator.size(limited), actuator.of(max)));
      }
    }
    Arrays.setAll(limited, i -> between(min[i], limited[i], max[i]));
    return limited;
  }

  private static void resize(double[] input, Actuator actuator, double size) {
    double was = actuator.size(input);
    for (int i : actuator.inputs()) {
      input[i] = was == size ? input[i] : input[i] / was * size;
    }
  }

  private static double between(double low, double value, double high) {
    return Math.max(low, Math.min(high, value));
  }

  private static double[] plus(double[] a, double[] b) {
    double[] sum = new double[a.length];
    Arrays.setAll(sum, i -> a[i] + b[i]);
    return sum;
  }
}
