package io.handsoff.solver.goal;

import static io.handsoff.solver.numerics.Tolerances.NINE_DIGITS;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.dynamics.CheckedPlant;
import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Target;
import io.handsoff.solver.stage.Constraints;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Setpoint;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a target can be held at every step that recurs, and finds the state and the input
 * that hold it.
 */
final class Equilibria {

  private Equilibria() {}

  /**
   * The equilibrium of a checked target. An empty trim asks for the cheapest.
   *
   * @param unstated whether it is the origin, for lack of any other
   */
  static Setpoint of(
      Timetable plant,
      Constraints constraints,
      Target target,
      boolean unstated,
      String field,
      Budget budget) {
    plant.requirePeriod();
    CheckedPlant[] cycle = plant.cycle(budget);
    Actuators actuators = common(cycle, field);
    requireAllowed(target.trim(), actuators, field);
    if (unstated
        && Arrays.stream(cycle).allMatch(step -> Vectors.maxAbs(step.given().forcing()) == 0)) {
      requireZero(actuators);
    }
    // Few steps of a period say anything new, so each is taken in only once it fails.
    Stillness equations = Stillness.of(cycle[0]);
    for (int taken = 0; ; taken++) {
      Setpoint hold =
          target.outputs().length > 0
              ? OutputEquilibrium.of(equations, actuators, target, constraints, field, budget)
              : at(equations, actuators, target, field, budget);
      Stillness failed =
          Arrays.stream(cycle)
              .skip(1)
              .map(Stillness::of)
              .filter(
                  step -> !new Balance(step, hold.state(), budget).holds(hold.trim(), NINE_DIGITS))
              .findFirst()
              .orElse(null);
      if (failed == null) {
        Limit broken = constraints.brokenBy(hold, budget);
        if (broken != null) {
          throw constraints.refusal(broken, hold);
        }
        return hold;
      }
      if (taken > plant.states() + plant.inputs()) {
        throw Fields.refusal(
            field,
            "is not an equilibrium under one trim at every step of the period: choose another, or give an arrival_step or a window");
      }
      equations = equations.and(failed);
    }
  }

  /** The bounds that hold at every step of a period. */
  private static Actuators common(CheckedPlant[] cycle, String field) {
    Actuators first = cycle[0].actuators();
    double[] min = first.min().clone();
    double[] max = first.max().clone();
    for (CheckedPlant step : cycle) {
      for (int i = 0; i < min.length; i++) {
        min[i] = Math.max(min[i], step.actuators().min()[i]);
        max[i] = Math.min(max[i], step.actuators().max()[i]);
        if (min[i] > max[i]) {
          throw Fields.refusal(
              field,
              "needs one trim for every step of the period, and no value of input %d is within its bounds at all of them: widen them, or give an arrival_step or a window",
              i);
        }
      }
    }
    return first.within(min, max);
  }

  static void requireAllowed(double[] trim, Actuators actuators, String field) {
    for (int i = 0; i < trim.length; i++) {
      if (actuators.clamp(i, trim[i]) != trim[i]) {
        throw Fields.refusal(
            field + ".trim[" + i + "]",
            "is %s, outside the bounds %s to %s: widen them, or choose another target",
            trim[i],
            actuators.min()[i],
            actuators.max()[i]);
      }
    }
    for (int[] group : actuators.groups().members()) {
      if (trim.length > 0
          && Groups.size(group, trim, 0) > actuators.max()[group[0]] * (1 + 4 * Vectors.EPSILON)) {
        throw Fields.refusal(
            field + ".trim",
            "gives the group of input %d a size of %s, beyond its bound of %s: widen that, or choose another target",
            group[0],
            Groups.size(group, trim, 0),
            actuators.max()[group[0]]);
      }
    }
  }

  private static void requireZero(Actuators actuators) {
    for (int i = 0; i < actuators.count(); i++) {
      double nearest = actuators.clamp(i, 0);
      if (nearest != 0) {
        throw Fields.refusal(
            (nearest > 0 ? "problem.input_min[" : "problem.input_max[") + i + "]",
            "is %s, which excludes the zero input that holds the origin: allow 0, or give a target that the bounds can hold",
            nearest);
      }
    }
  }

  private static Setpoint at(
      Stillness equations, Actuators actuators, Target target, String field, Budget budget) {
    Balance balance = new Balance(equations, target.state(), budget);
    double[] trim = target.trim().length == 0 ? cheapestTrim(balance, actuators) : target.trim();
    if (trim == null || !balance.holds(trim, NINE_DIGITS)) {
      throw refusal(equations, actuators, target, field, balance, budget);
    }
    return new Setpoint(target.state(), trim);
  }

  private static double @Nullable [] cheapestTrim(Balance balance, Actuators actuators) {
    double[] least = actuators.clamp(new double[actuators.count()]);
    if (balance.holds(least, 16 * Vectors.EPSILON)) {
      return least;
    }
    // A trim at its bound, to nine digits, may be just past it.
    for (double widening : new double[] {0, NINE_DIGITS}) {
      double[] trim = balance.cheapestTrim(actuators, least, widening);
      if (trim != null && balance.holds(trim, NINE_DIGITS)) {
        return trim;
      }
    }
    return balance.holds(least, NINE_DIGITS) ? least : null;
  }

  private static InvalidRequestException refusal(
      Stillness equations,
      Actuators actuators,
      Target target,
      String field,
      Balance balance,
      Budget budget) {
    int m = actuators.count();
    Actuators unbounded =
        actuators.within(
            Vectors.filled(m, Double.NEGATIVE_INFINITY),
            Vectors.filled(m, Double.POSITIVE_INFINITY));
    double[] within = cheapestTrim(balance, actuators);
    if (within != null) {
      return Fields.refusal(
          field + ".trim",
          "is %s, which does not hold the target state: use %s, or leave it out",
          Fields.show(target.trim()),
          Fields.show(within));
    }
    double[] needed = cheapestTrim(balance, unbounded);
    if (needed != null) {
      return Fields.refusal(
          field + ".state",
          "takes the input %s to hold, which is outside the bounds: widen them, or choose another target%s",
          Fields.show(needed),
          equations.isForced() ? "" : furthestHeld(actuators, target.state(), needed));
    }
    double[] nearest = balance.nearestEquilibrium();
    double[] trim =
        Vectors.isFinite(nearest)
            ? cheapestTrim(new Balance(equations, nearest, budget), unbounded)
            : null;
    String always =
        equations.forcing().length > target.state().length ? " at every step of the period" : "";
    if (trim == null && equations.isForced()) {
      return Fields.refusal(
          field + ".state",
          "is not an equilibrium, and no state is, since no input balances the forcing%s: add one that does, or give an arrival_step",
          always);
    }
    return Fields.refusal(
        field + ".state",
        "is not an equilibrium, since no constant input holds the plant there%s: the nearest one is %s%s. To pass through it instead, give an arrival_step",
        always,
        Fields.show(nearest),
        trim == null ? "" : ", with the trim " + Fields.show(trim));
  }

  /** The equilibria form a subspace, so the target can be scaled until its trim fits. */
  private static String furthestHeld(Actuators actuators, double[] state, double[] trim) {
    double[] allowed = actuators.clamp(trim);
    double share = 1;
    for (int i = 0; i < trim.length; i++) {
      if (actuators.clamp(i, 0) != 0) {
        return "";
      }
      share = trim[i] == 0 ? share : Math.min(share, allowed[i] / trim[i]);
    }
    return ", no further out than " + Fields.show(Vectors.scaled(share, state));
  }
}
