package io.handsoff.cli.picture;

import io.handsoff.cli.plot.Mark;
import io.handsoff.cli.plot.Mark.Style;
import io.handsoff.cli.scenario.Trajectory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;

/** One quantity against time, with what bounds it and its range over many runs. */
final class Curve {
  private final String name;
  private final String unit;
  private final boolean stairs;
  private final Function<Trajectory, double[]> values;
  private final IntFunction<List<Mark>> guides;
  private double[] least = {};
  private double[] greatest = {};

  /**
   * @param stairs whether a value holds until the next step
   * @param guides its bounds, targets and contacts, given its colour
   */
  Curve(
      String name,
      String unit,
      boolean stairs,
      Function<Trajectory, double[]> values,
      IntFunction<List<Mark>> guides) {
    this.name = name;
    this.unit = unit;
    this.stairs = stairs;
    this.values = values;
    this.guides = guides;
  }

  String name() {
    return name;
  }

  String unit() {
    return unit;
  }

  double[] along(Trajectory trajectory) {
    return values.apply(trajectory);
  }

  void include(Trajectory run) {
    least = merged(least, along(run), Math::min);
    greatest = merged(greatest, along(run), Math::max);
  }

  private static double[] merged(double[] a, double[] b, DoubleBinaryOperator choice) {
    double[] merged = (a.length >= b.length ? a : b).clone();
    for (int k = 0; k < Math.min(a.length, b.length); k++) {
      merged[k] = choice.applyAsDouble(a[k], b[k]);
    }
    return merged;
  }

  /** The curve itself, and each rival's. */
  List<Mark> lines(Shown shown, TimeAxis time, int colour) {
    List<Mark> marks = new ArrayList<>();
    marks.add(time.mark(name, Style.LINE, colour, along(shown.trajectory()), stairs));
    shown
        .rivals()
        .forEach(
            (rival, loop) ->
                marks.add(
                    time.mark(name + ", " + rival, Style.MUTED, colour, along(loop), stairs)));
    return marks;
  }

  /** Its guides, and its band if there are other runs. */
  List<Mark> background(TimeAxis time, int colour) {
    List<Mark> marks = new ArrayList<>(guides.apply(colour));
    marks.addAll(
        Mark.between(
            Shown.BAND,
            time.mark("", Style.LINE, colour, least, stairs),
            time.mark("", Style.LINE, colour, greatest, stairs)));
    return marks;
  }
}
