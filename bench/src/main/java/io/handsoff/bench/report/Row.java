package io.handsoff.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;

/** One line of a table. A figure that has no target has no verdict either. */
public record Row(String what, String target, String measured, String verdict) {
  private static final MathContext DIGITS = new MathContext(3);

  /** A figure that should not exceed a limit. The unit follows the number, as in {@code " kB"}. */
  public static Row atMost(String what, double limit, double value, String unit) {
    return judged(what, "≤ " + number(limit) + unit, number(value) + unit, value <= limit);
  }

  /** A figure that should reach a limit. */
  public static Row atLeast(String what, double limit, double value, String unit) {
    return judged(what, "≥ " + number(limit) + unit, number(value) + unit, value >= limit);
  }

  /** A figure without a target. */
  public static Row of(String what, String measured) {
    return new Row(what, "", measured, "");
  }

  private static Row judged(String what, String target, String measured, boolean met) {
    return new Row(what, target, measured, met ? "met" : "**missed**");
  }

  /** Adds what the figure came from, with each floating-point argument as a {@link #number}. */
  public Row from(String format, Object... arguments) {
    Object[] texts = arguments.clone();
    for (int i = 0; i < texts.length; i++) {
      if (texts[i] instanceof Double value) {
        texts[i] = number(value);
      }
    }
    return new Row(what, target, measured + " (" + format.formatted(texts) + ")", verdict);
  }

  /** Three significant digits, which is already more than a second run repeats. */
  public static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros().toPlainString()
        : "n/a";
  }
}
