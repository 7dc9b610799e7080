package io.handsoff.cli.scenario;

import io.handsoff.cli.format.Numbers;

/** How many times further out a state could be, for a person. */
public final class Reach {
  private Reach() {}

  public static String describe(double reach) {
    if (Double.isNaN(reach)) {
      return "unknown";
    }
    if (reach == Double.POSITIVE_INFINITY) {
      return "within reach, however far out";
    }
    if (reach >= 1) {
      return "within reach, and could be " + Numbers.plain(reach) + " times as far out";
    }
    return reach > 0
        ? "out of reach: " + Numbers.plain(1 / reach) + " times as far out as the edge"
        : "out of reach at any distance: no input pushes that way";
  }
}
