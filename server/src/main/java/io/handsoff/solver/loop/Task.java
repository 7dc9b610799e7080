package io.handsoff.solver.loop;

import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.goal.Arrival;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.planning.Model;
import io.handsoff.solver.planning.Planner;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Options;

/**
 * What a stream is asked to do: all that a retarget or a revision replaces.
 *
 * @param planner under the stream's options
 */
record Task(
    Model model,
    Goal goal,
    Planner planner,
    Timescales scales,
    Margins margins,
    Quantiser quantiser) {
  /** Checks that a stream's least inputs suit a problem. */
  static Task of(Model model, Goal goal, Options options, double[] leastInput, Budget budget) {
    return new Task(
        model,
        goal,
        new Planner(model, options, budget),
        Timescales.of(model),
        new Margins(model.constraints().given()),
        new Quantiser(model.plant(), leastInput));
  }

  Task toward(Goal other) {
    return new Task(model, other, planner, scales, margins, quantiser);
  }

  Timetable plant() {
    return model.plant();
  }

  /** The trim that is in force at a step, before any load has moved it. */
  double[] trim(long step) {
    return goal.at(step).setpoint().trim();
  }

  /** The steps from one to the arrival, or 0 if none is ahead. */
  int stepsToGo(long step) {
    Arrival arrival = goal.arrivalAfter(step);
    return arrival == null ? 0 : (int) (arrival.step() - step);
  }

  /** Whether a plan from a step has no end. */
  boolean holds(long step) {
    return goal.window() == 0 && goal.arrivalAfter(step) == null;
  }

  /** Refuses a step for which the goal asks nothing, or too much. */
  void requireServed(long due) {
    Arrival arrival = goal.arrivalAfter(due);
    if (arrival != null) {
      requireNear("step", arrival.step() - due);
    } else if (goal.window() == 0
        && (goal.hold() == null || model.holding() instanceof Model.Holding.Refused)) {
      String why =
          goal.hold() != null && model.holding() instanceof Model.Holding.Refused refused
              ? refused.field() + " " + refused.detail()
              : goal.whyNotHeld();
      throw Fields.refusal(
          "step",
          "asks for the input of step %s, when the transfer is over, and its target cannot be held (%s): send a retarget",
          Long.toUnsignedString(due),
          why);
    }
  }

  /** Refuses a transfer of more steps, which are unsigned, than the limits allow. */
  void requireNear(String field, long steps) {
    Fields.requireAtMost(field, steps, model.limits().horizon(), "steps until the arrival");
  }
}
