package io.handsoff.cli.picture;

import io.handsoff.cli.picture.Polygon.Point;
import io.handsoff.cli.plot.Figure;
import io.handsoff.cli.plot.Figure.Panel;
import io.handsoff.cli.plot.Figure.Range;
import io.handsoff.cli.plot.Mark;
import io.handsoff.cli.plot.Mark.Style;
import io.handsoff.cli.scenario.Limit;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The picture of one state against another, with what the constraints on those two forbid. */
public final class StatePlane implements Picture {
  /** The band of many runs is made of at most so many pieces, each for some steps in a row. */
  private static final int MOST_PIECES = 400;

  private final Scenario scenario;
  private final Shown shown;
  private final int across;
  private final int up;
  private final double[] x;
  private final double[] y;
  private final Map<Integer, Polygon> band = new TreeMap<>();

  public StatePlane(Scenario scenario, Shown shown, int across, int up) {
    this.scenario = scenario;
    this.shown = shown;
    this.across = across;
    this.up = up;
    this.x = Trajectory.column(shown.trajectory().states(), across);
    this.y = Trajectory.column(shown.trajectory().states(), up);
  }

  @Override
  public void include(Trajectory run) {
    double[][] states = run.states();
    int stride = x.length / MOST_PIECES + 1;
    for (int first = 0; first < states.length; first += stride) {
      List<Point> points =
          new ArrayList<>(band.getOrDefault(first, new Polygon(List.of())).corners());
      for (int k = first; k <= first + stride && k < states.length; k++) {
        points.add(new Point(states[k][across], states[k][up]));
      }
      band.put(first, Polygon.hull(points));
    }
  }

  @Override
  public Figure figure(String subtitle) {
    Map<Integer, Region> regions = new TreeMap<>();
    List<Limit> limits = scenario.limits();
    for (int i = 0; i < limits.size(); i++) {
      int index = i;
      Region.of(limits.get(i), across, up, shown.target().length)
          .ifPresent(region -> regions.put(index, region));
    }
    List<Mark> marks = new ArrayList<>(places());
    regions.keySet().forEach(i -> marks.addAll(shown.contactMarks(i, limits.get(i), x, y)));
    marks.addAll(paths());
    List<Mark> runs = band.values().stream().map(piece -> piece.shaded(Shown.BAND, 0)).toList();
    List<Mark> seen = Stream.concat(marks.stream(), runs.stream()).toList();
    Range wide = range(across, seen.stream().map(Mark::x));
    Range high = range(up, seen.stream().map(Mark::y));
    marks.addAll(edges(regions, Polygon.box(wide, high)));
    marks.addAll(runs);
    return new Figure(scenario.title(), subtitle, wide, List.of(new Panel(high, marks)));
  }

  private List<Mark> places() {
    List<Mark> marks = new ArrayList<>();
    marks.add(Mark.point("start", Style.RINGS, 0, x[0], y[0]));
    if (!Double.isNaN(shown.target()[across] + shown.target()[up])) {
      marks.add(Mark.point("target", Style.RINGS, 2, shown.target()[across], shown.target()[up]));
    }
    for (Limit limit : scenario.limits()) {
      if (limit.isWaypoint()
          && (limit.linear().onState(across) != 0 || limit.linear().onState(up) != 0)) {
        marks.add(atSteps("waypoint", Style.DIAMONDS, Mark.BLACK, limit::holdsAt));
      }
    }
    return marks;
  }

  private List<Mark> paths() {
    List<Mark> marks = new ArrayList<>();
    double[][] inputs = shown.trajectory().inputs();
    marks.add(
        atSteps(
            "input acts",
            Style.DISCS,
            1,
            k -> k < inputs.length && !Trajectory.isIdle(inputs[k], shown.trim().apply(k))));
    marks.add(Mark.path("path", Style.LINE, 0, x, y));
    shown
        .coasts()
        .values()
        .forEach(coast -> marks.add(path("worst coast", Style.LINE, 3, coast.states())));
    shown
        .rivals()
        .forEach((name, loop) -> marks.add(path("path, " + name, Style.MUTED, 0, loop.states())));
    for (Stretch phase : Stretch.of(scenario, x.length - 1)) {
      marks.add(
          atSteps(
              phase.name(),
              Style.HIGHLIGHT,
              phase.colour(),
              k -> k >= phase.first() && k <= phase.end()));
    }
    return marks;
  }

  /**
   * What is forbidden at every step is shaded. A limit that holds for a while is drawn only around
   * the path of that while, since the rest of the path may cross it.
   */
  private List<Mark> edges(Map<Integer, Region> regions, Polygon view) {
    List<Mark> marks = new ArrayList<>();
    Polygon always = view;
    Map<BitSet, List<Integer>> forAWhile = new LinkedHashMap<>();
    for (var entry : regions.entrySet()) {
      Limit limit = scenario.limits().get(entry.getKey());
      BitSet holds = new BitSet();
      IntStream.range(1, x.length).filter(limit::holdsAt).forEach(holds::set);
      if (holds.cardinality() == x.length - 1) {
        always = entry.getValue().within(always);
      } else if (!limit.isWaypoint() && !holds.isEmpty()) {
        forAWhile.computeIfAbsent(holds, any -> new ArrayList<>()).add(entry.getKey());
      }
    }
    if (!always.equals(view)) {
      marks.add(always.outline("", view));
      marks.add(view.shadedAround(always, "outside the limits"));
    }
    forAWhile.forEach(
        (holds, indexes) -> {
          Polygon box = around(holds, view);
          Polygon allowed = box;
          for (int index : indexes) {
            allowed = Objects.requireNonNull(regions.get(index)).within(allowed);
          }
          marks.add(allowed.outline(scenario.limits().get(indexes.get(0)).name(), box));
        });
    return marks;
  }

  /** A box about the path of some steps, with the shape of the view. */
  private Polygon around(BitSet steps, Polygon view) {
    DoubleSummaryStatistics xs = steps.stream().mapToDouble(k -> x[k]).summaryStatistics();
    DoubleSummaryStatistics ys = steps.stream().mapToDouble(k -> y[k]).summaryStatistics();
    double width = view.corners().get(2).x() - view.corners().get(0).x();
    double height = view.corners().get(2).y() - view.corners().get(0).y();
    double share =
        Math.max(
            0.05,
            Math.max((xs.getMax() - xs.getMin()) / width, (ys.getMax() - ys.getMin()) / height));
    return Polygon.box(
        new Range("", xs.getMin() - share * width, xs.getMax() + share * width, false),
        new Range("", ys.getMin() - share * height, ys.getMax() + share * height, false));
  }

  private Mark path(String name, Style style, int colour, double[][] states) {
    return Mark.path(
        name, style, colour, Trajectory.column(states, across), Trajectory.column(states, up));
  }

  private Mark atSteps(String name, Style style, int colour, IntPredicate which) {
    double[][] states = shown.trajectory().states();
    return path(
        name,
        style,
        colour,
        IntStream.range(0, x.length)
            .filter(which)
            .mapToObj(k -> states[k])
            .toArray(double[][]::new));
  }

  private Range range(int state, Stream<double[]> values) {
    DoubleSummaryStatistics all = values.flatMapToDouble(Arrays::stream).summaryStatistics();
    String label =
        Scenario.label(scenario.stateNames().get(state), scenario.stateUnits().get(state));
    return Range.around(label, all.getMin(), all.getMax());
  }
}
