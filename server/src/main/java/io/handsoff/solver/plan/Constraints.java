package io.handsoff.solver.plan;

import static io.handsoff.solver.numerics.Tolerances.FAINT;
import static io.handsoff.solver.numerics.Tolerances.NINE_DIGITS;

import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Limits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A problem's constraints and change limits, checked, as one-sided inequalities. */
public record Constraints(List<Inequality> inequalities, List<Constraint> given) {

  private static final int LONGEST_NAME = 60;
  private static final double[] NONE = {};

  /** Checks the constraints of a problem whose plant has been checked. */
  public static Constraints of(List<Constraint> given, CheckedPlant plant, Limits limits) {
    Fields.requireAtMost("problem.constraints", given.size(), limits.constraints(), "constraints");
    List<Inequality> all = new ArrayList<>();
    for (int c = 0; c < given.size(); c++) {
      Constraint constraint = given.get(c);
      check(constraint, "problem.constraints[" + c + "]", plant);
      for (int side = 1; side >= -1; side -= 2) {
        double bound =
            side
                * (side > 0 ? constraint.max() : constraint.min())
                    .orElse(side * Double.POSITIVE_INFINITY);
        if (bound < Double.POSITIVE_INFINITY) {
          all.add(
              new Inequality(
                  all.size(),
                  c,
                  side,
                  signed(side, constraint.state()),
                  signed(side, constraint.input()),
                  NONE,
                  bound,
                  constraint.penalty().orElse(Double.POSITIVE_INFINITY)));
        }
      }
    }
    double[] changeMax = plant.actuators().changeMax();
    for (int i = 0; i < changeMax.length; i++) {
      for (int side = 1; side >= -1 && changeMax[i] < Double.POSITIVE_INFINITY; side -= 2) {
        double[] axis = new double[changeMax.length];
        axis[i] = side;
        all.add(
            new Inequality(
                all.size(),
                -1,
                side,
                NONE,
                axis,
                Vectors.scaled(-1, axis),
                changeMax[i],
                Double.POSITIVE_INFINITY));
      }
    }
    return new Constraints(List.copyOf(all), given);
  }

  private static double[] signed(int side, double[] row) {
    return Vectors.maxAbs(row) == 0 ? NONE : Vectors.scaled(side, row);
  }

  private static void check(Constraint constraint, String field, CheckedPlant plant) {
    if (constraint.state().length > 0) {
      Fields.requireVector(field + ".state", constraint.state(), plant.states(), "state");
    }
    if (constraint.input().length > 0) {
      Fields.requireVector(field + ".input", constraint.input(), plant.inputs(), "input");
    }
    double size = Math.max(Vectors.maxAbs(constraint.state()), Vectors.maxAbs(constraint.input()));
    if (size == 0) {
      throw Fields.refusal(field, "limits nothing: give state or input an entry that is not zero");
    }
    if (size < FAINT || size > 1 / FAINT) {
      throw Fields.refusal(
          field, "has entries of size %s: scale it to between 1e-100 and 1e100", size);
    }
    if (constraint.min().isEmpty() && constraint.max().isEmpty()) {
      throw Fields.refusal(field, "has no bound: give min, max or both");
    }
    double min = constraint.min().orElse(Double.NEGATIVE_INFINITY);
    double max = constraint.max().orElse(Double.POSITIVE_INFINITY);
    if (!(min <= max && min < Double.POSITIVE_INFINITY && max > Double.NEGATIVE_INFINITY)) {
      throw Fields.refusal(
          field,
          "has a min of %s and a max of %s: give numbers, with min no greater than max",
          min,
          max);
    }
    double penalty = constraint.penalty().orElse(1);
    if (!(penalty > 0 && Double.isFinite(penalty))) {
      throw Fields.refusal(
          field + ".penalty",
          "is %s: give a positive price, or leave it unset for a hard constraint",
          penalty);
    }
  }

  public boolean isEmpty() {
    return inequalities.isEmpty();
  }

  /** One more than the largest id of an inequality. */
  public int ids() {
    return isEmpty() ? 0 : inequalities.get(inequalities.size() - 1).id() + 1;
  }

  /** The change limits alone. */
  public Constraints changeLimits() {
    return new Constraints(inequalities.stream().filter(Inequality::limitsChange).toList(), given);
  }

  /**
   * The first constraint that a setpoint does not keep.
   *
   * @param held whether the trim is applied there, so that constraints on inputs count too
   */
  public @Nullable Inequality brokenBy(Setpoint setpoint, boolean held) {
    for (Inequality each : inequalities) {
      double rounding =
          NINE_DIGITS * each.terms(setpoint.state(), setpoint.trim())
              + 16
                  * Vectors.EPSILON
                  * Vectors.sumAbs(each.state())
                  * Vectors.maxAbs(setpoint.state());
      if ((held || each.input().length == 0) && !(each.room(setpoint, false) >= -rounding)) {
        return each;
      }
    }
    return null;
  }

  /** Refuses a target that lies outside a constraint. */
  public void requireKept(Setpoint target, boolean held) {
    Inequality broken = brokenBy(target, held);
    if (broken != null) {
      throw Fields.refusal(
          "problem.constraints[" + broken.constraint() + "]",
          "has a %s of %s, and the target is at %s: move the target inside, or loosen the constraint",
          broken.side() > 0 ? "max" : "min",
          broken.side() * broken.bound() + 0.0,
          Fields.show(
              broken.side() * broken.value(target.state(), target.trim(), target.trim()), 12));
    }
  }

  /** A constraint, for a person. Its name stays one line of text. */
  public String describe(int constraint) {
    String name =
        given
            .get(constraint)
            .name()
            .codePoints()
            .limit(LONGEST_NAME)
            .map(c -> Character.isISOControl(c) ? ' ' : c)
            .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
            .toString();
    return "constraints[" + constraint + "]" + (name.isEmpty() ? "" : " (" + name + ")");
  }

  public long bytes() {
    long bytes = 0;
    for (Inequality each : inequalities) {
      bytes += 256 + 16L * (each.state().length + each.input().length + each.before().length);
    }
    return bytes + given.stream().mapToLong(each -> 2L * each.name().length()).sum();
  }
}
