package io.handsoff.solver.loop;

import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.plan.Setpoint;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * All that a stream remembers between two requests.
 *
 * @param answered the last step, unsigned, that had a command
 * @param belief null without sensors
 */
record LoopState(
    Goal goal,
    OptionalLong answered,
    Timeline timeline,
    @Nullable Belief belief,
    Travel travel,
    @Nullable Course course) {
  LoopState toward(Goal other) {
    return new LoopState(other, answered, timeline, belief, travel, null);
  }

  /** The setpoint that is in force at a step, before any load has moved its trim. */
  Setpoint setpoint(long step) {
    return goal.arrivalAfter(step) != null || goal.hold() == null ? goal.first() : goal.hold();
  }

  long bytes() {
    return goal.bytes() + Matrices.bytes(timeline.inputs()) + (course == null ? 0 : course.bytes());
  }
}
