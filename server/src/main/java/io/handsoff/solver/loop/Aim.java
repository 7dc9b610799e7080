package io.handsoff.solver.loop;

import static io.handsoff.solver.numerics.Tolerances.NO_HOLD;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.dynamics.Transition;
import io.handsoff.solver.loop.estimation.Belief;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.planning.Model;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.stage.Setpoint;
import io.handsoff.solver.stage.Staging;
import io.handsoff.solver.stage.Start;
import java.util.Arrays;

/** What one plan is measured from: the goal as it stands at a step, under the estimated load. */
record Aim(Staging staging, Start start) {
  /** A load is spoken of once it is this many standard deviations beyond what an input can meet. */
  private static final double SURE = 3;

  static Aim of(Task task, Situation now, boolean loadMovesTrim, Budget budget) {
    long due = now.due();
    boolean holds = task.holds(due);
    Staging staging = task.goal().at(due);
    if (holds && now.load().length > 0) {
      staging = trimmed(task, now, staging, loadMovesTrim, budget);
    }
    double[] load = unbalanced(task, now, staging);
    int steps = holds ? task.scales().trust() : Math.max(task.stepsToGo(due), task.goal().window());
    Setpoint setpoint = staging.setpoint();
    double[] deviation = setpoint.deviation(now.state());
    return new Aim(
        staging,
        new Start(
            due,
            deviation,
            staging.previous(due, now.previous(), budget),
            load,
            Vectors.maxAbs(load) > 0 ? steps : 0,
            now.excursion().extent(),
            holds && now.excursion().isAtRest(task.model(), due, setpoint, deviation)));
  }

  /** What the trim of a staging leaves of the load. */
  static double[] unbalanced(Task task, Situation now, Staging staging) {
    return now.load().length == 0
        ? now.load()
        : Vectors.plus(staging.setpoint().trim(), -1, balancing(task, now));
  }

  /** The input that would hold the target under the load. */
  private static double[] balancing(Task task, Situation now) {
    return Vectors.plus(task.trim(now.due()), -1, now.load());
  }

  /**
   * The hold with a trim that balances the load. Plans act on anti-stable modes alone, so the trim
   * of an input that moves none of them always does: bursts would leave an offset.
   */
  private static Staging trimmed(
      Task task, Situation now, Staging hold, boolean always, Budget budget) {
    Model.Holding.Ready ready = task.model().ready();
    if (ready == null || Long.compareUnsigned(now.due(), task.plant().settled()) < 0) {
      return hold;
    }
    double[] trim = hold.setpoint().trim().clone();
    double[] balancing = balancing(task, now);
    double[] grips = new double[trim.length];
    Transition[] cycle = ready.hold().cycle();
    budget.spend((long) cycle.length * trim.length * (10 + ready.hold().growing()));
    for (Transition step : cycle) {
      for (double[] row : step.backDrive()) {
        Arrays.setAll(
            grips, i -> Math.max(grips[i], Math.abs(row[i]) / step.plant().actuators().unit(i)));
      }
    }
    for (int i = 0; i < trim.length; i++) {
      trim[i] = always || grips[i] <= NO_HOLD * Vectors.maxAbs(grips) ? balancing[i] : trim[i];
    }
    for (Transition step : cycle) {
      trim = step.plant().actuators().clamp(trim);
    }
    Setpoint moved = new Setpoint(hold.setpoint().state(), trim);
    return moved.sameAs(hold.setpoint())
            || task.model().constraints().brokenBy(moved, budget) != null
        ? hold
        : hold.withTrim(trim);
  }

  /** For a person, if the load is more than some input can ever make up for, and else empty. */
  static String overload(Task task, Situation now) {
    Belief belief = now.belief();
    if (belief == null
        || now.load().length == 0
        || !task.holds(now.due())
        || task.plant().varies()) {
      return "";
    }
    Actuators actuators = task.plant().steady().actuators();
    double[] needed = balancing(task, now);
    for (int i = 0; i < needed.length; i++) {
      double bound = actuators.clamp(i, needed[i]);
      if (Math.abs(needed[i] - bound) > SURE * belief.spread(now.state().length + i)) {
        return "Against the estimated load, input %d would have to be %s to hold the target, beyond its bound of %s: widen %s, or choose a target that takes less."
            .formatted(
                i,
                Fields.show(needed[i], 3),
                Fields.show(bound, 7),
                needed[i] > bound ? "input_max" : "input_min");
      }
    }
    return "";
  }
}
