package io.handsoff.solver.loop;

import static io.handsoff.solver.numerics.Tolerances.CHANGE_ROUNDING;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Fields;
import java.util.Arrays;
import java.util.List;

/** From wanted inputs to those that the actuators can give. Immutable. */
final class Quantiser {
  /**
   * A pulse against a trim that is below the least input must be wanted by this share of itself.
   * The plant drifts back by itself, and at one half each pulse would be answered by its opposite.
   */
  private static final double AGAINST_TRIM = 1;

  private final double[] least;
  private final boolean rounds;

  /** Checks the least inputs of a stream. */
  Quantiser(Timetable plant, double[] leastInput) {
    Actuators actuators = plant.steady().actuators();
    least = Fields.sizes("least_input", leastInput, actuators.count(), "input");
    for (int i = 0; i < least.length; i++) {
      double min = actuators.min()[i];
      double max = actuators.max()[i];
      // Where bounds vary, an input rests while they are too narrow.
      if (!plant.varies() && ((max > 0 && least[i] > max) || (min < 0 && least[i] > -min))) {
        throw Fields.refusal(
            "least_input[" + i + "]",
            "is %s, beyond the bounds %s to %s: give at most the size of each bound that is not zero",
            least[i],
            min,
            max);
      }
      if (least[i] > actuators.changeMax()[i]) {
        throw Fields.refusal(
            "least_input[" + i + "]",
            "is %s, and the input may change by only %s in a step, so it could never start: lower it, or raise input_change_max",
            least[i],
            actuators.changeMax()[i]);
      }
    }
    for (int[] group : actuators.groups().members()) {
      for (int i : group) {
        if (least[i] != least[group[0]]) {
          throw Fields.refusal(
              "least_input[" + i + "]",
              "is %s, but the inputs of a group share one least input, on their 2-norm: give %s",
              least[i],
              least[group[0]]);
        }
      }
    }
    rounds = Vectors.maxAbs(least) > 0;
  }

  /** Whether commands can differ from a plan that was made for these actuators. */
  boolean rounds() {
    return rounds;
  }

  /** What is owed after giving one input for another. No more than a pulse is ever made up. */
  double[] owed(double[] wanted, double[] given) {
    double[] debt = new double[least.length];
    Arrays.setAll(debt, i -> Math.max(-least[i], Math.min(least[i], wanted[i] - given[i])));
    return debt;
  }

  /** The allowed input that is nearest to the wanted one, around a trim. */
  double[] nearest(Actuators actuators, double[] previous, double[] wanted, double[] trim) {
    double[] pull = wanted.clone();
    for (int i = 0; i < pull.length && rounds; i++) {
      if (wanted[i] * trim[i] < 0
          && Math.abs(trim[i]) < least[i]
          && !actuators.groups().grouped()[i]) {
        pull[i] =
            Math.abs(wanted[i]) < AGAINST_TRIM * least[i] * (1 - CHANGE_ROUNDING) ? 0 : wanted[i];
      }
    }
    return allowed(actuators, previous, wanted, pull);
  }

  /** An allowed input that lies as far from an unsafe one as a safe one does, or further. */
  double[] beyond(Actuators actuators, double[] previous, double[] safe, double[] unsafe) {
    double[] pull = safe.clone();
    for (int i = 0; i < pull.length; i++) {
      if (safe[i] != unsafe[i]) {
        // Of the two allowed values around it, the one on the far side.
        pull[i] = safe[i] * (safe[i] - unsafe[i]) > 0 ? Math.copySign(least[i], safe[i]) : 0;
      }
    }
    for (int[] group : actuators.groups().members()) {
      double size = Groups.size(group, safe, 0);
      boolean more = size > Groups.size(group, unsafe, 0) * (1 - CHANGE_ROUNDING) && size > 0;
      Arrays.stream(group).forEach(i -> pull[i] = more ? least[i] * safe[i] / size : 0);
    }
    return allowed(actuators, previous, safe, pull);
  }

  /** The wanted input within its limits. One below the least goes to the value nearest a pull. */
  private double[] allowed(Actuators actuators, double[] previous, double[] wanted, double[] pull) {
    double[] input = new double[wanted.length];
    for (int i = 0; i < input.length; i++) {
      input[i] = actuators.follow(i, previous[i], wanted[i]);
      if (Math.abs(input[i]) < least[i]) {
        input[i] = pulse(actuators, i, previous[i], input[i], pull[i]);
      }
    }
    for (int[] group : actuators.groups().members()) {
      double[] thrust = follow(actuators, group, previous, wanted);
      if (Groups.size(group, thrust, 0) < least[group[0]]) {
        thrust = pulse(actuators, group, previous, thrust, pull);
      }
      for (int i : group) {
        input[i] = thrust[i];
      }
    }
    return input;
  }

  private double pulse(Actuators actuators, int i, double previous, double allowed, double pull) {
    double best =
        actuators.clamp(i, actuators.clamp(i, 0) == 0 ? 0 : Math.copySign(least[i], allowed));
    double distance = Double.POSITIVE_INFINITY;
    for (double value : new double[] {0, least[i], -least[i]}) {
      if (actuators.follow(i, previous, value) == value && Math.abs(value - pull) < distance) {
        best = value;
        distance = Math.abs(value - pull);
      }
    }
    return best;
  }

  /** A group moves straight toward what is wanted, which keeps it within its round bound. */
  private static double[] follow(
      Actuators actuators, int[] group, double[] previous, double[] wanted) {
    double[] aim = actuators.clamp(wanted);
    double share = 1;
    for (int i : group) {
      share = Math.min(share, actuators.changeMax()[i] / Math.abs(aim[i] - previous[i]));
    }
    return share * (1 + CHANGE_ROUNDING) >= 1
        ? aim
        : actuators.clamp(Vectors.plus(previous, share, Vectors.plus(aim, -1, previous)));
  }

  /** Rest or the least thrust. Where a change limit allows neither, the thrust stays as it was. */
  private double[] pulse(
      Actuators actuators, int[] group, double[] previous, double[] thrust, double[] pull) {
    double size = Groups.size(group, thrust, 0);
    double smallest = least[group[0]];
    double[] off = new double[thrust.length];
    if (smallest > actuators.max()[group[0]]) {
      return off;
    }
    // The last digits must not leave it short.
    double[] on =
        size > 0 ? Vectors.scaled(smallest / size * (1 + 2 * Vectors.EPSILON), thrust) : off;
    boolean fires = Groups.size(group, pull, 0) > smallest / 2;
    for (double[] value : fires ? List.of(on, off) : List.of(off, on)) {
      if (Arrays.stream(group)
          .allMatch(
              i ->
                  Math.abs(value[i] - previous[i])
                      <= actuators.changeMax()[i] * (1 + CHANGE_ROUNDING))) {
        double[] within = value.clone();
        Arrays.setAll(within, i -> actuators.clamp(i, value[i]));
        return within;
      }
    }
    return actuators.clamp(previous);
  }
}
