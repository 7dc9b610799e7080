package io.handsoff.cli.picture;

import io.handsoff.cli.plot.Figure.Range;
import io.handsoff.cli.plot.Mark;
import io.handsoff.cli.plot.Mark.Style;
import io.handsoff.cli.scenario.Scenario;

/**
 * Where steps lie on the problem's clock, in a unit that suits their span.
 *
 * @param start that of the first step
 * @param period the length of a step
 */
public record TimeAxis(String label, double start, double period, int steps) {
  private static final double HOUR = 3600;
  private static final double DAY = 24 * HOUR;

  static TimeAxis of(Scenario scenario, int steps) {
    double seconds = scenario.period();
    if (seconds == 0) {
      return new TimeAxis("step", (double) scenario.step(), 1, steps);
    }
    double span = seconds * steps;
    double unit = span > 6 * DAY ? DAY : span > 6 * HOUR ? HOUR : 1;
    String label = unit == DAY ? "time (days)" : unit == HOUR ? "time (h)" : "time (s)";
    return new TimeAxis(label, scenario.step() * seconds / unit, seconds / unit, steps);
  }

  double at(int k) {
    return start + k * period;
  }

  Range range() {
    return new Range(label, start, at(steps), false);
  }

  /** A value per step from the first on, as a line or as stairs. */
  public Mark mark(String name, Style style, int colour, double[] values, boolean stairs) {
    return Mark.sampled(name, style, colour, values, start, period, stairs);
  }

  /** The same axis, for values that start k steps later. */
  TimeAxis from(int k) {
    return new TimeAxis(label, at(k), period, steps - k);
  }
}
