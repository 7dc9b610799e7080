package io.handsoff.bench.service;

import io.handsoff.bench.report.Row;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;

/** A caller's round trips. */
final class Latencies {
  static final int CALLS_PER_SECOND = 2_000;
  private static final int WARM_UP_CALLS = 30_000;

  /** A busy compiler raises its thresholds, so some methods get their turn only after a pause. */
  private static final int WARM_UP_ROUNDS = 3;

  private static final Duration LONGEST_ROUND = Duration.ofSeconds(1);

  private static final long PERIOD_NANOS = Duration.ofSeconds(1).toNanos() / CALLS_PER_SECOND;

  /** A sleep overruns by up to about this, so the end of each wait is spun. */
  private static final long SPIN_NANOS = 120_000;

  private final Histogram nanos = new Histogram(3);

  /** Calls unmeasured, until both ends have compiled their code. */
  static void warmUp(Caller... callers) throws InterruptedException {
    for (int round = 0; round < WARM_UP_ROUNDS; round++) {
      for (Caller caller : callers) {
        long end = System.nanoTime() + LONGEST_ROUND.toNanos();
        for (int n = 0; n < WARM_UP_CALLS / WARM_UP_ROUNDS && System.nanoTime() - end < 0; n++) {
          caller.ready(1);
          caller.call();
        }
      }
      Compilers.awaitIdle();
    }
  }

  /** Adds calls made as fast as the answers come, so that no processor falls asleep. */
  void backToBack(Caller caller, int calls) throws InterruptedException {
    caller.ready(calls);
    for (int n = 0; n < calls; n++) {
      long start = System.nanoTime();
      nanos.recordValue(caller.call() - start);
    }
  }

  /** Adds calls timed from when each was due, so that a stall counts against all that it delays. */
  void atFixedRate(Caller caller, int calls) throws InterruptedException {
    caller.ready(calls);
    long due = System.nanoTime();
    for (int n = 0; n < calls; n++) {
      due += PERIOD_NANOS;
      for (long left = due - System.nanoTime(); left > 0; left = due - System.nanoTime()) {
        if (left > SPIN_NANOS) {
          LockSupport.parkNanos(left - SPIN_NANOS);
        } else {
          Thread.onSpinWait();
        }
      }
      nanos.recordValue(caller.call() - due);
    }
  }

  /** In microseconds. */
  double percentile(double percent) {
    return nanos.getValueAtPercentile(percent) / 1e3;
  }

  /** A percentile of these over that of others. */
  Row against(Latencies base, double percent, String what) {
    return Row.ratio(what, percentile(percent), base.percentile(percent), " µs");
  }
}
