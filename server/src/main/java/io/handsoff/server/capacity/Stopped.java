package io.handsoff.server.capacity;

import io.grpc.Deadline;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Ends an attempt at a job. It is routine, so it has no stack trace. */
public final class Stopped extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** How much quicker a client's cancellation may travel than its call did. */
  private static final long JITTER_MILLIS = 50;

  /** Why. */
  public enum Reason {
    /** Too long for its lane. Only {@link Workers} sees this, and tries the next. */
    OUTGROWN,
    CANCELLED,
    TIME,
    MEMORY,
    QUEUE
  }

  private final Reason reason;

  public Stopped(Reason reason) {
    super(reason.name(), null, false, false);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }

  /**
   * Whether the time ran out. A client cancels its call at its deadline, and about half of those
   * cancellations arrive just before the server's copy of the deadline passes.
   */
  public boolean isTimeout(@Nullable Deadline ofClient) {
    return reason == Reason.TIME
        || (reason == Reason.CANCELLED
            && ofClient != null
            && ofClient.timeRemaining(TimeUnit.MILLISECONDS) < JITTER_MILLIS);
  }
}
