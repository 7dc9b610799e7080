package io.handsoff.cli;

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

  static void requireAtLeast(int least, String flag, int value) {
    if (value < least) {
      throw badInput(flag + " is " + value + ". Give " + least + " or more.");
    }
  }

  int exitCode() {
    return exitCode;
  }
}
