package io.handsoff.cli.picture;

import io.handsoff.cli.plot.Mark;
import io.handsoff.cli.plot.Mark.Style;
import io.handsoff.cli.scenario.Actuator;
import io.handsoff.cli.scenario.Coast;
import io.handsoff.cli.scenario.Limit;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the curves of a problem's actuators, states and constraints. */
record Curves(Scenario scenario, Shown shown, TimeAxis time) {
  private static final double[] NO_INPUT = {};

  /** A group is drawn by its size. */
  static String name(Actuator actuator) {
    return actuator.isGroup() ? "|" + actuator.name() + "|" : actuator.name();
  }

  Curve of(Actuator actuator) {
    return new Curve(
        name(actuator),
        actuator.unit(),
        true,
        loop -> Arrays.stream(loop.inputs()).mapToDouble(actuator::level).toArray(),
        colour ->
            List.of(
                bound(k -> actuator.of(scenario.at(k).inputMax())),
                bound(
                    k ->
                        actuator.isGroup() ? Double.NaN : actuator.of(scenario.at(k).inputMin()))));
  }

  private Mark bound(IntToDoubleFunction atStep) {
    return time.mark("bounds", Style.BOUND, Mark.GREY, perStep(time.steps(), atStep), true);
  }

  Curve priceOf(Actuator actuator) {
    double[] prices = perStep(time.steps(), k -> actuator.of(scenario.at(k).inputWeights()));
    return new Curve(name(actuator), "", true, loop -> prices, colour -> List.of());
  }

  Curve ofState(int state) {
    String name = scenario.stateNames().get(state);
    Function<Trajectory, double[]> values = loop -> Trajectory.column(loop.states(), state);
    List<Integer> limits =
        IntStream.range(0, scenario.limits().size())
            .filter(i -> limit(i).onlyState().orElse(-1) == state)
            .boxed()
            .toList();
    return new Curve(
        name,
        scenario.stateUnits().get(state),
        false,
        values,
        colour -> {
          List<Mark> marks = new ArrayList<>();
          if (scenario.problem().target().isPresent()) {
            double[] target = perStep(time.steps() + 1, k -> shown.target()[state]);
            marks.add(time.mark("target", Style.BOUND, Mark.GREY, target, false));
          }
          marks.addAll(
              guides(
                  limits,
                  name + " limit",
                  colour,
                  values.apply(shown.trajectory()),
                  limit -> limit.linear().onState(state)));
          return marks;
        });
  }

  /** Constraints of one name, each at the steps at which it holds. */
  Curve ofLimits(List<Integer> limits) {
    Limit first = limit(limits.get(0));
    boolean stairs = limits.stream().anyMatch(i -> limit(i).hasInput());
    Function<Trajectory, double[]> values =
        loop ->
            perStep(
                Math.min(loop.states().length, stairs ? loop.inputs().length : Integer.MAX_VALUE),
                k ->
                    limits.stream()
                        .map(this::limit)
                        .filter(limit -> limit.holdsAt(k))
                        .mapToDouble(
                            limit ->
                                limit.value(loop.states()[k], stairs ? loop.inputs()[k] : NO_INPUT))
                        .max()
                        .orElse(Double.NaN));
    return new Curve(
        first.name(),
        unitOf(first),
        stairs,
        values,
        colour -> guides(limits, "limit", Mark.GREY, values.apply(shown.trajectory()), limit -> 1));
  }

  /** That of its states, where they all have the same and it has no inputs. */
  private String unitOf(Limit limit) {
    List<String> units =
        IntStream.range(0, scenario.stateNames().size())
            .filter(
                i ->
                    Stream.concat(Stream.of(limit.linear()), limit.norm().stream())
                        .anyMatch(term -> term.onState(i) != 0))
            .mapToObj(scenario.stateUnits()::get)
            .distinct()
            .toList();
    return units.size() == 1 && !limit.hasInput() ? units.get(0) : "";
  }

  /**
   * The contacts, waypoints and worst coasts of some limits, and their tightest bounds at each
   * step.
   *
   * @param factor that which takes the curve's value to a limit's
   */
  private List<Mark> guides(
      List<Integer> limits,
      String name,
      int colour,
      double[] curve,
      ToDoubleFunction<Limit> factor) {
    double[] lower = perStep(time.steps() + 1, k -> Double.NEGATIVE_INFINITY);
    double[] upper = perStep(time.steps() + 1, k -> Double.POSITIVE_INFINITY);
    double[] times = perStep(curve.length, time::at);
    List<Mark> marks = new ArrayList<>();
    for (int index : limits) {
      Limit limit = limit(index);
      double scale = factor.applyAsDouble(limit);
      Coast coast = shown.coasts().get(index);
      for (int k = 0; k < lower.length; k++) {
        boolean coasting =
            coast != null && k >= coast.from() && k - coast.from() < coast.states().length;
        if (limit.isWaypoint() && limit.holdsAt(k)) {
          marks.add(
              Mark.point("waypoint", Style.DIAMONDS, Mark.BLACK, time.at(k), limit.max() / scale));
        } else if (coasting || limit.holdsAt(k)) {
          lower[k] = Math.max(lower[k], (scale > 0 ? limit.min() : limit.max()) / scale);
          upper[k] = Math.min(upper[k], (scale > 0 ? limit.max() : limit.min()) / scale);
        }
      }
      if (coast != null) {
        double[] values =
            Arrays.stream(coast.states())
                .mapToDouble(x -> limit.value(x, NO_INPUT) / scale)
                .toArray();
        marks.add(time.from(coast.from()).mark("worst coast", Style.LINE, 3, values, false));
      }
      marks.addAll(shown.contactMarks(index, limit, times, curve));
    }
    marks.add(time.mark(name, Style.BOUND, colour, lower, true));
    marks.add(time.mark(name, Style.BOUND, colour, upper, true));
    return marks;
  }

  private Limit limit(int index) {
    return scenario.limits().get(index);
  }

  private static double[] perStep(int steps, IntToDoubleFunction value) {
    return IntStream.range(0, steps).mapToDouble(value).toArray();
  }
}
