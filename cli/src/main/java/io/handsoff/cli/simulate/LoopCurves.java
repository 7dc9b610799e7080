package io.handsoff.cli.simulate;

import io.handsoff.cli.format.Csv;
import io.handsoff.cli.plot.Figure;
import io.handsoff.cli.plot.Figure.Panel;
import io.handsoff.cli.plot.Figure.Range;
import io.handsoff.cli.plot.Mark;
import io.handsoff.cli.scenario.Figures;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Shown;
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
  /** With more states or loads than this, the picture shows only the first. */
  private static final int MOST_PANELS = 4;

  Csv table() {
    Csv csv = ours.trajectory().addTo(new Csv(scenario.period()), "", scenario);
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

  Shown shown() {
    StringBuilder subtitle = new StringBuilder("Closed loop: " + LoopSummary.cost(scenario, ours));
    Map<String, Trajectory> others = new LinkedHashMap<>();
    rivals.forEach(
        (name, rival) -> {
          subtitle.append("; ").append(name).append(": ").append(LoopSummary.cost(scenario, rival));
          others.put(name, rival.trajectory());
        });
    Aim aim = ours.aim();
    return new Shown(
        subtitle.toString(), ours.trajectory(), aim.state(), aim::trimAt, ours.outside(), others);
  }

  Figure figure(Shown shown) {
    Figures figures = new Figures(scenario, shown);
    List<Panel> panels = new ArrayList<>();
    if (!ours.beliefs().isEmpty()) {
      int states = scenario.stateNames().size();
      for (int i = 0; i < Math.min(states, MOST_PANELS); i++) {
        if (!Double.isNaN(shown.target()[i])) {
          panels.add(errorPanel(figures, shown, i));
        }
      }
      if (!loadNames().isEmpty()) {
        panels.add(loadPanel(figures, states));
      }
    }
    return figures.figure(new double[0][], panels);
  }

  private Panel errorPanel(Figures figures, Shown shown, int state) {
    double target = shown.target()[state];
    String name = scenario.stateNames().get(state);
    Function<double[][], double[]> error =
        rows -> Arrays.stream(Trajectory.column(rows, state)).map(x -> x - target).toArray();
    List<Mark> marks = new ArrayList<>();
    marks.add(figures.line(name, Mark.BLACK, error.apply(shown.trajectory().states())));
    marks.addAll(believed(figures, "its estimate", 0, error.apply(rows(Belief::state)), state));
    shown
        .rivals()
        .forEach((rival, loop) -> marks.add(figures.muted(rival, 1, error.apply(loop.states()))));
    return scaledToSecondHalf("error, magnified", marks);
  }

  private Panel loadPanel(Figures figures, int states) {
    List<Mark> marks = new ArrayList<>();
    List<String> names = loadNames();
    for (int i = 0; i < Math.min(names.size(), MOST_PANELS); i++) {
      double[] load = Trajectory.column(rows(Belief::load), i);
      marks.addAll(believed(figures, names.get(i), i, load, states + i));
    }
    return scaledToSecondHalf("estimated load", marks);
  }

  /** An estimate, in a band of two standard deviations either way. */
  private List<Mark> believed(Figures figures, String name, int colour, double[] mean, int index) {
    double[] spread = Trajectory.column(rows(Belief::spread), index);
    double[] lower = new double[mean.length];
    double[] upper = new double[mean.length];
    Arrays.setAll(lower, k -> mean[k] - 2 * spread[k]);
    Arrays.setAll(upper, k -> mean[k] + 2 * spread[k]);
    return List.of(
        figures.line(name, colour, mean),
        Mark.between(
            "\u00B1 2 spreads", figures.line("", colour, lower), figures.line("", colour, upper)));
  }

  /** The approach and the filter's first guess would flatten everything that follows them. */
  private static Panel scaledToSecondHalf(String label, List<Mark> marks) {
    double half = Trajectory.peak(marks.get(0).x()) / 2;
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
