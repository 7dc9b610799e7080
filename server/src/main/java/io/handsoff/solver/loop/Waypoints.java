package io.handsoff.solver.loop;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Setpoint;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import java.util.OptionalLong;

/**
 * Constraints that leave noise no room: those of one step, and equalities. To meet one exactly from
 * a few steps away would buy millimetres with full thrust, so a miss that noise explains stands.
 */
final class Waypoints {
  /** A new plan accepts this many times the miss that would keep an old one. */
  private static final double ACCEPTED = 2;

  private Waypoints() {}

  /** By how much a kept plan may miss a limit. */
  static double slack(Task task, Limit limit, Situation now) {
    if (!limit.isHard() || now.tolerance().length == 0) {
      return 0;
    }
    Steps steps = task.model().constraints().given().get(limit.constraint()).steps();
    if (limit.min() != limit.max() && !steps.last().equals(OptionalLong.of(steps.first()))) {
      return 0;
    }
    double[] noise = now.tolerance().clone();
    Arrays.setAll(noise, i -> Double.isFinite(noise[i]) ? noise[i] : 0);
    double[] none = new double[now.previous().length];
    return limit.size(noise, none) - limit.size(new double[noise.length], none);
  }

  /** The same stages, with each near waypoint widened to where the course would pass it. */
  static Stages eased(Stages stages, Task task, Situation now, Course course, Budget budget) {
    if (!stages.has(limit -> slack(task, limit, now) > 0)) {
      return stages;
    }
    int near = Math.max(2 * task.scales().lag(), task.scales().trust() / 5);
    near = stages.isEndless() ? near : Math.min(near, stages.steps());
    Setpoint setpoint = stages.staging().setpoint();
    Rollout flight = Rollout.of(task, now, course, budget);
    Stage[] eased = new Stage[near + 1];
    boolean changed = false;
    for (int k = 0; k <= near; k++) {
      double[] command = flight.command();
      double[] x = setpoint.deviation(flight.state());
      double[] u = setpoint.effort(command);
      int ahead = k;
      eased[k] =
          stages
              .at(k)
              .withEach(
                  limit -> {
                    double value = limit.value(x, u, u);
                    return stages.applies(limit, ahead)
                            && limit.excess(value) > 0
                            && limit.excess(value) <= ACCEPTED * slack(task, limit, now)
                        ? limit.within(Math.min(limit.min(), value), Math.max(limit.max(), value))
                        : limit;
                  });
      changed |= !Arrays.equals(eased[k].limits(), stages.at(k).limits());
      flight.apply(command);
    }
    return !changed
        ? stages
        : stages.edited(
            eased.length, (step, stage) -> step < eased.length ? eased[step] : stage, budget);
  }
}
