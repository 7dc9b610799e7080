package io.handsoff.solver.goal;

import static io.handsoff.solver.numerics.Tolerances.NINE_DIGITS;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Setpoint;
import io.handsoff.solver.plant.Actuators;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Target;
import org.jspecify.annotations.Nullable;

/** Checks that a state can be held, and finds the input that holds it. */
final class Equilibria {

  private Equilibria() {}

  /** The origin of a plant without forcing, held by no input. */
  static Setpoint origin(CheckedPlant plant) {
    Actuators actuators = plant.actuators();
    for (int i = 0; i < actuators.count(); i++) {
      double nearest = actuators.clamp(i, 0);
      if (nearest != 0) {
        throw Fields.refusal(
            (nearest > 0 ? "problem.input_min[" : "problem.input_max[") + i + "]",
            "is %s, which excludes the zero input that holds the origin: allow 0, or give a target that the bounds can hold",
            nearest);
      }
    }
    return Setpoint.of(new double[plant.states()], new double[plant.inputs()], actuators);
  }

  /**
   * The equilibrium at a state. An empty trim asks for the cheapest; any other is within bounds.
   */
  static Setpoint of(CheckedPlant plant, Target target, String field, Budget budget) {
    Balance balance = new Balance(plant, target.state(), budget);
    double[] trim =
        target.trim().length == 0 ? cheapestTrim(balance, plant.actuators()) : target.trim();
    if (trim == null || !balance.holds(trim, NINE_DIGITS)) {
      throw refusal(plant, target, field, balance, budget);
    }
    return Setpoint.of(target.state(), trim, plant.actuators());
  }

  /** Whether the trim holds the state, to nine digits. */
  static boolean holds(CheckedPlant plant, double[] state, double[] trim, Budget budget) {
    return new Balance(plant, state, budget).holds(trim, NINE_DIGITS);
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
      CheckedPlant plant, Target target, String field, Balance balance, Budget budget) {
    int m = plant.inputs();
    Actuators unbounded =
        plant
            .actuators()
            .within(
                Vectors.filled(m, Double.NEGATIVE_INFINITY),
                Vectors.filled(m, Double.POSITIVE_INFINITY));
    double[] within = cheapestTrim(balance, plant.actuators());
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
          Vectors.maxAbs(plant.given().forcing()) > 0
              ? ""
              : furthestHeld(plant.actuators(), target.state(), needed));
    }
    double[] nearest = balance.nearestEquilibrium();
    double[] trim =
        Vectors.isFinite(nearest)
            ? cheapestTrim(new Balance(plant, nearest, budget), unbounded)
            : null;
    if (trim == null && Vectors.maxAbs(plant.given().forcing()) > 0) {
      return Fields.refusal(
          field + ".state",
          "is not an equilibrium, and no state is, since no input balances the forcing: add one that does, or give an arrival_step");
    }
    return Fields.refusal(
        field + ".state",
        "is not an equilibrium, since no constant input holds the plant there: the nearest one is %s%s. To pass through it instead, give an arrival_step",
        Fields.show(nearest),
        trim == null ? "" : ", with the trim " + Fields.show(trim));
  }

  /** The equilibria form a subspace, so the target can be scaled until its trim fits. */
  private static String furthestHeld(Actuators actuators, double[] state, double[] trim) {
    double share = 1;
    for (int i = 0; i < trim.length; i++) {
      if (actuators.clamp(i, 0) != 0) {
        return "";
      }
      share = trim[i] == 0 ? share : Math.min(share, actuators.clamp(i, trim[i]) / trim[i]);
    }
    return ", no further out than " + Fields.show(Vectors.scaled(share, state));
  }
}
