package io.handsoff.cli.flags;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.format.Numbers;
import java.util.Arrays;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** The value of a flag that takes a number per state, such as {@code 2.3,-2.6}. */
public record NumberList(double[] values) {
  /** Java's own parser also takes "1d", "0x1p3" and "NaN". */
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  /** Also takes a vector as the summaries print it, in brackets and with spaces. */
  public static NumberList parse(String text) {
    String bare = text.strip().replaceAll("^\\[(.*)]$", "$1").strip();
    return new NumberList(
        Arrays.stream(bare.split("\\s*,\\s*|\\s+", -1)).mapToDouble(NumberList::number).toArray());
  }

  private static double number(String text) {
    String ascii = text.replace('\u2212', '-');
    if (!DECIMAL.matcher(ascii).matches() || Double.isInfinite(Double.parseDouble(ascii))) {
      throw new TypeConversionException("'" + text + "' is not a finite number");
    }
    return Double.parseDouble(ascii);
  }

  public double[] onePerState(String flag, int states) {
    if (values.length != states) {
      throw Failure.badInput(
          "%s has %s, but the plant has %s. Give one for each, with commas between them."
              .formatted(
                  flag, Numbers.count(values.length, "number"), Numbers.count(states, "state")));
    }
    return values;
  }

  /** For a noise level or a tolerance, where one number stands for every state. */
  public double[] sizes(String flag, int states) {
    if (Arrays.stream(values).anyMatch(value -> value < 0)) {
      throw Failure.badInput(flag + " is " + Numbers.vector(values) + ". Give 0 or more.");
    }
    if (values.length != 1) {
      return onePerState(flag, states);
    }
    double[] all = new double[states];
    Arrays.fill(all, values[0]);
    return all;
  }
}
