package io.handsoff.solver.formulation;

import io.handsoff.solver.lp.Bounds;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.Actuators;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Target;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A checked target: the state, the input that holds it, and the inputs' room around that. */
public record Equilibrium(double[] state, double[] trim, Bounds bounds) {
  /** Nine significant digits leave each term of an equation wrong by up to this share. */
  private static final double NINE_DIGITS = 5e-9;

  /** The origin, held by no input. */
  public static Equilibrium origin(CheckedPlant plant) {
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
    double[] trim = new double[plant.inputs()];
    return new Equilibrium(new double[plant.states()], trim, Bounds.around(trim, actuators));
  }

  /** Checks the target in the given field, and finds its trim if it has none. */
  public static Equilibrium of(CheckedPlant plant, Target target, String field, Budget budget) {
    Fields.requireVector(field + ".state", target.state(), plant.states(), "state");
    Actuators actuators = plant.actuators();
    Balance balance = new Balance(plant, target.state(), budget);
    double[] trim = target.trim();
    if (trim.length == 0) {
      trim = cheapestTrim(balance, actuators);
    } else {
      Fields.requireVector(field + ".trim", trim, plant.inputs(), "input");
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
    }
    if (trim == null || !balance.holds(trim, NINE_DIGITS)) {
      throw refusal(plant, target, field, balance, budget);
    }
    return new Equilibrium(target.state(), trim, Bounds.around(trim, actuators));
  }

  private static double @Nullable [] cheapestTrim(Balance balance, Actuators actuators) {
    double[] least =
        IntStream.range(0, actuators.count()).mapToDouble(i -> actuators.clamp(i, 0)).toArray();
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
        new Actuators(
            Vectors.filled(m, Double.NEGATIVE_INFINITY),
            Vectors.filled(m, Double.POSITIVE_INFINITY),
            plant.actuators().weights());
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
          furthestHeld(plant.actuators(), target.state(), needed));
    }
    double[] nearest = balance.nearestEquilibrium();
    double[] trim =
        Vectors.isFinite(nearest)
            ? cheapestTrim(new Balance(plant, nearest, budget), unbounded)
            : null;
    return Fields.refusal(
        field + ".state",
        "is not an equilibrium, since no constant input holds the plant there: the nearest one is %s%s",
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

  /** The state as seen from the target. */
  public double[] deviation(double[] measured) {
    return Vectors.plus(measured, -1, state);
  }
}
