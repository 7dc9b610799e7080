package io.handsoff.cli;

import io.handsoff.client.InvalidRequestException;

/** Ends a command with a message for a person, and no stack trace. */
final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int exitCode;

  Failure(int exitCode, String message) {
    super(message);
    this.exitCode = exitCode;
  }

  static Failure badInput(String message) {
    return new Failure(Exit.BAD_INPUT, message);
  }

  /** A server's refusal, led by what the user wrote instead of the request's field. */
  static Failure refused(String place, InvalidRequestException refusal) {
    String message = String.valueOf(refusal.getMessage());
    String lead = refusal.field() + ": ";
    return badInput(
        place + ": " + (message.startsWith(lead) ? message.substring(lead.length()) : message));
  }

  static void requireAtLeast(int least, String flag, int value) {
    if (value < least) {
      throw badInput(flag + " is " + value + ". Give " + least + " or more.");
    }
  }

  int exitCode() {
    return exitCode;
  }
}
