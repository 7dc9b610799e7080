package io.handsoff.solver.loop;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import java.util.function.LongFunction;

/** Flies wanted inputs ahead from a situation, as the actuators would give them, under its load. */
final class Rollout {
  private final Task task;
  private final LongFunction<double[]> planned;
  private final double[] trim;
  private final double[] load;
  private final Budget budget;
  private long step;
  private double[] state;
  private double[] previous;
  private double[] debt;

  /** Of inputs that are planned by step, around a trim. */
  Rollout(
      Task task,
      Situation now,
      LongFunction<double[]> planned,
      double[] trim,
      double[] debt,
      Budget budget) {
    this.task = task;
    this.planned = planned;
    this.trim = trim;
    this.debt = debt;
    this.budget = budget;
    load = now.load();
    step = now.due();
    state = now.state();
    previous = now.previous();
  }

  static Rollout of(Task task, Situation now, Course course, Budget budget) {
    return new Rollout(task, now, course::planned, course.setpoint().trim(), course.debt(), budget);
  }

  private Rollout(Rollout other) {
    task = other.task;
    planned = other.planned;
    trim = other.trim;
    load = other.load;
    budget = other.budget;
    step = other.step;
    state = other.state;
    previous = other.previous;
    debt = other.debt;
  }

  /** One that goes on from here, and leaves this where it is. */
  Rollout fork() {
    return new Rollout(this);
  }

  long step() {
    return step;
  }

  double[] state() {
    return state;
  }

  double[] previous() {
    return previous;
  }

  double[] load() {
    return load;
  }

  Actuators actuators() {
    return task.plant().at(step, budget).actuators();
  }

  /** The allowed input of this step that is nearest to the planned one and the debt. */
  double[] command() {
    budget.spend(50 + 10L * debt.length);
    return task.quantiser().nearest(actuators(), previous, wanted(), trim);
  }

  private double[] wanted() {
    double[] input = planned.apply(step);
    return task.quantiser().rounds() ? Vectors.plus(input, 1, debt) : input;
  }

  /** Goes on to the next step with some input. */
  void apply(double[] input) {
    state = Situation.advance(task.plant().at(step, budget), state, input, load, budget);
    pass(input);
  }

  /** The same for a caller that asks for no more states. */
  void pass(double[] input) {
    if (task.quantiser().rounds()) {
      debt = task.quantiser().owed(wanted(), input);
    }
    previous = input;
    step++;
  }
}
