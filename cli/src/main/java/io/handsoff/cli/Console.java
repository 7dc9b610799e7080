package io.handsoff.cli;

import java.io.PrintWriter;

/**
 * Where a command writes: results to {@code out}, everything else to {@code err}.
 *
 * @param interactive whether a person watches {@code err}
 */
record Console(PrintWriter out, PrintWriter err, boolean interactive) {
  /** Text from a file or a server, without the characters that would steer a terminal. */
  static String printable(String text) {
    StringBuilder clean = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> clean.appendCodePoint(Character.isISOControl(c) || isNoCharacter(c) ? ' ' : c));
    return clean.toString();
  }

  /** Such code points have no place in UTF-8 or in XML. */
  private static boolean isNoCharacter(int c) {
    return Character.getType(c) == Character.SURROGATE || c == 0xFFFE || c == 0xFFFF;
  }

  void say(String message) {
    out.flush();
    err.print("handsoff: ");
    message.lines().forEach(line -> err.println(printable(line)));
    err.flush();
  }

  void complain(Failure failure) {
    say(String.valueOf(failure.getMessage()));
  }
}
