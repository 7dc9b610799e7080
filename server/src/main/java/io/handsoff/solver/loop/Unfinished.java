package io.handsoff.solver.loop;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.problem.Measurement;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The estimate and the plan that a step had to leave. Any thread may finish them, and a later step
 * takes them up.
 */
public final class Unfinished {
  private enum Status {
    LEFT,
    IN_HAND,
    GIVEN_BACK
  }

  private record Finished(Situation from, Course course) {}

  private final Intake intake;
  private final Intake.Sample sample;
  private final @Nullable Course earlier;
  private final boolean loadMovesTrim;
  private final AtomicReference<Status> status = new AtomicReference<>(Status.LEFT);
  private volatile @Nullable Finished finished;

  Unfinished(Intake intake, Intake.Sample sample, @Nullable Course earlier, boolean loadMovesTrim) {
    this.intake = intake;
    this.sample = sample;
    this.earlier = earlier;
    this.loadMovesTrim = loadMovesTrim;
  }

  /** Does the work. If the budget stops that, it can be called again. */
  public void finish(Budget budget) {
    Task task = sample.earlier().task();
    Situation now = intake.take(sample, budget);
    Course from =
        earlier == null ? null : earlier.at(now, task, sample.earlier().timeline(), budget);
    Course course = new Replanner(sample.earlier(), now, from, budget).plan(loadMovesTrim).course();
    finished = course == null ? null : new Finished(now, course);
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
   * The finished plan as a course for a later step. A plant that had no plan to follow has not
   * begun this one either, so it starts then, unless the clock matters to it.
   */
  @Nullable Course courseFor(long due) {
    Finished done = finished;
    return done == null
        ? null
        : done.course().begunAt(earlier == null && isTimeless() ? due : done.course().first());
  }

  /** The finished plan, begun now, if the plant has stood still since: it needs no new proof. */
  @Nullable Course provedFor(Situation now) {
    Finished done = finished;
    if (done == null || !isTimeless() || !now.isSameAs(done.from())) {
      return null;
    }
    boolean follows =
        !sample.earlier().task().plant().steady().actuators().limitsChange()
            || Arrays.equals(now.previous(), done.from().previous());
    return follows ? done.course().begunAt(now.due()) : null;
  }

  private boolean isTimeless() {
    Task task = sample.earlier().task();
    return task.stepsToGo(sample.due()) == 0
        && task.model().constraints().isSteadyFrom(sample.due());
  }

  long bytes() {
    Finished done = finished;
    Measurement measurement = sample.measurement();
    return sample.earlier().timeline().bytes()
        + Matrices.bytes(measurement.applied(), measurement.committed())
        + (earlier == null ? 0 : earlier.bytes())
        + (done == null ? 0 : done.course().bytes() + Matrices.bytes(done.from().path()));
  }
}
