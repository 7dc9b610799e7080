package io.handsoff.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;

/** One line of a table. */
public record Row(String what, String measured) {
  private static final MathContext DIGITS = new MathContext(3);

  /** A figure. The unit follows the number, as in {@code " kB"}. */
  public static Row of(String what, double value, String unit) {
    return new Row(what, number(value) + (Double.isFinite(value) ? unit : ""));
  }

  /** One figure over another, with both beside it. */
  public static Row ratio(String what, double value, double base, String unit) {
    return of(what, value / base, "×").from("%s against %s%s", value, base, unit);
  }

  /** Adds what the figure came from, with each floating-point argument as a {@link #number}. */
  public Row from(String format, Object... arguments) {
    Object[] texts = arguments.clone();
    for (int i = 0; i < texts.length; i++) {
      if (texts[i] instanceof Double value) {
        texts[i] = number(value);
      }
    }
    return new Row(what, measured + " (" + format.formatted(texts) + ")");
  }

  /** Three significant digits, which is already more than a second run repeats. */
  private static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros().toPlainString()
        : "n/a";
  }
}
