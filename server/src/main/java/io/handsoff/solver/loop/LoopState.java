package io.handsoff.solver.loop;

import io.handsoff.solver.loop.estimation.Reading;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * All that a stream remembers between two requests.
 *
 * @param answered the last step, unsigned, that had a command
 * @param reading null without sensors
 * @param course the plan to go on with
 */
record LoopState(
    Task task,
    OptionalLong answered,
    Timeline timeline,
    @Nullable Reading reading,
    Excursion excursion,
    @Nullable Course course) {
  /** Under another task no plan holds, but the client may still fly the last. */
  LoopState under(Task other) {
    Timeline inputs =
        answered.isPresent()
            ? timeline
            : Timeline.idle(other.goal().first().setpoint().trim(), other.plant());
    return new LoopState(other, answered, inputs, reading, excursion, null);
  }

  /** The memory of a plant that a revision has replaced, which the next measurement still needs. */
  long replacedBytes() {
    return timeline.plant().equals(task.plant()) ? 0 : timeline.plant().bytes();
  }

  long bytes() {
    Course flown = timeline.course();
    return task.planner().bytes()
        + timeline.bytes()
        + replacedBytes()
        + (reading == null ? 0 : reading.bytes())
        + (flown == null ? 0 : flown.bytes());
  }
}
