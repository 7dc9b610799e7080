package io.handsoff.cli.console;

import io.handsoff.client.InvalidRequestException;

/** Ends a command with a message for a person, and no stack trace. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int exitCode;

  public Failure(int exitCode, String message) {
    super(message);
    this.exitCode = exitCode;
  }

  public static Failure badInput(String message) {
    return new Failure(Exit.BAD_INPUT, message);
  }

  /** A server's refusal, led by what the user wrote instead of the request's field. */
  public static Failure refused(String place, InvalidRequestException refusal) {
    String message = String.valueOf(refusal.getMessage());
    String lead = refusal.field() + ": ";
    return badInput(
        place + ": " + (message.startsWith(lead) ? message.substring(lead.length()) : message));
  }

  public static void requireAtLeast(int least, String flag, int value) {
    if (value < least) {
      throw badInput(flag + " is " + value + ". Give " + least + " or more.");
    }
  }

  public int exitCode() {
    return exitCode;
  }
}
