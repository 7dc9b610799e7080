package io.handsoff.cli.scenario;

import io.handsoff.cli.plot.Figure;
import io.handsoff.cli.plot.Figure.Panel;
import io.handsoff.cli.plot.Figure.Range;
import io.handsoff.cli.plot.Mark;
import io.handsoff.cli.plot.Mark.Style;
import io.handsoff.client.Contact;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decides what the picture of a plan or a loop shows against time. */
public final class Figures {
  /** With more inputs than this, they share one panel. */
  private static final int MOST_INPUT_PANELS = 4;

  private static final int MOST_STATE_PANELS = 3;
  private static final int MOST_LIMIT_PANELS = 3;

  /** A state this many times smaller than its panel's largest could not be read there. */
  private static final double SMALLER = 8;

  private final Scenario scenario;
  private final Shown shown;
  private final List<Limit> limits;
  private final double period;

  public Figures(Scenario scenario, Shown shown) {
    this.scenario = scenario;
    this.shown = shown;
    this.limits = scenario.limits();
    this.period = scenario.period() > 0 ? scenario.period() : 1;
  }

  /**
   * The inputs, the states and the limits.
   *
   * @param switching a row per step, in units of each input's weight; or no rows
   * @param more panels to go below the others
   */
  public Figure figure(double[][] switching, List<Panel> more) {
    List<Panel> panels = new ArrayList<>();
    int inputs = scenario.inputNames().size();
    List<Integer> all = IntStream.range(0, inputs).boxed().toList();
    if (inputs <= MOST_INPUT_PANELS) {
      all.forEach(input -> panels.add(inputPanel(List.of(input))));
    } else {
      panels.add(inputPanel(all));
    }
    if (switching.length > 0) {
      List<Mark> marks = new ArrayList<>();
      all.forEach(
          i -> marks.add(line(scenario.inputNames().get(i), i, Trajectory.column(switching, i))));
      marks.add(Mark.level("threshold", Mark.GREY, -1));
      marks.add(Mark.level("threshold", Mark.GREY, 1));
      panels.add(Panel.of("switching function", marks));
    }
    bySize(shown.trajectory().states()).forEach(states -> panels.add(statePanel(states)));
    mixedLimits().forEach(limit -> panels.add(limitPanel(limit)));
    panels.addAll(more);
    int steps =
        shown.rivals().values().stream()
            .mapToInt(rival -> rival.inputs().length)
            .reduce(Math.max(1, shown.trajectory().inputs().length), Math::max);
    Range time = new Range(scenario.period() > 0 ? "time (s)" : "step", 0, steps * period, false);
    return new Figure(scenario.title(), shown.subtitle(), time, panels);
  }

  /** A line with a value per step. */
  public Mark line(String name, int colour, double[] values) {
    return Mark.sampled(name, Style.LINE, colour, values, period, false);
  }

  /** The same, for comparison. */
  public Mark muted(String name, int colour, double[] values) {
    return Mark.sampled(name, Style.MUTED, colour, values, period, false);
  }

  private Panel inputPanel(List<Integer> inputs) {
    double[] min = scenario.problem().inputMin();
    double[] max = scenario.problem().inputMax();
    // An input has the same colour in its own panel as in the switching function's.
    List<Mark> marks =
        curves(inputs, inputs.get(0), scenario.inputNames(), Trajectory::inputs, true);
    for (int i : inputs) {
      marks.add(Mark.level("bounds", Mark.GREY, min[i]));
      marks.add(Mark.level("bounds", Mark.GREY, max[i]));
    }
    return Panel.of("input", marks);
  }

  private Panel statePanel(List<Integer> states) {
    List<Mark> marks = curves(states, 0, scenario.stateNames(), Trajectory::states, false);
    List<Mark> contacts = new ArrayList<>();
    for (int colour = 0; colour < states.size(); colour++) {
      int state = states.get(colour);
      if (scenario.problem().target().isPresent()) {
        marks.add(Mark.level("target", Mark.GREY, shown.target()[state]));
      }
      for (int index = 0; index < limits.size(); index++) {
        Limit limit = limits.get(index);
        if (limit.isOn(state)) {
          String name = scenario.stateNames().get(state) + " limit";
          marks.add(Mark.level(name, colour, limit.min() / limit.state()[state]));
          marks.add(Mark.level(name, colour, limit.max() / limit.state()[state]));
          contacts.addAll(contacts(index, Trajectory.column(shown.trajectory().states(), state)));
        }
      }
    }
    marks.addAll(contacts);
    return Panel.of("state", marks);
  }

  /** The constraints that no state's panel can show, those that matter first. */
  private List<Integer> mixedLimits() {
    Set<Integer> touched =
        shown.contacts().stream().map(Contact::constraint).collect(Collectors.toSet());
    return IntStream.range(0, limits.size())
        .filter(i -> limits.get(i).hasInput() || limits.get(i).states().length > 1)
        .boxed()
        .sorted(Comparator.comparing(i -> !touched.contains(i)))
        .limit(MOST_LIMIT_PANELS)
        .sorted()
        .toList();
  }

  private Panel limitPanel(int index) {
    Limit limit = limits.get(index);
    double[] values = limit.along(shown.trajectory());
    List<Mark> marks = new ArrayList<>();
    marks.add(Mark.sampled(limit.name(), Style.LINE, 0, values, period, limit.hasInput()));
    shown
        .rivals()
        .forEach(
            (name, rival) ->
                marks.add(
                    Mark.sampled(
                        name, Style.MUTED, 0, limit.along(rival), period, limit.hasInput())));
    marks.add(Mark.level("limit", 0, limit.min()));
    marks.add(Mark.level("limit", 0, limit.max()));
    marks.addAll(contacts(index, values));
    return Panel.of("constraint", marks);
  }

  private List<Mark> contacts(int constraint, double[] values) {
    double[] times = new double[values.length];
    Arrays.setAll(times, k -> k * period);
    return shown.contactMarks(constraint, times, values);
  }

  private List<Mark> curves(
      List<Integer> columns,
      int firstColour,
      List<String> names,
      Function<Trajectory, double[][]> rows,
      boolean stairs) {
    List<Mark> curves = new ArrayList<>();
    shown.forEachLoop(
        (suffix, loop) -> {
          Style style = suffix.isEmpty() ? Style.LINE : Style.MUTED;
          int colour = firstColour;
          for (int i : columns) {
            double[] values = Trajectory.column(rows.apply(loop), i);
            curves.add(
                Mark.sampled(names.get(i) + suffix, style, colour++, values, period, stairs));
          }
        });
    return curves;
  }

  /** Columns have units of their own. Those of like size are grouped, to share a panel. */
  private static List<List<Integer>> bySize(double[][] rows) {
    double[] peaks = new double[rows.length == 0 ? 0 : rows[0].length];
    Arrays.setAll(peaks, i -> Trajectory.peak(Trajectory.column(rows, i)));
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
