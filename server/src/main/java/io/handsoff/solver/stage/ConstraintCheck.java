package io.handsoff.solver.stage;

import static io.handsoff.solver.numerics.Tolerances.FAINT;
import static io.handsoff.solver.numerics.Tolerances.LARGEST_FACTOR;

import io.handsoff.solver.dynamics.Coverage;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Term;
import java.util.Arrays;

/** Checks one constraint of a request. */
final class ConstraintCheck {

  private ConstraintCheck() {}

  /** The constraint of that index, as a limit in the plant's own terms. */
  static Limit of(Constraint constraint, int index, Timetable plant, Limits limits) {
    String field = "problem.constraints[" + index + "]";
    Coverage.check(constraint.steps(), field + ".steps", plant.givenPeriod());
    Fields.requireAtMost(field + ".norm", constraint.norm().size(), limits.normTerms(), "terms");
    Term linear = term(new Term(constraint.state(), constraint.input(), 0), field, plant);
    Term[] norm = new Term[constraint.norm().size()];
    Arrays.setAll(norm, j -> term(constraint.norm().get(j), field + ".norm[" + j + "]", plant));
    Limit limit =
        new Limit(
            index,
            linear.state(),
            linear.input(),
            norm,
            constraint.min().orElse(Double.NEGATIVE_INFINITY),
            constraint.max().orElse(Double.POSITIVE_INFINITY),
            constraint.penalty().orElse(Double.POSITIVE_INFINITY));
    if (!limit.seesState() && !limit.seesInput()) {
      throw Fields.refusal(field, "limits nothing: give state or input an entry that is not zero");
    }
    if (constraint.min().isEmpty() && constraint.max().isEmpty()) {
      throw Fields.refusal(field, "has no bound: give min, max or both");
    }
    if (!(limit.min() <= limit.max()
        && limit.min() < Double.POSITIVE_INFINITY
        && limit.max() > Double.NEGATIVE_INFINITY)) {
      throw Fields.refusal(
          field,
          "has a min of %s and a max of %s: give numbers, with min no greater than max",
          limit.min(),
          limit.max());
    }
    if (limit.isCone() && limit.min() > Double.NEGATIVE_INFINITY) {
      throw Fields.refusal(
          field + ".min",
          "is set on a norm, and keeping out of a ball or a cone is not convex: give a half-plane for each leg of the path instead, each with its own steps");
    }
    double penalty = constraint.penalty().orElse(1);
    if (!(penalty > 0 && Double.isFinite(penalty))) {
      throw Fields.refusal(
          field + ".penalty",
          "is %s: give a positive price, or leave it unset for a hard constraint",
          penalty);
    }
    boolean ball = limit.isCone() && limit.state().length + limit.input().length == 0;
    double widest = Math.max(0, ball ? limit.max() : (limit.max() - limit.min()) / 2);
    if (!(constraint.margin() >= 0
        && constraint.margin() <= widest
        && Double.isFinite(constraint.margin()))) {
      throw Fields.refusal(
          field + ".margin",
          "is %s: give a distance of zero or more%s",
          constraint.margin(),
          Double.isFinite(widest)
              ? ", and at most " + widest + ", which leaves no room inside"
              : "");
    }
    Fields.requireAtMost(
        field + ".coast_steps", constraint.coastSteps(), limits.coastSteps(), "steps of coast");
    if (constraint.coastSteps() > 0 && limit.seesInput()) {
      throw Fields.refusal(
          field + ".coast_steps",
          "is set on a constraint with an input part, and a coast has no inputs: give that part a constraint of its own");
    }
    return limit;
  }

  /** The term with an empty row for each that is all zeros. */
  private static Term term(Term given, String field, Timetable plant) {
    if (given.state().length > 0) {
      Fields.requireVector(field + ".state", given.state(), plant.states(), "state");
    }
    if (given.input().length > 0) {
      Fields.requireVector(field + ".input", given.input(), plant.inputs(), "input");
    }
    if (!(Math.abs(given.offset()) < LARGEST_FACTOR)) {
      throw Fields.refusal(
          field + ".offset",
          "is %s: give a number below %s in size",
          given.offset(),
          LARGEST_FACTOR);
    }
    double size = Math.max(Vectors.maxAbs(given.state()), Vectors.maxAbs(given.input()));
    if (size > 0 && (size < FAINT || size > 1 / FAINT)) {
      throw Fields.refusal(
          field, "has entries of size %s: scale it to between 1e-100 and 1e100", size);
    }
    return new Term(unlessZero(given.state()), unlessZero(given.input()), given.offset());
  }

  private static double[] unlessZero(double[] row) {
    return Vectors.maxAbs(row) == 0 ? Vectors.NONE : row;
  }
}
