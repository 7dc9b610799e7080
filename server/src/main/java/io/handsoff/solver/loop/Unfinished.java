package io.handsoff.solver.loop;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.Measurement;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The plan that a step had to leave. Any thread may finish it, and a later step takes it up. */
public final class Unfinished {
  private enum Status {
    LEFT,
    IN_HAND,
    GIVEN_BACK
  }

  private final Replanner replanner;
  private final LoopState state;
  private final Intake.Taken taken;
  private volatile @Nullable Course finished;
  private final AtomicReference<Status> status = new AtomicReference<>(Status.LEFT);

  Unfinished(Replanner replanner, LoopState state, Intake.Taken taken) {
    this.replanner = replanner;
    this.state = state;
    this.taken = taken;
  }

  /** Makes the plan. If the budget stops that, it can be called again. */
  public void finish(Budget budget) {
    Situation now = taken.now();
    Course earlier =
        state.course() == null ? null : state.course().at(now.step(), now.due(), budget);
    finished = replanner.plan(state.goal(), now, taken.travel(), earlier, budget).course();
  }

  /** Takes the work in hand, unless somebody has done so before. */
  public boolean claim() {
    return status.compareAndSet(Status.LEFT, Status.IN_HAND);
  }

  /** Ends a claim, finished or not. The next step out of time then leaves new work. */
  public void giveBack() {
    status.set(Status.GIVEN_BACK);
  }

  boolean isUnderWay() {
    return status.get() == Status.IN_HAND;
  }

  /**
   * The finished plan as a course for a later measurement. A plant that had no plan to follow has
   * not begun this one either, so it starts now unless an arrival fixes its steps.
   */
  @Nullable Course courseFor(Measurement measurement) {
    Course course = finished;
    if (course == null) {
      return null;
    }
    boolean begun = state.course() != null || course.origin().arrived() != null;
    return begun
        ? course.begunAt(course.measured(), course.step())
        : course.begunAt(measurement.step(), measurement.step() + measurement.committed().length);
  }

  /** The finished plan, begun now, if the plant has stood still since: it needs no new proof. */
  @Nullable Course provedFor(Situation now) {
    Course course = finished;
    if (course == null || course.origin().arrived() != null || !now.isSameAs(taken.now())) {
      return null;
    }
    boolean follows =
        !course.origin().plan().optimum().plant().checked().actuators().limitsChange()
            || Arrays.equals(now.previous(), taken.now().previous());
    return follows ? course.begunAt(now.step(), now.due()) : null;
  }
}
