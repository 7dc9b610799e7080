package io.handsoff.cli.files;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import io.handsoff.client.Constraint;
import io.handsoff.client.Plant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** Gathers the request's constraints, in the order in which its methods are called. */
final class ConstraintKeys {
  private final Values values;
  private final Section top;
  private final Plant plant;
  private final Clock clock;
  private final List<Constraint> constraints = new ArrayList<>();

  /** Of all constraints and the terms of their norms. */
  private long rows;

  ConstraintKeys(Values values, Section top, Plant plant, Clock clock) {
    this.values = values;
    this.top = top;
    this.plant = plant;
    this.clock = clock;
  }

  static double[][] identity(int size) {
    double[][] rows = new double[size][size];
    for (int i = 0; i < size; i++) {
      rows[i][i] = 1;
    }
    return rows;
  }

  List<Constraint> constraints() {
    return constraints;
  }

  /** The items of {@code constraints}. */
  void addList() throws ProblemFileException {
    for (Value item : values.items(top, "constraints", "{state: [1, -1], max: 2}")) {
      Section keys = values.section(item);
      RegionKeys region = new RegionKeys(values, keys, plant);
      Constraint constraint =
          region
              .read()
              .withPenalty(values.limit(keys, "penalty", POSITIVE_INFINITY))
              .withMargin(values.number(keys, "margin").orElse(0))
              .withCoastSteps(values.steps(keys, "coastSteps", 0))
              .withName(values.name(keys, ""));
      add(
          clock.span(keys).map(constraint::during).orElse(constraint),
          item.place(),
          field -> item.place().key() + region.keyOf(Clock.keyOf(keys, field)));
    }
  }

  /**
   * One constraint for each state or output that has a minimum or a maximum.
   *
   * @param each "state" or "output", with which the keys begin
   * @param weights of each on the states
   */
  void addBox(String each, double[][] weights, List<String> names) throws ProblemFileException {
    double[] min = values.each(top, each + "Min", names.size(), each);
    double[] max = values.each(top, each + "Max", names.size(), each);
    double[] penalty = values.each(top, each + "Penalty", names.size(), each);
    double[] margin = values.each(top, each + "Margin", names.size(), each);
    if (min.length + max.length == 0) {
      String remedy = "belongs to no limit; give %sMin or %sMax too".formatted(each, each);
      top.forbid(remedy, each + "Penalty", each + "Margin");
    }
    for (int i = 0; i < names.size(); i++) {
      double low = min.length == 0 ? NEGATIVE_INFINITY : min[i];
      double high = max.length == 0 ? POSITIVE_INFINITY : max[i];
      if (low == NEGATIVE_INFINITY && high == POSITIVE_INFINITY) {
        continue;
      }
      String index = "[" + i + "]";
      add(
          Constraint.onState(weights[i])
              .withMin(low)
              .withMax(high)
              .withPenalty(penalty.length == 0 ? POSITIVE_INFINITY : penalty[i])
              .withMargin(margin.length == 0 ? 0 : margin[i])
              .withName(names.get(i)),
          top.place(),
          field -> each + boxKey(field, high == POSITIVE_INFINITY) + index);
    }
  }

  private static String boxKey(String field, boolean onlyMin) {
    return switch (field) {
      case ".min" -> "Min";
      case ".max" -> "Max";
      case ".penalty" -> "Penalty";
      case ".margin" -> "Margin";
      default -> onlyMin ? "Min" : "Max";
    };
  }

  /** An equality for each state that a waypoint fixes. All of one waypoint have the same name. */
  void addWaypoints(long start, long arrival) throws ProblemFileException {
    int number = 0;
    for (Value item : values.items(top, "waypoints", "{time: 600, state: [250, free]}")) {
      Section keys = values.section(item);
      keys.requireOneOf("step", "time");
      Value time = keys.optional("time");
      Value when = time == null ? keys.required("step", "give it, or time in seconds") : time;
      long step = time == null ? clock.step(when) : clock.lastStepBy(time, "step");
      if (step <= start || step > arrival) {
        String idle = step <= start ? "is not after the start" : "is after the arrival";
        values.warn(when.place(), idle + ", so the plan ignores this waypoint");
      }
      Value value = keys.required("state", "give the state to pass, with free for any");
      double[] state = values.vectorWithFree(value, plant.stateCount(), "state");
      if (Arrays.stream(state).allMatch(Double::isNaN)) {
        throw value.refuse("every state is free; give a number for at least one");
      }
      String name = values.name(keys, "waypoint " + ++number);
      double penalty = values.limit(keys, "penalty", POSITIVE_INFINITY);
      for (Constraint equality : Constraint.waypoint(step, state)) {
        add(
            equality.withName(name).withPenalty(penalty),
            item.place(),
            field ->
                field.startsWith(".steps")
                    ? when.place().key()
                    : item.place().key()
                        + (field.matches("\\.(?:penalty|name)") ? field : ".state"));
      }
    }
  }

  private void add(Constraint constraint, Place place, UnaryOperator<String> origin)
      throws ProblemFileException {
    rows += 1 + constraint.norm().size();
    Size.checkNumbers(rows, plant.stateCount() + plant.inputCount(), place);
    constraints.add(constraint);
    values.sources().addItem("constraints", origin);
  }
}
