package io.handsoff.solver.loop.estimation;

import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Measurement;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The outputs of one step, and all that the filter needs to get there. Thread-safe. It remembers
 * how far the filter has come, so work that a budget stops is never lost.
 */
public final class Reading {
  /**
   * The way from the reading before.
   *
   * @param inputs by the step of the clock
   * @param bytes the memory that only this keeps in use
   */
  public record Leg(Timetable plant, LongFunction<double[]> inputs, long bytes) {}

  private sealed interface Progress {}

  private record Waiting(Reading earlier, Leg leg) implements Progress {}

  /** The belief is predicted up to some step on the leg. */
  private record Predicting(Belief belief, Leg leg) implements Progress {}

  private record Filtered(Belief belief) implements Progress {}

  private final KalmanFilter filter;
  private final OptionalLong step;

  /** NaN where one is missing. */
  private final double[] outputs;

  private volatile Progress progress;

  private Reading(KalmanFilter filter, OptionalLong step, double[] outputs, Progress progress) {
    this.filter = filter;
    this.step = step;
    this.outputs = outputs;
    this.progress = progress;
  }

  /** Where a filter starts. */
  static Reading first(KalmanFilter filter, Belief belief) {
    return new Reading(filter, belief.step(), Vectors.NONE, new Filtered(belief));
  }

  /** The step, unsigned, or empty for a first guess. */
  public OptionalLong step() {
    return step;
  }

  /** The reading of a checked measurement. One that is sent again after a failover counts once. */
  public Reading then(Measurement measurement, Leg leg) {
    OptionalLong next = OptionalLong.of(measurement.step());
    return next.equals(step)
        ? this
        : new Reading(filter, next, filter.outputs(measurement), new Waiting(this, leg));
  }

  /** The belief that includes this reading and all before it. */
  public Belief belief(Budget budget) {
    if (progress instanceof Filtered filtered) {
      return filtered.belief();
    }
    budget.reserve(filter.workingBytes());
    Deque<Reading> backlog = new ArrayDeque<>();
    for (Reading next = earlier(); next != null; next = next.earlier()) {
      budget.spend(20);
      backlog.push(next);
    }
    for (Reading answered : backlog) {
      answered.filter(true, budget);
    }
    return filter(false, budget);
  }

  /** The furthest belief that the filter has come to. */
  public Belief latest() {
    Progress now = progress;
    while (now instanceof Waiting waiting) {
      now = waiting.earlier().progress;
    }
    return now instanceof Filtered filtered ? filtered.belief() : ((Predicting) now).belief();
  }

  /** The memory of the readings that are still to be filtered. */
  public long bytes() {
    long bytes = 0;
    for (Reading next = this; next != null; next = next.earlier()) {
      Progress now = next.progress;
      bytes += 128 + 8L * next.outputs.length;
      bytes += now instanceof Waiting waiting ? waiting.leg().bytes() : 0;
      bytes += now instanceof Predicting predicting ? predicting.leg().bytes() : 0;
    }
    return bytes;
  }

  private @Nullable Reading earlier() {
    return progress instanceof Waiting waiting ? waiting.earlier() : null;
  }

  /** Filters this reading, the one before having been filtered. */
  private Belief filter(boolean answered, Budget budget) {
    long end = step.orElse(0);
    while (true) {
      Progress now = progress;
      if (now instanceof Filtered filtered) {
        return filtered.belief();
      }
      Predicting under =
          now instanceof Waiting waiting
              ? new Predicting(waiting.earlier().belief(budget), waiting.leg())
              : (Predicting) now;
      long at = under.belief().step().orElse(end);
      if (at == end) {
        advance(now, new Filtered(updated(under.belief(), end, answered, budget)));
      } else {
        Leg leg = under.leg();
        Belief next =
            filter.predict(
                under.belief(), leg.plant().at(at, budget), leg.inputs().apply(at), budget);
        advance(now, new Predicting(next, leg));
      }
    }
  }

  /** Wild outputs are refused. Those that were answered unseen can only be left out. */
  private Belief updated(Belief predicted, long end, boolean answered, Budget budget) {
    Belief belief = filter.update(predicted, end, outputs, budget);
    if (belief.isInRange()) {
      return belief;
    }
    if (answered && predicted.isInRange()) {
      return filter.update(predicted, end, Vectors.NONE, budget);
    }
    throw Fields.refusal(
        "outputs",
        "take the estimate out of the range of a double: check them and the applied inputs, or after a long gap open a stream with a new estimate");
  }

  /** Another thread may have come further meanwhile. */
  private synchronized void advance(Progress from, Progress to) {
    if (progress.equals(from)) {
      progress = to;
    }
  }
}
