package io.handsoff.client;

/**
 * The request is wrong, and sending it again will not help. The message begins with the field, and
 * gives the remedy.
 */
public final class InvalidRequestException extends HandsoffException {
  private static final long serialVersionUID = 1;

  /** The field at fault. */
  private final String field;

  InvalidRequestException(String field, String message) {
    super(message.startsWith(field) ? message : field + ": " + message, null);
    this.field = field;
  }

  /** The field as the wire contract spells it, such as {@code problem.plant.a[1]}, or empty. */
  public String field() {
    return field;
  }
}
