package io.handsoff.cli.picture;

import io.handsoff.cli.plot.Figure;
import io.handsoff.cli.plot.Figure.Panel;
import io.handsoff.cli.plot.Figure.Span;
import io.handsoff.cli.plot.Mark;
import io.handsoff.cli.plot.Mark.Style;
import io.handsoff.cli.scenario.Actuator;
import io.handsoff.cli.scenario.Limit;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Contact;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The picture against time: which curves it shows, and which of them share a panel. */
public final class TimePlot implements Picture {
  // With more panels than these, none can be read on a screen.
  private static final int MOST_INPUT_PANELS = 2;
  private static final int MOST_STATE_PANELS = 3;
  private static final int MOST_LIMIT_PANELS = 2;
  private static final int MOST_LIMITS_IN_A_PANEL = 4;

  /** A curve this many times smaller than its panel's largest could not be read there. */
  private static final double SMALLER = 8;

  private final Scenario scenario;
  private final Shown shown;
  private final TimeAxis time;
  private final List<Curve> actuators;
  private final List<Curve> states;
  private final List<Curve> prices;
  private final List<List<Curve>> limitPanels;
  private final List<Panel> switching = new ArrayList<>();
  private final List<Panel> more = new ArrayList<>();

  public TimePlot(Scenario scenario, Shown shown) {
    this.scenario = scenario;
    this.shown = shown;
    this.time = TimeAxis.of(scenario, shown.steps());
    Curves curves = new Curves(scenario, shown, time);
    this.actuators = scenario.actuators().stream().map(curves::of).toList();
    this.states = IntStream.range(0, shown.target().length).mapToObj(curves::ofState).toList();
    this.prices =
        scenario.actuators().stream()
            .map(curves::priceOf)
            .filter(price -> Arrays.stream(price.along(shown.trajectory())).distinct().count() > 1)
            .toList();
    this.limitPanels = limitPanels(curves);
  }

  public TimeAxis time() {
    return time;
  }

  /** The states that share the first state's panel, such as the positions. */
  public List<Integer> leadingStates() {
    return alike(states, MOST_STATE_PANELS).get(0).stream().map(states::indexOf).toList();
  }

  /** Adds a panel below the others. */
  public void add(Panel panel) {
    more.add(panel);
  }

  /**
   * Adds the switching function of each lone input, and the size of each group's primer vector.
   *
   * @param rows a row per step, in units of each input's weight; or no rows
   */
  public TimePlot withSwitching(double[][] rows) {
    List<Mark> marks = new ArrayList<>();
    for (Actuator actuator : scenario.actuators()) {
      double[] values = Arrays.stream(rows).mapToDouble(actuator::level).toArray();
      marks.add(time.mark(Curves.name(actuator), Style.LINE, marks.size(), values, false));
    }
    boolean allGroups = scenario.actuators().stream().allMatch(Actuator::isGroup);
    for (double level : allGroups ? new double[] {1} : new double[] {-1, 1}) {
      double[] ends = {time.at(0), time.at(time.steps())};
      marks.add(new Mark("threshold", Style.BOUND, Mark.GREY, ends, new double[] {level, level}));
    }
    if (rows.length > 0) {
      switching.add(Panel.of(allGroups ? "primer vector's size" : "switching function", marks));
    }
    return this;
  }

  @Override
  public void include(Trajectory run) {
    Stream.concat(Stream.of(actuators, states), limitPanels.stream())
        .flatMap(List::stream)
        .forEach(curve -> curve.include(run));
  }

  @Override
  public Figure figure(String subtitle) {
    List<Panel> panels = new ArrayList<>();
    boolean apart = more.isEmpty() && actuators.size() <= MOST_INPUT_PANELS;
    for (List<Curve> curves :
        apart
            ? actuators.stream().map(List::of).toList()
            : alike(actuators, more.isEmpty() ? MOST_INPUT_PANELS : 1)) {
      // An input has the same colour in its own panel as in the switching function's.
      panels.add(panel("input", curves, actuators));
    }
    if (!prices.isEmpty()) {
      panels.add(panel("price", prices, prices));
    }
    panels.addAll(switching);
    alike(states, more.isEmpty() ? MOST_STATE_PANELS : MOST_STATE_PANELS - 1)
        .forEach(curves -> panels.add(panel("state", curves, curves)));
    limitPanels.forEach(curves -> panels.add(panel("constraint", curves, curves)));
    panels.addAll(more);
    List<Span> spans =
        Stretch.of(scenario, time.steps()).stream()
            .map(at -> new Span(at.name(), at.colour(), time.at(at.first()), time.at(at.end())))
            .toList();
    return new Figure(scenario.title(), subtitle, time.range(), panels, spans);
  }

  private Panel panel(String kind, List<Curve> curves, List<Curve> inColourOrder) {
    List<Mark> marks = new ArrayList<>();
    curves.forEach(curve -> marks.addAll(curve.lines(shown, time, inColourOrder.indexOf(curve))));
    curves.forEach(curve -> marks.addAll(curve.background(time, inColourOrder.indexOf(curve))));
    String units =
        curves.stream()
            .map(Curve::unit)
            .filter(unit -> !unit.isEmpty())
            .distinct()
            .collect(Collectors.joining(", "));
    return Panel.of(Scenario.label(kind, units), marks);
  }

  /**
   * The constraints that no state's panel can show, those that matter first. Those with the same
   * bounds, such as the walls of a corridor, share a panel.
   */
  private List<List<Curve>> limitPanels(Curves curves) {
    List<Limit> limits = scenario.limits();
    Set<Integer> touched =
        shown.contacts().stream().map(Contact::constraint).collect(Collectors.toSet());
    Map<String, List<Integer>> byName = new LinkedHashMap<>();
    IntStream.range(0, limits.size())
        .filter(i -> limits.get(i).onlyState().isEmpty())
        .forEach(
            i -> byName.computeIfAbsent(limits.get(i).name(), any -> new ArrayList<>()).add(i));
    Map<List<Object>, List<List<Integer>>> byBounds = new LinkedHashMap<>();
    byName.values().stream()
        .sorted(Comparator.comparing(named -> Collections.disjoint(named, touched)))
        .forEach(
            named -> {
              Limit limit = limits.get(named.get(0));
              List<Object> kind = List.of(limit.min() + 0.0, limit.max() + 0.0, limit.hasInput());
              byBounds.computeIfAbsent(kind, any -> new ArrayList<>()).add(named);
            });
    return byBounds.values().stream()
        .limit(MOST_LIMIT_PANELS)
        .map(panel -> panel.stream().limit(MOST_LIMITS_IN_A_PANEL).map(curves::ofLimits).toList())
        .toList();
  }

  /** Curves of one unit share a panel. Where the units do not settle it, those of like size do. */
  private List<List<Curve>> alike(List<Curve> curves, int most) {
    Collection<List<Curve>> byUnit =
        curves.stream()
            .collect(Collectors.groupingBy(Curve::unit, LinkedHashMap::new, Collectors.toList()))
            .values();
    if (byUnit.size() <= most && curves.stream().noneMatch(curve -> curve.unit().isEmpty())) {
      return List.copyOf(byUnit);
    }
    Map<Curve, Double> peaks = new LinkedHashMap<>();
    curves.forEach(curve -> peaks.put(curve, Trajectory.peak(curve.along(shown.trajectory()))));
    List<List<Curve>> panels = new ArrayList<>();
    double scale = 0;
    for (var entry :
        peaks.entrySet().stream()
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .toList()) {
      boolean tooSmall = entry.getValue() > 0 && SMALLER * entry.getValue() < scale;
      if (panels.isEmpty() || (tooSmall && panels.size() < most)) {
        panels.add(new ArrayList<>());
        scale = entry.getValue();
      }
      panels.get(panels.size() - 1).add(entry.getKey());
    }
    panels.forEach(panel -> panel.sort(Comparator.comparing(curves::indexOf)));
    panels.sort(Comparator.comparing(panel -> curves.indexOf(panel.get(0))));
    return panels;
  }
}
