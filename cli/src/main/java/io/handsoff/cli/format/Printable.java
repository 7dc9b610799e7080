package io.handsoff.cli.format;

/** Text from a file or a server, without the characters that would steer a terminal. */
public final class Printable {
  private Printable() {}

  public static String of(String text) {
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
}
