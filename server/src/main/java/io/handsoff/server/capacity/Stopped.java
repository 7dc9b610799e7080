package io.handsoff.server.capacity;

/** Ends an attempt at a job. It is routine, so it has no stack trace. */
public final class Stopped extends RuntimeException {
  private static final long serialVersionUID = 1L;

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
}
