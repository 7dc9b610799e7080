package io.handsoff.solver.numerics;

/** Double precision could not settle a computation. The reason and the remedy are for a person. */
public final class PrecisionException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String reason;
  private final String remedy;

  /** A failure with no more special remedy than a simpler problem. */
  public PrecisionException(String reason) {
    this(reason, "Try a smaller model, units of more even sizes, or another alpha");
  }

  public PrecisionException(String reason, String remedy) {
    super(reason);
    this.reason = reason;
    this.remedy = remedy;
  }

  public String reason() {
    return reason;
  }

  public String remedy() {
    return remedy;
  }

  /** The detail of an ILL_CONDITIONED answer. */
  public String detail() {
    return "No answer could be proved in double precision: " + reason + ". " + remedy + ".";
  }
}
