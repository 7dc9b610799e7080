package io.handsoff.cli.simulate;

import io.handsoff.cli.format.Csv;
import io.handsoff.cli.picture.Picture;
import io.handsoff.cli.picture.Shown;
import io.handsoff.cli.picture.TimeAxis;
import io.handsoff.cli.picture.TimePlot;
import io.handsoff.cli.plot.Figure.Panel;
import io.handsoff.cli.plot.Figure.Range;
import io.handsoff.cli.plot.Mark;
import io.handsoff.cli.plot.Mark.Style;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.cli.simulate.LoopRecord.Belief;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The loops step by step, as a table and as a picture. */
record LoopCurves(Scenario scenario, LoopRecord ours, Map<String, LoopRecord> rivals) {
  /** With more states or loads than this, a panel shows only the first. */
  private static final int MOST_CURVES = 4;

  Csv table() {
    Csv csv = ours.trajectory().addTo(new Csv(scenario.step(), scenario.period()), "", scenario);
    if (!ours.beliefs().isEmpty()) {
      List<String> states = scenario.stateNames();
      List<String> loads = loadNames();
      csv.add("estimated ", states, rows(Belief::state))
          .add("estimated ", loads, rows(Belief::load))
          .add(
              "spread of ",
              Stream.concat(states.stream(), loads.stream()).toList(),
              rows(Belief::spread));
    }
    rivals.forEach((name, rival) -> rival.trajectory().addTo(csv, name + " ", scenario));
    return csv;
  }

  String subtitle() {
    StringBuilder subtitle = new StringBuilder("Closed loop: " + LoopSummary.cost(scenario, ours));
    rivals.forEach(
        (name, rival) -> subtitle.append("; " + name + ": " + rival.whole().spending().headline()));
    return subtitle.toString();
  }

  Shown shown() {
    Map<String, Trajectory> others = new LinkedHashMap<>();
    rivals.forEach((name, rival) -> others.put(name, rival.trajectory()));
    Aim aim = ours.aim();
    return new Shown(
        ours.trajectory(), aim.state(), aim::trimAt, ours.outside(), ours.coasts(), others);
  }

  /** With sensors, it adds the leading states' errors and the estimated loads. */
  Picture withEstimates(Shown shown) {
    TimePlot plot = new TimePlot(scenario, shown);
    if (!ours.beliefs().isEmpty()) {
      List<Integer> aimed =
          plot.leadingStates().stream()
              .filter(i -> !Double.isNaN(shown.target()[i]))
              .limit(MOST_CURVES)
              .toList();
      if (!aimed.isEmpty()) {
        plot.add(errorPanel(plot.time(), shown, aimed));
      }
      if (!loadNames().isEmpty()) {
        plot.add(loadPanel(plot.time()));
      }
    }
    return plot;
  }

  private Panel errorPanel(TimeAxis time, Shown shown, List<Integer> states) {
    List<Mark> marks = new ArrayList<>();
    for (int state : states) {
      int colour = states.indexOf(state);
      Function<double[][], double[]> error =
          rows ->
              Arrays.stream(Trajectory.column(rows, state))
                  .map(x -> x - shown.target()[state])
                  .toArray();
      marks.add(
          time.mark(
              scenario.stateNames().get(state),
              Style.LINE,
              colour,
              error.apply(shown.trajectory().states()),
              false));
      marks.addAll(band(time, colour, error.apply(rows(Belief::state)), state));
    }
    return scaledToSecondHalf(
        Scenario.label("error, magnified", scenario.stateUnits().get(states.get(0))), marks);
  }

  private Panel loadPanel(TimeAxis time) {
    List<Mark> marks = new ArrayList<>();
    List<String> names = loadNames();
    for (int i = 0; i < Math.min(names.size(), MOST_CURVES); i++) {
      double[] load = Trajectory.column(rows(Belief::load), i);
      marks.add(time.mark(names.get(i), Style.LINE, i, load, false));
      marks.addAll(band(time, i, load, scenario.stateNames().size() + i));
    }
    return scaledToSecondHalf(
        Scenario.label("estimated load", scenario.inputUnits().get(0)), marks);
  }

  /** Two standard deviations either way of an estimate. */
  private List<Mark> band(TimeAxis time, int colour, double[] mean, int index) {
    double[] spread = Trajectory.column(rows(Belief::spread), index);
    double[] lower = new double[mean.length];
    double[] upper = new double[mean.length];
    Arrays.setAll(lower, k -> mean[k] - 2 * spread[k]);
    Arrays.setAll(upper, k -> mean[k] + 2 * spread[k]);
    return Mark.between(
        "estimate \u00B1 2 spreads",
        time.mark("", Style.LINE, colour, lower, false),
        time.mark("", Style.LINE, colour, upper, false));
  }

  /** The approach and the filter's first guess would flatten everything that follows them. */
  private static Panel scaledToSecondHalf(String label, List<Mark> marks) {
    double[] times = marks.get(0).x();
    double half = (times[0] + times[times.length - 1]) / 2;
    var late =
        marks.stream()
            .flatMapToDouble(
                mark ->
                    IntStream.range(0, mark.x().length)
                        .filter(i -> mark.x()[i] >= half)
                        .mapToDouble(i -> mark.y()[i]))
            .summaryStatistics();
    return new Panel(
        Range.around(label, Math.min(0, late.getMin()), Math.max(0, late.getMax())), marks);
  }

  private List<String> loadNames() {
    return ours.beliefs().get(0).load().length == 0
        ? List.of()
        : scenario.inputNames().stream().map(name -> "load on " + name).toList();
  }

  private double[][] rows(Function<Belief, double[]> part) {
    return ours.beliefs().stream().map(part).toArray(double[][]::new);
  }
}
