package io.handsoff.solver.goal;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Constraints;
import io.handsoff.solver.plan.Setpoint;
import io.handsoff.solver.plant.Actuators;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Target;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A checked target: an equilibrium to hold, a timed arrival, or the one after the other.
 *
 * @param whyNotHeld without a hold, the reason for a person
 */
public record Goal(@Nullable Setpoint hold, @Nullable Arrival arrival, String whyNotHeld) {
  /** Checks the target in the given field. None means the origin. */
  public static Goal of(
      CheckedPlant plant,
      Constraints constraints,
      Limits limits,
      @Nullable Target given,
      String field,
      Budget budget) {
    if (given == null && Vectors.maxAbs(plant.given().forcing()) == 0) {
      Setpoint origin = Equilibria.origin(plant);
      constraints.requireKept(origin, true);
      return new Goal(origin, null, "");
    }
    Target target = given == null ? new Target(new double[plant.states()], new double[0]) : given;
    check(plant, limits, target, field);
    if (target.arrival().isEmpty()) {
      return new Goal(hold(plant, constraints, target, field, budget), null, "");
    }
    Arrival arrival = arrival(plant, target);
    if (target.outputs().length == 0) {
      constraints.requireKept(arrival.setpoint(), false);
    }
    try {
      return new Goal(hold(plant, constraints, target, field, budget), arrival, "");
    } catch (InvalidRequestException e) {
      // Only a stream that goes on past the arrival needs a hold.
      return new Goal(null, arrival, e.field() + " " + e.detail().split(":", 2)[0]);
    }
  }

  private static void check(CheckedPlant plant, Limits limits, Target target, String field) {
    if (target.outputMatrix().length == 0 && target.outputs().length == 0) {
      Fields.requireVector(field + ".state", target.state(), plant.states(), "state");
    } else if (target.state().length > 0) {
      throw Fields.refusal(field, "has both a state and outputs: give one of the two");
    } else {
      Fields.requireAtMost(
          field + ".output_matrix", target.outputMatrix().length, limits.outputs(), "outputs");
      Fields.requireRows(field + ".output_matrix", target.outputMatrix(), plant.states(), "state");
      Fields.requireVector(
          field + ".outputs",
          target.outputs(),
          target.outputMatrix().length,
          "row of output_matrix");
    }
    double[] trim = target.trim();
    Actuators actuators = plant.actuators();
    if (trim.length > 0) {
      Fields.requireVector(field + ".trim", trim, plant.inputs(), "input");
    }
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

  private static Setpoint hold(
      CheckedPlant plant, Constraints constraints, Target target, String field, Budget budget) {
    Setpoint hold =
        target.outputs().length > 0
            ? OutputEquilibrium.of(plant, target, constraints, field, budget)
            : Equilibria.of(plant, target, field, budget);
    constraints.requireKept(hold, true);
    return hold;
  }

  private static Arrival arrival(CheckedPlant plant, Target target) {
    double[] state = Arrays.copyOf(target.state(), plant.states());
    double[] trim = plant.actuators().clamp(Arrays.copyOf(target.trim(), plant.inputs()));
    double[] drift = Vectors.plus(plant.advanceForced(state, trim), -1, state);
    for (int r = 0; r < drift.length; r++) {
      // The rounding of an equilibrium is no drift.
      double terms =
          Vectors.absoluteDot(plant.discrete().a()[r], state)
              + Vectors.absoluteDot(plant.discrete().b()[r], trim);
      drift[r] = Math.abs(drift[r]) <= 4 * Vectors.EPSILON * terms ? 0 : drift[r];
    }
    return new Arrival(
        target.arrival().orElseThrow(),
        Setpoint.of(state, trim, plant.actuators()),
        drift,
        target.outputMatrix(),
        target.outputs());
  }

  /** What plans are measured from at first. */
  public Setpoint first() {
    return arrival != null ? arrival.setpoint() : Objects.requireNonNull(hold);
  }

  /** Whether another goal asks for just the same. */
  public boolean sameAs(Goal other) {
    if (arrival == null || other.arrival == null) {
      return arrival == null && other.arrival == null && same(hold, other.hold);
    }
    return arrival.step() == other.arrival.step()
        && same(arrival.setpoint(), other.arrival.setpoint())
        && same(hold, other.hold)
        && Arrays.deepEquals(arrival.outputMatrix(), other.arrival.outputMatrix())
        && Arrays.equals(arrival.outputs(), other.arrival.outputs());
  }

  private static boolean same(@Nullable Setpoint one, @Nullable Setpoint other) {
    return (one == null || other == null)
        ? (one == null && other == null)
        : (Vectors.maxAbs(one.deviation(other.state())) == 0
            && Vectors.maxAbs(one.effort(other.trim())) == 0);
  }

  public long bytes() {
    return 512
        + 64L * (first().state().length + first().trim().length)
        + (arrival == null ? 0 : Matrices.bytes(arrival.outputMatrix()));
  }

  /** The arrival, if it is later than a step, which is unsigned. */
  public @Nullable Arrival arrivalAfter(long step) {
    return arrival != null && Long.compareUnsigned(step, arrival.step()) < 0 ? arrival : null;
  }

  /** The state that is steered to. For outputs on time, that of the hold after them, if any. */
  public double[] state() {
    boolean open = arrival != null && arrival.outputs().length > 0;
    return !open ? first().state().clone() : hold == null ? new double[0] : hold.state().clone();
  }
}
