package io.handsoff.cli.files.numbers;

import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** One number, as YAML, JSON, MATLAB, NumPy, Fortran or a word processor writes it. */
public final class Numeral {
  static final String UNSIGNED = "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[ed][+-]?\\d++)?";
  private static final Pattern DECIMAL = Pattern.compile("[+-]?" + UNSIGNED);

  /** The minus sign, and the hyphens and short dashes that are typeset in its place. */
  private static final String MINUS_SIGNS = "\u2212\u2010\u2011\u2012\u2013\uFE63\uFF0D";

  private Numeral() {}

  /** The value, or NaN if the text is not a number. */
  public static double valueOf(String text) {
    String plain = plain(text);
    if (DECIMAL.matcher(plain).matches()) {
      return Double.parseDouble(plain.replace('d', 'e'));
    }
    boolean negative = plain.startsWith("-");
    return switch (negative || plain.startsWith("+") ? plain.substring(1) : plain) {
      case "inf", ".inf", "infinity", "np.inf", "\u221E" ->
          negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
      default -> Double.NaN;
    };
  }

  public static boolean isNumber(String text) {
    return !Double.isNaN(valueOf(text));
  }

  public static double parse(String text, Place place) throws ProblemFileException {
    double value = valueOf(text);
    String plain = plain(text);
    if (Double.isNaN(value)) {
      throw place.refuse(Place.quote(text) + " " + knownFault(text).orElse(otherFault(plain)));
    }
    if (Double.isInfinite(value) && DECIMAL.matcher(plain).matches()) {
      throw place.refuse(Place.quote(text) + " is too large for a double; for no bound, write inf");
    }
    if (hasLeadingZero(plain)) {
      throw place.refuse(
          Place.quote(text)
              + " could be octal, or the end of a number such as 0,05 or 1,000;"
              + " write it without leading zeros, and decimals with a point");
    }
    return value;
  }

  /** Whether the text stands where a number was meant, however wrongly: it is not a label. */
  public static boolean isAttempt(String text) {
    String plain = plain(text);
    return isNumber(text)
        || isMissing(plain)
        || isComplex(plain)
        || (plain.matches("[-+(]?[.,]?\\p{Nd}[-+\\p{Nd}.,' \u2019e/%)]*+") && !isDate(plain));
  }

  private static boolean isDate(String plain) {
    return plain.matches("\\d{4}-\\d\\d-\\d\\d(?:[t ][\\d:]++)?|\\d\\d?[./]\\d\\d?[./]\\d{4}");
  }

  private static boolean hasLeadingZero(String plain) {
    int first = plain.charAt(0) == '-' || plain.charAt(0) == '+' ? 1 : 0;
    return plain.startsWith("0", first)
        && plain.length() > first + 1
        && Character.isDigit(plain.charAt(first + 1))
        && plain.indexOf('.') < 0;
  }

  /** What is wrong with text that is no number, if it is wrong in one of the usual ways. */
  static Optional<String> knownFault(String text) {
    String plain = plain(text);
    String fault = null;
    if (isComplex(plain)) {
      fault = "is complex; " + Numbers.REAL_FORM;
    } else if (plain.equals("null")) {
      fault = "is not a number; for no bound write \"inf\", which some JSON writers turn into null";
    } else if (isMissing(plain)) {
      fault = "marks a missing value; write the number";
    } else if (isDate(plain)) {
      fault =
          "is a date; type the number again, in a cell that is formatted as a number. Only the first column of a series takes times";
    } else if (plain.matches("[+-]?\\d[\\d.]*+,\\d.*")) {
      fault = "has a comma; write decimals with a point and no grouping, and a list in [brackets]";
    } else if (plain.matches("\\([\\d.]++\\)|[\\d.]++-")) {
      fault = "is not a number; write a negative one with the minus in front";
    }
    return Optional.ofNullable(fault);
  }

  private static String otherFault(String plain) {
    return plain.matches("(?s)[-+]|pi|.*[*/^(].*|.*\\d[-+].*")
        ? "is not a number; arithmetic in a table is not evaluated, so write the value"
        : "is not a number; write one such as 2, -0.5 or 1e-3, without a unit";
  }

  private static boolean isComplex(String plain) {
    return plain.matches("\\(?[+-]?(?:" + UNSIGNED + " ?[+-] ?)?" + UNSIGNED + "[ij]\\)?");
  }

  private static boolean isMissing(String plain) {
    return plain.matches("[+-]?\\.?nan|na|n/a|null|none|#n/a|#[a-z/0]++[!?]|#++");
  }

  private static String plain(String text) {
    return withPlainMinus(text.strip().toLowerCase(Locale.ROOT));
  }

  static String withPlainMinus(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      if (chars[i] > Byte.MAX_VALUE && MINUS_SIGNS.indexOf(chars[i]) >= 0) {
        chars[i] = '-';
      }
    }
    return new String(chars);
  }
}
