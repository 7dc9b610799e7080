package io.handsoff.cli.scenario;

import io.handsoff.cli.plot.Mark;
import io.handsoff.client.Contact;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/**
 * What a picture is of.
 *
 * @param target the state steered to; NaN where a state is free
 * @param trim the idle input at each step
 * @param contacts the steps at which a constraint shaped a plan, or was broken
 * @param rivals other loops to compare with, by name
 */
public record Shown(
    String subtitle,
    Trajectory trajectory,
    double[] target,
    IntFunction<double[]> trim,
    List<Contact> contacts,
    Map<String, Trajectory> rivals) {
  /** Gives the trajectory and then each rival's, with what the legend adds to their names. */
  void forEachLoop(BiConsumer<String, Trajectory> action) {
    action.accept("", trajectory);
    rivals.forEach((name, rival) -> action.accept(", " + name, rival));
  }

  /** Marks the contacts of one constraint, on a curve that has a point per step. */
  List<Mark> contactMarks(int constraint, double[] x, double[] y) {
    List<Mark> marks = new ArrayList<>();
    for (boolean broken : new boolean[] {false, true}) {
      int[] steps =
          contacts.stream()
              .filter(at -> at.constraint() == constraint && (at.excess() > 0) == broken)
              .mapToInt(Contact::step)
              .filter(step -> step < y.length)
              .toArray();
      if (steps.length > 0) {
        marks.add(
            Mark.path(
                broken ? "broken" : "contact",
                broken ? Mark.Style.CROSSES : Mark.Style.DOTS,
                Mark.BLACK,
                Arrays.stream(steps).mapToDouble(k -> x[k]).toArray(),
                Arrays.stream(steps).mapToDouble(k -> y[k]).toArray()));
      }
    }
    return marks;
  }
}
