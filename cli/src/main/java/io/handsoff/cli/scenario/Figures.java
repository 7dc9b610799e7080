package io.handsoff.cli.scenario;

import io.handsoff.cli.plot.Figure;
import io.handsoff.cli.plot.Figure.Curve;
import io.handsoff.cli.plot.Figure.Panel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides what the picture of a plan or a loop shows. */
public final class Figures {
  /** With more inputs than this, they share one panel. */
  private static final int MOST_INPUT_PANELS = 4;

  private static final int MOST_STATE_PANELS = 3;

  /** A state this many times smaller than its panel's largest could not be read there. */
  private static final double SMALLER = 8;

  private final Scenario scenario;
  private final Trajectory shown;
  private final @Nullable Trajectory baseline;

  public Figures(Scenario scenario, Trajectory shown, @Nullable Trajectory baseline) {
    this.scenario = scenario;
    this.shown = shown;
    this.baseline = baseline;
  }

  /** The switching function has a row per step, in units of each input's weight; or no rows. */
  public Figure figure(String subtitle, double[][] switching) {
    List<Panel> panels = new ArrayList<>();
    int inputs = scenario.inputNames().size();
    List<Integer> all = IntStream.range(0, inputs).boxed().toList();
    if (inputs <= MOST_INPUT_PANELS) {
      all.forEach(input -> panels.add(inputPanel(List.of(input))));
    } else {
      panels.add(inputPanel(all));
    }
    if (switching.length > 0) {
      List<Curve> curves = new ArrayList<>();
      for (int i : all) {
        String name = scenario.inputNames().get(i);
        curves.add(new Curve(name, Trajectory.column(switching, i), i, false, false));
      }
      panels.add(new Panel("switching function", curves, "threshold", List.of(-1.0, 1.0)));
    }
    statesBySize().forEach(states -> panels.add(statePanel(states)));

    double period = scenario.period();
    return new Figure(
        String.valueOf(scenario.path().getFileName()),
        subtitle,
        period > 0 ? "time (s)" : "step",
        period > 0 ? period : 1,
        Math.max(shown.inputs().length, baseline == null ? 0 : baseline.inputs().length),
        panels);
  }

  private Panel inputPanel(List<Integer> inputs) {
    double[] min = scenario.problem().inputMin();
    double[] max = scenario.problem().inputMax();
    List<Double> bounds = inputs.stream().flatMap(i -> Stream.of(min[i], max[i])).toList();
    // An input has the same colour in its own panel as in the switching function's.
    List<Curve> curves =
        curves(inputs, inputs.get(0), scenario.inputNames(), Trajectory::inputs, true);
    return new Panel("input", curves, "bounds", bounds);
  }

  private Panel statePanel(List<Integer> states) {
    double[] target = scenario.target();
    List<Double> targets =
        scenario.problem().target().isEmpty()
            ? List.of()
            : states.stream().map(i -> target[i]).toList();
    List<Curve> curves = curves(states, 0, scenario.stateNames(), Trajectory::states, false);
    return new Panel("state", curves, "target", targets);
  }

  private List<Curve> curves(
      List<Integer> columns,
      int firstColour,
      List<String> names,
      Function<Trajectory, double[][]> rows,
      boolean stairs) {
    List<Curve> curves = new ArrayList<>();
    for (Trajectory loop : baseline == null ? List.of(shown) : List.of(shown, baseline)) {
      boolean muted = !curves.isEmpty();
      int colour = firstColour;
      for (int i : columns) {
        String name = names.get(i) + (muted ? ", baseline" : "");
        curves.add(
            new Curve(name, Trajectory.column(rows.apply(loop), i), colour++, stairs, muted));
      }
    }
    return curves;
  }

  /** States have units of their own. Those of like size share a panel. */
  private List<List<Integer>> statesBySize() {
    double[] peaks = new double[scenario.stateNames().size()];
    Arrays.setAll(peaks, i -> Trajectory.peak(Trajectory.column(shown.states(), i)));
    List<Integer> bySize =
        IntStream.range(0, peaks.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -peaks[i]))
            .toList();
    List<List<Integer>> groups = new ArrayList<>();
    double scale = 0;
    for (int state : bySize) {
      boolean tooSmall = peaks[state] > 0 && SMALLER * peaks[state] < scale;
      if (groups.isEmpty() || (tooSmall && groups.size() < MOST_STATE_PANELS)) {
        groups.add(new ArrayList<>());
        scale = peaks[state];
      }
      groups.get(groups.size() - 1).add(state);
    }
    groups.forEach(group -> group.sort(Comparator.naturalOrder()));
    groups.sort(Comparator.comparing(group -> group.get(0)));
    return groups;
  }
}
