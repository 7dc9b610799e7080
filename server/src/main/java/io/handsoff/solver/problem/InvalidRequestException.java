package io.handsoff.solver.problem;

/** A request that cannot be solved as it stands. The message gives the value and the remedy. */
public final class InvalidRequestException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String field;
  private final String detail;

  /** Refuses the field that the contract spells so, such as {@code problem.plant.a[1]}. */
  public InvalidRequestException(String field, String detail) {
    super(detail);
    this.field = field;
    this.detail = detail;
  }

  /** What is wrong with the field, worded to follow its name, and what to do. */
  public String detail() {
    return detail;
  }

  /** The field's path from the message that holds it: a request, an Open or a Measurement. */
  public String field() {
    return field;
  }
}
