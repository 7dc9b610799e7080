package io.handsoff.client.internal;

import java.util.concurrent.ThreadLocalRandom;

/** How long to wait before trying again. */
final class Backoff {
  /**
   * A replica that drains or dies leaves others that are ready now, so the first tries are free.
   */
  private static final int IMMEDIATE_TRIES = 3;

  private static final double FIRST_PAUSE_NANOS = 5e6;

  /** A loop without a server is an emergency, so it never waits long for one that has returned. */
  private static final double LONGEST_PAUSE_NANOS = 500e6;

  private static final double JITTER = 0.2;

  private Backoff() {}

  /** Nanoseconds to wait after so many failures in a row. */
  static long pause(int failures) {
    if (failures <= IMMEDIATE_TRIES) {
      return 0;
    }
    double pause =
        Math.min(
            LONGEST_PAUSE_NANOS, Math.scalb(FIRST_PAUSE_NANOS, failures - IMMEDIATE_TRIES - 1));
    return (long) (pause * ThreadLocalRandom.current().nextDouble(1 - JITTER, 1));
  }
}
