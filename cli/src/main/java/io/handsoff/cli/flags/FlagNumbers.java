package io.handsoff.cli.flags;

import java.math.BigDecimal;
import picocli.CommandLine.TypeConversionException;

/** Reads a flag's number, and refuses it in a user's words rather than Java's. */
public final class FlagNumbers {
  private FlagNumbers() {}

  public static double real(String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw new TypeConversionException("'" + text + "' is not a number such as 1.5 or 2e-3");
    }
  }

  /** Also reads {@code 1e6}. */
  public static int whole(String text) {
    try {
      return new BigDecimal(text).intValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw new TypeConversionException(
          "'" + text + "' is not a whole number up to " + Integer.MAX_VALUE);
    }
  }
}
