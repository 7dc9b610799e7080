package io.handsoff.solver.loop;

import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.Actuators;
import io.handsoff.solver.problem.Fields;
import org.jspecify.annotations.Nullable;

/** From planned inputs to those that the actuators can give. Immutable. */
final class Actuation {
  /**
   * The actuators between two steps.
   *
   * @param last the input that they gave
   * @param debt what rounding still owes the plan
   */
  record Memory(double[] last, double[] debt) {}

  private final Actuators actuators;
  private final double[] least;
  private final boolean rounds;
  private final boolean ideal;

  /** Checks the least inputs of a stream. */
  Actuation(Actuators actuators, double[] leastInput) {
    this.actuators = actuators;
    least = Fields.sizes("least_input", leastInput, actuators.count(), "input");
    for (int i = 0; i < least.length; i++) {
      double min = actuators.min()[i];
      double max = actuators.max()[i];
      if ((max > 0 && least[i] > max) || (min < 0 && least[i] > -min)) {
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
    rounds = Vectors.maxAbs(least) > 0;
    ideal = !rounds && !actuators.limitsChange();
  }

  /** Whether commands can differ from a plan that was made for these actuators. */
  boolean rounds() {
    return rounds;
  }

  /**
   * The memory at the start of a plan, which cancels the debt. A trim below the least input is the
   * exception: no plan makes up for what rounding takes from that.
   */
  Memory start(double[] previous, double[] trim, @Nullable Memory earlier) {
    double[] debt = new double[least.length];
    for (int i = 0; earlier != null && rounds && i < debt.length; i++) {
      debt[i] =
          trim[i] != 0 && Math.abs(trim[i]) < least[i]
              ? Math.max(-least[i], Math.min(least[i], earlier.debt()[i]))
              : 0;
    }
    return new Memory(previous, debt);
  }

  /** One step: the allowed input that is nearest to the planned one and the debt. */
  Memory next(Memory memory, double[] planned) {
    if (ideal) {
      return new Memory(planned, memory.debt());
    }
    double[] input = new double[planned.length];
    double[] debt = new double[planned.length];
    for (int i = 0; i < input.length; i++) {
      double wanted = planned[i] + memory.debt()[i];
      input[i] = nearest(i, memory.last()[i], wanted);
      debt[i] = least[i] > 0 ? wanted - input[i] : 0;
    }
    return new Memory(input, debt);
  }

  /** The commands for some planned steps. */
  double[][] commands(Memory memory, double[][] planned) {
    if (ideal) {
      return planned;
    }
    double[][] commands = new double[planned.length][];
    Memory now = memory;
    for (int k = 0; k < planned.length; k++) {
      now = next(now, planned[k]);
      commands[k] = now.last();
    }
    return commands;
  }

  private double nearest(int i, double previous, double wanted) {
    double allowed = actuators.follow(i, previous, wanted);
    if (Math.abs(allowed) >= least[i]) {
      return allowed;
    }
    double best = actuators.clamp(i, 0) == 0 ? 0 : Math.copySign(least[i], allowed);
    double distance = Double.POSITIVE_INFINITY;
    for (double value : new double[] {0, least[i], -least[i]}) {
      if (actuators.follow(i, previous, value) == value && Math.abs(value - wanted) < distance) {
        best = value;
        distance = Math.abs(value - wanted);
      }
    }
    return best;
  }
}
