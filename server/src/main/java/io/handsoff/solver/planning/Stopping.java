package io.handsoff.solver.planning;

import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Start;
import java.util.Arrays;

/**
 * Whether a window is long enough for the plant to stop in. A plan sees nothing after its window,
 * and a stream may have used half of it, so a limit can come into view when it is too late.
 */
public final class Stopping {
  /** A limit that coasting does not pass within this many windows is no concern. */
  private static final int WINDOWS = 8;

  private Stopping() {}

  /** For a person, if the plant nears a hard limit faster than half the window can undo. */
  public static String warning(Stages window, Budget budget) {
    int half = Math.max(1, window.steps() / 2);
    double[] before = coast(window, 0, half - 1, window.start().deviation(), budget);
    double[] after = coast(window, half - 1, half, before, budget);
    double[] idle = new double[window.inputs()];
    for (Limit limit : window.at(half).limits()) {
      if (!limit.isHard() || limit.seesInput()) {
        continue;
      }
      double rate = limit.value(after, idle, idle) - limit.value(before, idle, idle);
      if (rate == 0 || Double.isInfinite(rate > 0 ? limit.max() : limit.min())) {
        continue;
      }
      double[] outward = Vectors.scaled(Math.signum(rate), gradient(limit, after, idle));
      double braking = braking(window, half, outward, budget);
      if (braking > 0 && braking < Math.abs(rate) && passes(window, limit, half, after, budget)) {
        return " The window is too short for the plant to stop in: it nears "
            + window.staging().constraints().describe(limit.constraint())
            + " faster than half a window of full effort can undo. Give one of about "
            + Fields.show(Math.ceil(2.0 * half * Math.abs(rate) / braking), 7)
            + " steps or more.";
      }
    }
    return "";
  }

  private static double[] gradient(Limit limit, double[] x, double[] u) {
    double[] row = Arrays.copyOf(limit.state(), x.length);
    double[] terms = limit.terms(x, u);
    double length = Vectors.norm(terms);
    for (int j = 0; j < terms.length && length > 0; j++) {
      Vectors.addTo(row, terms[j] / length, Arrays.copyOf(limit.norm()[j].state(), x.length));
    }
    return row;
  }

  /** The most that the inputs of some steps can take off the last one's motion along a row. */
  private static double braking(Stages window, int steps, double[] row, Budget budget) {
    double most = 0;
    double[] costate = row;
    for (int k = steps - 1; k >= 0; k--) {
      Stage stage = window.at(k);
      Plant plant = stage.step().plant().discrete();
      budget.spend(50 + (long) row.length * (row.length + window.inputs()));
      double[] worth = Matrices.times(costate, plant.b());
      for (int i = 0; i < worth.length; i++) {
        if (worth[i] != 0 && !stage.groups().grouped()[i]) {
          most -= worth[i] * (worth[i] > 0 ? stage.lower()[i] : stage.upper()[i]);
        }
      }
      for (int[] group : stage.groups().members()) {
        double size = Groups.size(group, worth, 0);
        most += size == 0 ? 0 : size * stage.upper()[group[0]];
      }
      costate = Matrices.times(costate, plant.a());
      Vectors.addTo(costate, k == steps - 1 ? -1 : 0, row);
    }
    return most;
  }

  /** A plant that swings to and fro inside a limit need not stop. */
  private static boolean passes(Stages window, Limit limit, int from, double[] x, Budget budget) {
    double[] idle = new double[window.inputs()];
    double[] state = x;
    for (int k = from; k < WINDOWS * (window.steps() + 1); k++) {
      state = coast(window, k, k + 1, state, budget);
      if (limit.excess(limit.value(state, idle, idle)) > 0) {
        return true;
      }
    }
    return false;
  }

  /** The setpoint of a window is the origin, so its deviations are states. */
  private static double[] coast(Stages window, int from, int to, double[] x, Budget budget) {
    Start start = window.start();
    double[] load = Arrays.copyOf(start.load(), window.inputs());
    double[] state = x;
    for (int k = from; k < to; k++) {
      budget.spend(50 + (long) x.length * (x.length + load.length));
      state = window.staging().plant().at(start.step() + k, budget).advanceForced(state, load);
    }
    return state;
  }
}
