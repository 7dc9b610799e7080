package io.handsoff.solver.loop;

import io.handsoff.solver.formulation.Finding;
import io.handsoff.solver.formulation.Prediction;
import io.handsoff.solver.formulation.Schedule;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.plant.AntiStablePart;
import io.handsoff.solver.problem.ZeroInputTime;
import org.jspecify.annotations.Nullable;

/**
 * The plan that a stream is following, seen from one step.
 *
 * @param measured the step, unsigned, that the prediction is for
 * @param step the step that the schedule starts from: later, by the committed inputs
 * @param origin the plan as it was found
 * @param prediction null where the stream has no tolerance to compare with
 * @param time the zero-input time that is being kept, under that rule
 */
record Course(
    long measured,
    long step,
    Finding.Planned origin,
    AntiStablePart part,
    Schedule schedule,
    @Nullable Prediction prediction,
    @Nullable ZeroInputTime time) {
  /** After a longer gap it is quicker to plan again than to predict. */
  private static final int MAX_GAP = 10_000;

  /** The same course seen from a later step, or null if that step is earlier or far off. */
  @Nullable Course at(long laterMeasured, long later, Budget budget) {
    long gap = later - step;
    if (Long.compareUnsigned(later, step) < 0
        || Long.compareUnsigned(gap, MAX_GAP) > 0
        || Long.compareUnsigned(laterMeasured - measured, MAX_GAP) > 0) {
      return null;
    }
    Prediction then = prediction;
    for (int k = 0; then != null && k < laterMeasured - measured; k++) {
      then = then.next(budget);
    }
    Candidate left = schedule.plan().after(gap, schedule.trim().length, part, budget);
    return new Course(
        laterMeasured,
        later,
        origin,
        part,
        new Schedule(left, schedule.actuators(), schedule.trim(), schedule.alpha()),
        then,
        time);
  }

  /** The planned input for any step: trim outside the plan. */
  double[] inputAt(long due) {
    boolean planned =
        Long.compareUnsigned(due, step) >= 0
            && Long.compareUnsigned(due - step, schedule.length()) < 0;
    return planned ? schedule.inputs((int) (due - step) + 1)[(int) (due - step)] : schedule.trim();
  }

  long bytes() {
    return origin.candidate().bytes()
        + schedule.plan().bytes()
        + (prediction == null ? 0 : prediction.bytes());
  }
}
