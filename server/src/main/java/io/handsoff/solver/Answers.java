package io.handsoff.solver;

import io.handsoff.solver.formulation.Finding;
import io.handsoff.solver.formulation.Model;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Costates;
import io.handsoff.solver.plan.Inequality;
import io.handsoff.solver.plan.Optimum;
import io.handsoff.solver.plan.Schedule;
import io.handsoff.solver.plan.Setpoint;
import io.handsoff.solver.plan.Start;
import io.handsoff.solver.plan.Touch;
import io.handsoff.solver.plan.Trajectory;
import io.handsoff.solver.plant.Actuators;
import io.handsoff.solver.problem.Contact;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;

/** Turns what a search found into the answer of a Solve, in the plant's own units. */
final class Answers {
  private final Model model;
  private final Goal goal;
  private final Budget budget;

  Answers(Model model, Goal goal, Budget budget) {
    this.model = model;
    this.goal = goal;
    this.budget = budget;
  }

  Solution of(Finding finding, double[] state, Extras extras) {
    if (!(finding instanceof Finding.Planned found)) {
      return withoutPlan(finding);
    }
    Optimum optimum = found.optimum();
    Schedule schedule = optimum.schedule(optimum.candidate());
    double[][] inputs = inputs(schedule, optimum.start());
    double fuel = schedule.fuel(inputs);
    if (!Double.isFinite(fuel)) {
      return withoutPlan(
          Finding.Unplanned.illConditioned(
              new PrecisionException("the inputs overflow", "Choose larger units"), found.stats()));
    }
    double[] target = target(optimum);
    Plan plan =
        new Plan(
            inputs,
            optimum.decision().objective(alpha()),
            fuel,
            predict(optimum, state, target, (int) extras.predictSteps()),
            extras.costates()
                ? Costates.of(optimum, found.stats().horizon(), budget)
                : new double[0][],
            contacts(optimum),
            optimum.decision().violation(alpha()));
    return new Solution(
        found.outcome(),
        found.detail(),
        alpha(),
        trim(),
        target,
        plan,
        new double[0],
        OptionalLong.empty(),
        found.stats());
  }

  private Solution withoutPlan(Finding finding) {
    OptionalLong earliest =
        finding instanceof Finding.Late late && late.isEarliest() && late.later() != null
            ? OptionalLong.of(late.later().stats().horizon())
            : OptionalLong.empty();
    return new Solution(
        finding.outcome(),
        finding.detail(),
        alpha(),
        trim(),
        isEndFree() ? new double[0] : goal.state(),
        null,
        finding instanceof Finding.Unplanned none ? none.escape() : new double[0],
        earliest,
        finding.stats());
  }

  private double alpha() {
    return goal.arrival() == null ? model.alpha() : 1;
  }

  private double[] trim() {
    return goal.first().trim().clone();
  }

  private boolean isEndFree() {
    return goal.arrival() != null && goal.arrival().outputs().length > 0;
  }

  private double[][] inputs(Schedule schedule, Start start) {
    Actuators actuators = model.plant().actuators();
    budget.reserve(schedule.length() * (24 + 8L * actuators.count()));
    double[][] inputs = schedule.inputs(schedule.length());
    if (actuators.limitsChange()) {
      // A change limit holds exactly, like a bound.
      double[] previous = Vectors.plus(schedule.trim(), 1, start.previous());
      for (int k = 0; k < inputs.length; previous = inputs[k++]) {
        inputs[k] = inputs[k].clone();
        for (int i = 0; i < previous.length; i++) {
          inputs[k][i] = actuators.follow(i, previous[i], inputs[k][i]);
        }
      }
    }
    // An effort below the last digit of the trim leaves its step idle.
    int length = inputs.length;
    while (length > 0 && Arrays.equals(inputs[length - 1], schedule.trim())) {
      length--;
    }
    return length == inputs.length ? inputs : Arrays.copyOf(inputs, length);
  }

  private double[] target(Optimum optimum) {
    if (!isEndFree()) {
      return goal.state();
    }
    Trajectory at = Trajectory.of(optimum, budget);
    for (int k = 0; k < optimum.end().step(); k++) {
      at = at.next(budget);
    }
    return at.deviation();
  }

  /** After an arrival the plant goes on from the target, at trim. */
  private double[][] predict(Optimum optimum, double[] state, double[] target, int steps) {
    double[][] states = new double[steps][];
    if (steps > 0) {
      budget.reserve(steps * (24 + 8L * state.length));
      Setpoint setpoint = goal.first();
      long arrival = goal.arrival() == null ? steps : goal.arrival().step();
      Trajectory at = Trajectory.of(optimum, budget);
      states[0] = state;
      for (int k = 1; k < steps; k++) {
        at = at.next(budget);
        states[k] =
            k < arrival
                ? Vectors.plus(setpoint.state(), 1, at.deviation())
                : k == arrival
                    ? target
                    : model.plant().advanceForced(states[k - 1], setpoint.trim());
      }
    }
    return states;
  }

  private List<Contact> contacts(Optimum optimum) {
    List<Contact> contacts = new ArrayList<>();
    for (Touch touch : optimum.decision().touches()) {
      Inequality inequality = touch.inequality();
      if (!inequality.limitsChange() && (touch.multiplier() > 0 || touch.excess() > 0)) {
        contacts.add(
            new Contact(
                inequality.constraint(),
                touch.step(),
                inequality.side() * touch.multiplier() * Math.pow(alpha(), touch.step()),
                touch.excess()));
      }
    }
    return contacts;
  }
}
