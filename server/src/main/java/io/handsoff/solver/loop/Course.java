package io.handsoff.solver.loop;

import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.planning.Finding;
import io.handsoff.solver.problem.ZeroInputTime;
import io.handsoff.solver.stage.Setpoint;
import io.handsoff.solver.stage.Stages;
import org.jspecify.annotations.Nullable;

/**
 * The plan that a stream is following, seen from one step.
 *
 * @param first the step, unsigned, at which the plan begins
 * @param step the step whose input is due
 * @param debt per input, what rounding still owes the plan
 * @param expected null where only a state that is just as planned keeps the plan
 */
record Course(Origin origin, long first, long step, double[] debt, @Nullable Expectation expected) {
  /** After a longer gap it is quicker to plan again than to predict. */
  private static final int MAX_GAP = 10_000;

  /**
   * A plan as it was found.
   *
   * @param stated its stages as the problem states them, without margins
   * @param length the first step from which every input is at trim
   * @param costs the cost to go by step, or null if it is the proof's own
   * @param life the steps for which it may be kept
   * @param onTime false for a transfer that arrives late, which no later plan can start from
   * @param arrived the trim from its arrival on, or null if it is no transfer
   * @param time the zero-input time that is being kept, under that rule
   */
  record Origin(
      Finding.Planned plan,
      Stages stated,
      int length,
      double @Nullable [] costs,
      int life,
      boolean onTime,
      double @Nullable [] arrived,
      @Nullable ZeroInputTime time,
      long stageBytes) {}

  Proof proof() {
    return origin.plan().proof();
  }

  Setpoint setpoint() {
    return origin.stated().staging().setpoint();
  }

  /** The steps from the start of the plan. */
  int age() {
    return (int) (step - first);
  }

  /** The objective from its step on, counted as if that were step 0. */
  double costToGo(Budget budget) {
    double[] costs = origin.costs();
    return costs == null
        ? proof().costToGo(age(), budget)
        : costs[Math.min(age(), costs.length - 1)];
  }

  /** Whether it is a plan for what the task asks at its step. */
  boolean serves(Task task) {
    return origin.onTime() && (task.stepsToGo(step) > 0) == (origin.arrived() != null);
  }

  /** The planned input of any step: trim outside the plan. */
  double[] planned(long at) {
    if (Long.compareUnsigned(at, first) < 0) {
      return setpoint().trim();
    }
    double[] arrived = origin.arrived();
    if (arrived != null && Long.compareUnsigned(at - first, proof().stages().steps()) >= 0) {
      return arrived;
    }
    return Long.compareUnsigned(at - first, origin.length()) < 0
        ? proof().input(at - first)
        : setpoint().trim();
  }

  /** The same course at a later step, or null if that step is earlier or far off. */
  @Nullable Course at(Situation now, Task task, Timeline timeline, Budget budget) {
    long due = now.due();
    if (Long.compareUnsigned(due, step) < 0
        || Long.compareUnsigned(due - step, MAX_GAP) > 0
        || due - first >= Integer.MAX_VALUE / 2) {
      return null;
    }
    double[] owed = debt;
    for (long at = step; at != due && task.quantiser().rounds(); at++) {
      budget.spend(50 + 10L * owed.length);
      owed = task.quantiser().owed(Vectors.plus(planned(at), 1, owed), timeline.commanded(at));
    }
    return new Course(
        origin,
        first,
        due,
        owed,
        expected == null ? null : expected.at(now, this, timeline, budget));
  }

  /** The same plan, begun at some step, with nothing expected of it. */
  Course begunAt(long other) {
    return new Course(origin, other, other, debt, null);
  }

  long bytes() {
    return 512 + origin.stageBytes() + proof().bytes() + (expected == null ? 0 : expected.bytes());
  }
}
