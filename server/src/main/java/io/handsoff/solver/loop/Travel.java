package io.handsoff.solver.loop;

import static io.handsoff.solver.numerics.Tolerances.NO_JUMP;
import static io.handsoff.solver.numerics.Tolerances.REST;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Setpoint;
import io.handsoff.solver.plant.Actuators;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.plant.PreparedPlant;

/**
 * The motion that led to a state. Its rounding is in that state, and is no reason to act.
 *
 * @param state the last one, or empty
 * @param extent per state, the largest deviation since the measurements last jumped, or empty
 */
record Travel(double[] state, double[] extent) {
  static final Travel NONE = new Travel(new double[0], new double[0]);

  /** Over a longer gap, the motion starts afresh. */
  static final int LONGEST_GAP = 64;

  /**
   * The motion up to a state, by the inputs since the last. One wild measurement would make every
   * real error after it look like rounding, so a jump forgets what came before.
   */
  Travel to(
      double[] next, Setpoint setpoint, double[][] inputs, CheckedPlant plant, Budget budget) {
    double[] deviation = Vectors.absolute(setpoint.deviation(next));
    if (state.length == 0 || inputs.length == 0) {
      return new Travel(next, deviation);
    }
    budget.spend((long) inputs.length * next.length * next.length);
    double[] predicted = state;
    for (double[] input : inputs) {
      predicted = plant.advanceForced(predicted, input);
    }
    double jump = Vectors.maxAbs(Vectors.plus(next, -1, predicted));
    if (jump <= NO_JUMP * Vectors.maxAbs(extent) || jump <= Vectors.maxAbs(deviation) / 2) {
      Vectors.raise(deviation, extent);
    }
    return new Travel(next, deviation);
  }

  /**
   * Without rest, rounding keeps the actuators ticking, or puts a one-way plant on its unreachable
   * side. It takes two tests, since bounds may be infinite and units tiny. The target counts, since
   * measurements round at its size.
   */
  boolean isAtRest(PreparedPlant plant, Setpoint setpoint, double[] deviation) {
    double largest = 0;
    double rhs = 0;
    for (double[] row : plant.part().rows()) {
      largest =
          Math.max(
              largest,
              Vectors.absoluteDot(row, extent) + Vectors.absoluteDot(row, setpoint.state()));
      rhs = Math.max(rhs, Math.abs(Vectors.dot(row, deviation)));
    }
    if (!(rhs <= REST * largest)) {
      return false;
    }
    // The plan of least energy, v(k) = G_k' b, cancels it with at most |G_0| |b|.
    double length = Vectors.norm(plant.part().rhs(deviation));
    double[][] columns = Matrices.transpose(plant.part().drive());
    Actuators actuators = plant.checked().actuators();
    for (int i = 0; i < columns.length; i++) {
      double input = Vectors.norm(columns[i]) * length / actuators.weights()[i];
      if (!(input <= REST * Math.min(1, actuators.max()[i] - actuators.min()[i]))) {
        return false;
      }
    }
    return true;
  }
}
