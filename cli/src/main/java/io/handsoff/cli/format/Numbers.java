package io.handsoff.cli.format;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Numbers for a person to read: the same in every locale, and without trailing zeros. */
public final class Numbers {
  private Numbers() {}

  /** Nine digits, for a cost. */
  public static String precise(double value) {
    return rounded(value, 9);
  }

  /** Six digits, for most things. */
  public static String plain(double value) {
    return rounded(value, 6);
  }

  /** Three digits, for a measurement or a share. */
  public static String rough(double value) {
    return rounded(value, 3);
  }

  public static String duration(double seconds) {
    return seconds < 1 ? rough(seconds * 1e3) + " ms" : rough(seconds) + " s";
  }

  public static String vector(double[] values) {
    return Arrays.stream(values)
        .mapToObj(Numbers::plain)
        .collect(Collectors.joining(", ", "[", "]"));
  }

  /** Never rounds a part up to the whole. */
  public static String percent(long part, long whole) {
    return rough(Math.floor(1000.0 * part / whole) / 10) + "%";
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    }
    BigDecimal decimal = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = decimal.precision() - decimal.scale() - 1;
    return exponent >= -4 && exponent < 9
        ? decimal.toPlainString()
        : decimal.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }
}
