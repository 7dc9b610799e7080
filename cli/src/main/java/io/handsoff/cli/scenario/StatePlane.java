package io.handsoff.cli.scenario;

import io.handsoff.cli.plot.Figure;
import io.handsoff.cli.plot.Figure.Panel;
import io.handsoff.cli.plot.Figure.Range;
import io.handsoff.cli.plot.Mark;
import io.handsoff.cli.plot.Mark.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** The picture of one state against another, with what the constraints on those two forbid. */
public record StatePlane(int across, int up) {
  private record Point(double x, double y) {}

  public Figure figure(Scenario scenario, Shown shown) {
    double[] x = Trajectory.column(shown.trajectory().states(), across);
    double[] y = Trajectory.column(shown.trajectory().states(), up);
    List<Limit> limits = scenario.limits();
    List<Mark> marks = new ArrayList<>();
    marks.add(Mark.point("start", Style.RINGS, 0, x[0], y[0]));
    if (!Double.isNaN(shown.target()[across] + shown.target()[up])) {
      marks.add(Mark.point("target", Style.RINGS, 2, shown.target()[across], shown.target()[up]));
    }
    List<Integer> inPlane =
        IntStream.range(0, limits.size()).filter(i -> lies(limits.get(i))).boxed().toList();
    inPlane.forEach(i -> marks.addAll(shown.contactMarks(i, x, y)));
    double[][] inputs = shown.trajectory().inputs();
    int[] firing =
        IntStream.range(0, Math.min(inputs.length, x.length))
            .filter(k -> !Trajectory.isIdle(inputs[k], shown.trim().apply(k)))
            .toArray();
    marks.add(Mark.path("input acts", Style.DISCS, 1, at(x, firing), at(y, firing)));
    shown.forEachLoop(
        (suffix, loop) ->
            marks.add(
                Mark.path(
                    "path" + suffix,
                    suffix.isEmpty() ? Style.LINE : Style.MUTED,
                    0,
                    Trajectory.column(loop.states(), across),
                    Trajectory.column(loop.states(), up))));
    Range wide = range(scenario.stateNames().get(across), marks.stream().map(Mark::x).toList());
    Range high = range(scenario.stateNames().get(up), marks.stream().map(Mark::y).toList());
    for (int index : inPlane) {
      Limit limit = limits.get(index);
      double a = limit.state()[across];
      double b = limit.state()[up];
      marks.addAll(beyond(a, b, limit.max(), wide, high));
      marks.addAll(beyond(-a, -b, -limit.min(), wide, high));
    }
    return new Figure(scenario.title(), shown.subtitle(), wide, List.of(new Panel(high, marks)));
  }

  private boolean lies(Limit limit) {
    return !limit.hasInput() && Arrays.stream(limit.states()).allMatch(i -> i == across || i == up);
  }

  /** The part of the view in which a x + b y is above the bound, and its edge. */
  static List<Mark> beyond(double a, double b, double bound, Range wide, Range high) {
    Point[] view = {
      new Point(wide.from(), high.from()),
      new Point(wide.to(), high.from()),
      new Point(wide.to(), high.to()),
      new Point(wide.from(), high.to())
    };
    List<Point> area = new ArrayList<>();
    List<Point> edge = new ArrayList<>();
    for (int i = 0; i < view.length; i++) {
      Point p = view[i];
      Point q = view[(i + 1) % view.length];
      double atP = a * p.x + b * p.y - bound;
      double atQ = a * q.x + b * q.y - bound;
      if (atP > 0) {
        area.add(p);
      }
      if ((atP > 0) != (atQ > 0)) {
        double share = atP / (atP - atQ);
        Point crossing = new Point(p.x + share * (q.x - p.x), p.y + share * (q.y - p.y));
        area.add(crossing);
        edge.add(crossing);
      }
    }
    return area.isEmpty()
        ? List.of()
        : List.of(mark("", Style.DASHED, edge), mark("outside the limits", Style.SHADE, area));
  }

  private static Mark mark(String name, Style style, List<Point> points) {
    return new Mark(
        name,
        style,
        Mark.GREY,
        points.stream().mapToDouble(Point::x).toArray(),
        points.stream().mapToDouble(Point::y).toArray());
  }

  private static Range range(String label, List<double[]> values) {
    DoubleSummaryStatistics all =
        values.stream().flatMapToDouble(Arrays::stream).summaryStatistics();
    return Range.around(label, all.getMin(), all.getMax());
  }

  private static double[] at(double[] values, int[] steps) {
    return Arrays.stream(steps).mapToDouble(k -> values[k]).toArray();
  }
}
