package io.handsoff.cli.plot;

import java.util.List;

/**
 * Panels above one another, on a shared time axis that runs from zero to {@code steps * period}.
 *
 * @param period the distance between two samples, in the unit that {@code timeLabel} names
 */
public record Figure(
    String title, String subtitle, String timeLabel, double period, int steps, List<Panel> panels) {

  /**
   * Curves on one scale.
   *
   * @param limits levels drawn as dashed lines, which the legend calls {@code limitLabel}
   */
  public record Panel(String label, List<Curve> curves, String limitLabel, List<Double> limits) {}

  /**
   * One value per step.
   *
   * @param colour an index into the palette, which repeats
   * @param stairs whether a value holds until the next step
   * @param muted whether it is there for comparison, and drawn paler and behind the others
   */
  public record Curve(String name, double[] values, int colour, boolean stairs, boolean muted) {}
}
