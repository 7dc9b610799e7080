package io.handsoff.solver.loop;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Optimum;
import io.handsoff.solver.plan.Trajectory;

/**
 * What a stream expects to measure at one step if it keeps to its plan.
 *
 * @param lead the committed inputs before the plan, of which that many are {@code passed}
 * @param memory of the actuators before this step of the plan
 * @param stray how far their rounding has taken the state from the plan
 */
record Expectation(
    Optimum plan,
    LeadIn lead,
    int passed,
    Trajectory path,
    Actuation.Memory memory,
    double[] stray) {
  static Expectation of(Optimum plan, LeadIn lead, Actuation.Memory memory, Budget budget) {
    return new Expectation(
        plan, lead, 0, Trajectory.of(plan, budget), memory, new double[lead.end().length]);
  }

  private boolean isLeading() {
    return passed < lead.efforts().length;
  }

  double[] deviation() {
    return isLeading() ? lead.deviations()[passed] : Vectors.plus(path.deviation(), 1, stray);
  }

  /** The input of this step, less the trim. */
  double[] effort(Actuation actuation) {
    return isLeading()
        ? lead.efforts()[passed]
        : actuation.rounds()
            ? plan.start().setpoint().effort(commanded(actuation).last())
            : path.effort();
  }

  private Actuation.Memory commanded(Actuation actuation) {
    return actuation.next(memory, Vectors.plus(plan.start().setpoint().trim(), 1, path.effort()));
  }

  Expectation next(Actuation actuation, Budget budget) {
    if (isLeading()) {
      return new Expectation(plan, lead, passed + 1, path, memory, stray);
    }
    if (!actuation.rounds()) {
      return new Expectation(plan, lead, passed, path.next(budget), memory, stray);
    }
    Actuation.Memory after = commanded(actuation);
    double[] extra = Vectors.plus(plan.start().setpoint().effort(after.last()), -1, path.effort());
    return new Expectation(
        plan, lead, passed, path.next(budget), after, plan.plant().checked().advance(stray, extra));
  }

  long bytes() {
    return Matrices.bytes(lead.deviations(), lead.efforts()) + path.bytes();
  }
}
