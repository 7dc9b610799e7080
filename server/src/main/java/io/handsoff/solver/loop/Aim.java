package io.handsoff.solver.loop;

import io.handsoff.solver.formulation.Model;
import io.handsoff.solver.goal.Arrival;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Setpoint;
import io.handsoff.solver.plant.Actuators;
import java.util.Arrays;
import java.util.Objects;

/**
 * What one plan is measured from: the goal as it stands at a step, under a load.
 *
 * @param drift what each step adds to the deviation by itself, or empty
 * @param steps until the arrival, or 0 for a hold
 */
record Aim(Setpoint setpoint, double[] drift, int steps) {
  /** The aim of a goal that has a hold unless it has yet to arrive. */
  static Aim of(Model model, Goal goal, Situation now, boolean loadMovesTrim) {
    Arrival arrival = goal.arrivalAfter(now.due());
    if (arrival != null) {
      return under(model, goal, arrival.setpoint(), now);
    }
    Setpoint hold = Objects.requireNonNull(goal.hold());
    if (loadMovesTrim && now.load().length > 0) {
      Actuators actuators = model.plant().actuators();
      Setpoint moved =
          Setpoint.of(
              hold.state(), actuators.clamp(Vectors.plus(hold.trim(), -1, now.load())), actuators);
      hold = model.constraints().brokenBy(moved, true) == null ? moved : hold;
    }
    return under(model, goal, hold, now);
  }

  /** The aim with a given setpoint. What its trim does not balance of the load is drift. */
  static Aim under(Model model, Goal goal, Setpoint setpoint, Situation now) {
    Arrival arrival = goal.arrivalAfter(now.due());
    double[] drift = arrival == null ? new double[0] : arrival.drift();
    if (now.load().length > 0) {
      double[] trim = (arrival == null ? Objects.requireNonNull(goal.hold()) : setpoint).trim();
      double[] push =
          Matrices.times(
              model.plant().discrete().b(), setpoint.effort(Vectors.plus(trim, -1, now.load())));
      drift = Vectors.plus(Arrays.copyOf(drift, push.length), -1, push);
    }
    return new Aim(setpoint, drift, arrival == null ? 0 : (int) (arrival.step() - now.due()));
  }

  boolean isTimed() {
    return steps > 0;
  }
}
