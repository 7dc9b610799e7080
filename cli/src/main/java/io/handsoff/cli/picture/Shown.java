package io.handsoff.cli.picture;

import io.handsoff.cli.plot.Mark;
import io.handsoff.cli.plot.Mark.Style;
import io.handsoff.cli.scenario.Coast;
import io.handsoff.cli.scenario.Limit;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Contact;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * What a picture is of. Steps count from the start.
 *
 * @param target the state steered to; NaN where a state is free
 * @param trim the idle input at each step
 * @param contacts the steps at which a constraint shaped a plan, or was broken
 * @param coasts the worst coast of each constraint that has any, by its index
 * @param rivals other loops to compare with, by name
 */
public record Shown(
    Trajectory trajectory,
    double[] target,
    IntFunction<double[]> trim,
    List<Contact> contacts,
    Map<Integer, Coast> coasts,
    Map<String, Trajectory> rivals) {
  /** The legend's name for the band of many runs. */
  static final String BAND = "all runs";

  /** To the end of the longest trajectory or coast. */
  int steps() {
    return Stream.concat(
            Stream.concat(Stream.of(trajectory), rivals.values().stream())
                .map(loop -> loop.inputs().length),
            coasts.values().stream().map(coast -> coast.from() + coast.states().length - 1))
        .reduce(1, Math::max);
  }

  /** Marks where a constraint is broken or is itself reached, on a curve with a point per step. */
  List<Mark> contactMarks(int constraint, Limit limit, double[] x, double[] y) {
    boolean reached = !limit.isWaypoint() && limit.coastSteps() == 0;
    List<Mark> marks = new ArrayList<>();
    for (boolean broken : new boolean[] {false, true}) {
      int[] steps =
          contacts.stream()
              .filter(at -> at.constraint() == constraint && (at.excess() > 0) == broken)
              .mapToInt(Contact::step)
              .filter(step -> step < y.length && (broken || reached))
              .toArray();
      if (steps.length > 0) {
        marks.add(
            Mark.path(
                broken ? "broken" : "contact",
                broken ? Style.CROSSES : Style.DOTS,
                Mark.BLACK,
                Arrays.stream(steps).mapToDouble(k -> x[k]).toArray(),
                Arrays.stream(steps).mapToDouble(k -> y[k]).toArray()));
      }
    }
    return marks;
  }
}
