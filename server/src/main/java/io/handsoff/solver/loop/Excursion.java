package io.handsoff.solver.loop;

import static io.handsoff.solver.numerics.Tolerances.NO_JUMP;
import static io.handsoff.solver.numerics.Tolerances.REST;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.dynamics.AntiStablePart;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.planning.Model;
import io.handsoff.solver.stage.Setpoint;
import java.util.stream.IntStream;

/**
 * The motion that led to a state. Its rounding is in that state, and is no reason to act.
 *
 * @param state the last one, or empty
 * @param extent per state, the largest deviation since the measurements last jumped, or empty
 */
record Excursion(double[] state, double[] extent) {
  static final Excursion NONE = new Excursion(Vectors.NONE, Vectors.NONE);

  /** Over a longer gap, the motion starts afresh. */
  static final int LONGEST_GAP = 64;

  /**
   * The motion up to a state. One wild measurement would make every real error after it look like
   * rounding, so a jump forgets what came before.
   *
   * @param predicted where the last state should have led, or empty if that is not known
   */
  Excursion to(double[] next, double[] predicted, Setpoint setpoint) {
    double[] deviation = Vectors.absolute(setpoint.deviation(next));
    if (predicted.length > 0) {
      double jump = Vectors.maxAbs(Vectors.plus(next, -1, predicted));
      if (jump <= NO_JUMP * Vectors.maxAbs(extent) || jump <= Vectors.maxAbs(deviation) / 2) {
        Vectors.raise(deviation, extent);
      }
    }
    return new Excursion(next, deviation);
  }

  /**
   * Without rest, rounding keeps the actuators ticking, or puts a one-way plant on its unreachable
   * side. The target counts, since measurements round at its size.
   */
  boolean isAtRest(Model model, long step, Setpoint setpoint, double[] deviation) {
    double[] sizes = Vectors.plus(extent, 1, Vectors.absolute(setpoint.state()));
    Model.Holding.Ready ready = model.ready();
    Columns columns = ready == null ? null : ready.hold().columns();
    if (columns != null && model.plant().isSteadyFrom(step)) {
      return isAtRest(columns.part(), model.plant().steady().actuators(), sizes, deviation);
    }
    double floor = REST * Vectors.maxAbs(sizes);
    return IntStream.range(0, sizes.length)
        .allMatch(i -> Math.abs(deviation[i]) <= REST * (sizes[i] + floor));
  }

  /** It takes two tests, since bounds may be infinite and units tiny. */
  private static boolean isAtRest(
      AntiStablePart part, Actuators actuators, double[] sizes, double[] deviation) {
    double largest = 0;
    double rhs = 0;
    for (double[] row : part.rows()) {
      largest = Math.max(largest, Vectors.absoluteDot(row, sizes));
      rhs = Math.max(rhs, Math.abs(Vectors.dot(row, deviation)));
    }
    if (!(rhs <= REST * largest)) {
      return false;
    }
    // The plan of least energy, v(k) = G_k' b, cancels it with at most |G_0| |b|.
    double length = Vectors.norm(part.rhs(deviation));
    double[][] columns = Matrices.transpose(part.drive());
    for (int i = 0; i < columns.length; i++) {
      double input = Vectors.norm(columns[i]) * length / actuators.weights()[i];
      if (!(input <= REST * Math.min(1, actuators.max()[i] - actuators.min()[i]))) {
        return false;
      }
    }
    return true;
  }
}
