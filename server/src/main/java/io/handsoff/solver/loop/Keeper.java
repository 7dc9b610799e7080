package io.handsoff.solver.loop;

import static io.handsoff.solver.numerics.Tolerances.CHANGE_ROUNDING;
import static io.handsoff.solver.numerics.Tolerances.KEPT_EXCESS;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.planning.Model;
import io.handsoff.solver.planning.Reachability;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Setpoint;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Staging;
import io.handsoff.solver.stage.Start;
import java.util.Arrays;

/** Decides whether a stream may keep to its plan, so that noise does not fire the actuators. */
final class Keeper {
  /** What lets a plan stand. */
  enum Ground {
    /** The state has moved just as planned, so the proof still holds. */
    PROOF,
    /** The state is near enough, and the plan is safe from there. */
    TOLERANCE,
    NONE
  }

  /** A plan is kept only if the next state could be this many times further out and be saved. */
  private static final double REACH = 1.5;

  /** The share of a window or a transfer over which a kept plan must keep clear of its limits. */
  private static final double WATCHED = 0.25;

  /** Where a plan itself has little room, it is kept while this share of that is left. */
  private static final double PLANNED_SHARE = 0.5;

  private final Task task;
  private final Situation now;
  private final Course course;
  private final Budget budget;

  Keeper(Task task, Situation now, Course course, Budget budget) {
    this.task = task;
    this.now = now;
    this.course = course;
    this.budget = budget;
  }

  /** Why the course may be kept by a stream with those options and settings. */
  Ground ground(Options options, LoopSettings settings) {
    if (!course.serves(task) || course.age() >= course.origin().life()) {
      return Ground.NONE;
    }
    Expectation expected = course.expected();
    if (expected == null) {
      return options.rule() == HorizonRule.SELF_CHOSEN && isAsPlanned()
          ? Ground.PROOF
          : Ground.NONE;
    }
    // Within a box there is nothing to stray from.
    boolean free =
        task.goal().window() > 0 && !task.margins().isEmpty() && settings.tolerance().length == 0;
    return (free || expected.isMetBy(now, task.plant(), budget))
            && keepsConstraints(expected.planned())
            && (!task.holds(now.due()) || staysInReach())
        ? Ground.TOLERANCE
        : Ground.NONE;
  }

  private boolean isAsPlanned() {
    if (!course.origin().plan().optimal() || now.tolerance().length > 0 || course.age() == 0) {
      return false;
    }
    double[] changeMax = task.plant().steady().actuators().changeMax();
    double[] planned = course.planned(now.due() - 1);
    for (int i = 0; i < planned.length; i++) {
      if (changeMax[i] < Double.POSITIVE_INFINITY
          && Math.abs(planned[i] - now.previous()[i]) > CHANGE_ROUNDING * changeMax[i]) {
        return false;
      }
    }
    return course
        .proof()
        .holdsAt(course.age(), course.setpoint().deviation(now.state()), extent(), budget);
  }

  private double[] extent() {
    double[] extent = course.origin().stated().extent();
    Vectors.raise(extent, now.excursion().extent());
    return extent;
  }

  /** The steps over which the plan must keep the constraints. */
  private int watched() {
    Timescales scales = task.scales();
    Stages stages = course.origin().stated();
    int age = course.age();
    int steps = Math.max(0, course.origin().length() - age) + scales.trust();
    if (task.goal().window() > 0) {
      steps = (int) (WATCHED * task.goal().window());
    } else if (stages.isEndless() && stages.start().loadSteps() > 0) {
      // Past the steps for which it counts on the load, every plan would seem to fail.
      steps = Math.min(steps, stages.start().loadSteps() - age);
    }
    steps = Math.max(scales.lag(), Math.min(steps, scales.folding()));
    return stages.isEndless() ? steps : Math.min(steps, stages.steps() - age);
  }

  /** Flies the commands ahead from the state as it is, under the load as it is. */
  private boolean keepsConstraints(double[] plannedNow) {
    if (task.model().constraints().given().isEmpty()) {
      return true;
    }
    Stages stages = course.origin().stated();
    Setpoint setpoint = course.setpoint();
    Rollout flight = Rollout.of(task, now, course, budget);
    double[] extent = extent();
    double[] planned = plannedNow;
    double rounding = task.goal().window() > 0 ? Intake.AS_MODELLED : KEPT_EXCESS;
    int steps = watched();
    // Far ahead in a transfer, a prediction is mostly the noise of the estimate.
    int toGo = task.stepsToGo(now.due());
    int near = toGo == 0 ? steps : Math.max(2 * task.scales().lag(), (int) (WATCHED * toGo));
    for (int k = 0; k <= steps; k++) {
      int age = course.age() + k;
      double[] command = flight.command();
      double[] x = setpoint.deviation(flight.state());
      double[] u = setpoint.effort(command);
      Vectors.raise(extent, x);
      budget.spend(10L * x.length * stages.at(age).limits().length);
      for (Limit limit : stages.at(age).limits()) {
        if ((limit.isHard() || (limit.constraint() >= 0 && task.goal().window() > 0))
            && (limit.seesInput() ? k < steps : k > 0)
            && (k <= near || !allowsNoise(limit))) {
          double room = -limit.excess(limit.value(x, u, u));
          if (!(room >= task.margins().keptRoom(limit)
              || room + rounding * limit.size(extent, u)
                  >= leastRoom(limit, planned, flight.step()))) {
            return false;
          }
        }
      }
      flight.apply(command);
      planned = k < steps ? course.proof().next(age, planned, budget) : planned;
    }
    return true;
  }

  /**
   * The room that will do where the plan has less than its margin. A new one would have no more.
   */
  private double leastRoom(Limit limit, double[] planned, long step) {
    double[] effort = course.setpoint().effort(course.planned(step));
    double room = -limit.excess(limit.value(planned, effort, effort));
    double slack = Waypoints.slack(task, limit, now);
    if (room < 0 && (limit.isPriced() || slack > 0)) {
      return (limit.isPriced() ? room / PLANNED_SHARE : room) - slack;
    }
    return Math.min(task.margins().keptRoom(limit), PLANNED_SHARE * Math.max(0, room)) - slack;
  }

  private boolean allowsNoise(Limit limit) {
    return task.margins().keptRoom(limit) > 0 || Waypoints.slack(task, limit, now) > 0;
  }

  private boolean staysInReach() {
    Model.Holding.Ready ready = task.model().ready();
    if (ready == null || ready.growing() == null) {
      return false;
    }
    Staging staging = course.origin().stated().staging();
    Rollout flight = Rollout.of(task, now, course, budget);
    double[] input = flight.command();
    flight.apply(input);
    double[] next = staging.setpoint().deviation(flight.state());
    if (!Vectors.isFinite(next)) {
      return false;
    }
    Start start = Start.of(flight.step(), next, staging.previous(flight.step(), input, budget));
    if (ready.growing().growing() > 0
        && !new Reachability(task.model(), staging.endless(ready.hold(), start, budget), budget)
            .hasMargin(REACH)) {
      return false;
    }
    if (flight.actuators().limitsChange() && task.scales().grows()) {
      // Slow actuators reach less than their bounds say.
      return task.planner()
          .canCatch(staging.endless(ready.hold(), start.scaled(REACH), budget), budget);
    }
    // A push that cannot be taken back can overshoot a mode that does not grow.
    if (Arrays.equals(input, staging.setpoint().trim())
        || course.origin().stated().at(course.age()).fuelBounds().leastRoom() > 0) {
      return true;
    }
    double[] load = Aim.unbalanced(task, now, staging);
    Start loaded =
        new Start(
            start.step(),
            next,
            start.previous(),
            load,
            Vectors.maxAbs(load) > 0 ? task.scales().trust() : 0,
            Vectors.NONE,
            false);
    return task.planner().canCatch(staging.endless(ready.hold(), loaded, budget), budget);
  }
}
