package io.handsoff.cli.simulate;

import io.handsoff.cli.flags.NumberList;
import picocli.CommandLine.TypeConversionException;

/** A jump of the true state, just before it is measured at the given step. */
public record Kick(int step, NumberList change) {
  public static Kick parse(String text) {
    String[] parts = text.split(":", 2);
    if (parts.length != 2 || !parts[0].matches("\\d{1,9}")) {
      throw new TypeConversionException(
          "'" + text + "' is not a step and a change of each state, such as 50:0.1,0");
    }
    return new Kick(Integer.parseInt(parts[0]), NumberList.parse(parts[1]));
  }
}
