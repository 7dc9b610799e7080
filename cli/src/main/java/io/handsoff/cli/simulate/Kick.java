package io.handsoff.cli.simulate;

import io.handsoff.cli.flags.NumberList;
import picocli.CommandLine.TypeConversionException;

/** A jump of the true state, just before it is measured at the given step of the clock. */
public record Kick(long step, NumberList change) {
  public static Kick parse(String text) {
    String[] parts = text.split(":", 2);
    if (parts.length != 2 || !parts[0].matches("\\d{1,18}")) {
      throw new TypeConversionException(
          "'" + text + "' is not a step and a change of each state, such as 50:0.1,0");
    }
    return new Kick(Long.parseLong(parts[0]), NumberList.parse(parts[1]));
  }
}
