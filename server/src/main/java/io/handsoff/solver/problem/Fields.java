package io.handsoff.solver.problem;

import io.handsoff.solver.numerics.Vectors;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.math3.complex.Complex;

/** Checks the numbers of a request, and words them in messages. */
public final class Fields {
  /** A message shows no more of a vector than this. */
  private static final int SHOWN_VALUES = 64;

  private Fields() {}

  /** A refusal whose detail is {@code format} filled with the values. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the solver's class path.
  public static InvalidRequestException refusal(String field, String format, Object... values) {
    return new InvalidRequestException(field, String.format(Locale.ROOT, format, values));
  }

  /** Requires one value per state or per input, as {@code per} says. */
  public static void requireLength(String field, double[] values, int length, String per) {
    if (values.length != length) {
      throw refusal(
          field, "has %d values, but needs %d: give one per %s", values.length, length, per);
    }
  }

  /** Requires one finite value per state or per input. */
  public static void requireVector(String field, double[] values, int length, String per) {
    requireLength(field, values, length, per);
    for (int i = 0; i < length; i++) {
      if (!Double.isFinite(values[i])) {
        throw refusal(field + "[" + i + "]", "is %s: give a finite number", values[i]);
      }
    }
  }

  /** Requires of each row one finite value per state or per input. */
  public static void requireRows(String field, double[][] rows, int length, String per) {
    for (int i = 0; i < rows.length; i++) {
      if (rows[i].length != length || !Vectors.isFinite(rows[i])) {
        requireVector(field + "[" + i + "]", rows[i], length, per);
      }
    }
  }

  /** Requires a count, read as unsigned, within a limit of the server. */
  public static void requireAtMost(String field, long count, long limit, String unit) {
    if (count < 0 || count > limit) {
      throw refusal(
          field,
          "asks for %s %s, and this server's limit is %d: use fewer, or raise the limit",
          Long.toUnsignedString(count),
          unit,
          limit);
    }
  }

  /** A number to that many significant digits, without trailing zeros. */
  public static String show(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    return Math.abs(value) >= 1 && Math.abs(value) < 1e9
        ? rounded.toPlainString()
        : rounded.toString();
  }

  /** An eigenvalue, with its conjugate. */
  public static String show(Complex value) {
    String real = show(value.getReal(), 7);
    return value.getImaginary() == 0
        ? real
        : real + " +/- " + show(Math.abs(value.getImaginary()), 7) + "i";
  }

  /** A vector, exactly enough to be given back as a target. */
  public static String show(double[] values) {
    return Arrays.stream(values)
        .limit(SHOWN_VALUES)
        .mapToObj(value -> show(value, 12))
        .collect(Collectors.joining(", ", "[", values.length > SHOWN_VALUES ? ", ...]" : "]"));
  }

  /**
   * Requires nothing, or one finite value of zero or more per state or per input. Empty means
   * zeros.
   */
  public static double[] sizes(String field, double[] values, int length, String per) {
    if (values.length == 0) {
      return new double[length];
    }
    requireVector(field, values, length, per);
    for (int i = 0; i < length; i++) {
      if (values[i] < 0) {
        throw refusal(field + "[" + i + "]", "is %s: give a size of zero or more", values[i]);
      }
    }
    return values;
  }
}
