package io.handsoff.solver.numerics;

/** Double precision could not settle a computation. The reason says which, for a person. */
public final class PrecisionException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String reason;

  public PrecisionException(String reason) {
    super(reason);
    this.reason = reason;
  }

  public String reason() {
    return reason;
  }
}
