package io.handsoff.cli.files.source;

/** A file that cannot be used. The message is for the user: {@code file:line: key: remedy}. */
public final class ProblemFileException extends Exception {
  private static final long serialVersionUID = 1L;

  ProblemFileException(String message) {
    super(message);
  }
}
