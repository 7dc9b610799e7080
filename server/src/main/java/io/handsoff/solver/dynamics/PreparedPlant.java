package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Tolerances.PREPARATION_ERROR;

import io.handsoff.solver.numerics.Balancing;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Limits;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * A plant that stays as it is, split at the unit circle. Immutable.
 *
 * @param units the balanced units, in which the sizes of states can be compared
 * @param part the modes of alpha A outside the circle
 * @param growing the split of the modes that grow even without alpha: only they limit what can be
 *     reached. Null if they cannot be isolated accurately, and nothing is then proved out of reach
 */
public record PreparedPlant(
    CheckedPlant checked,
    Balancing units,
    AntiStablePart part,
    Recurrence hold,
    @Nullable Recurrence growing) {

  /** A plant that grows by more than this in one step has been sampled too slowly. */
  private static final double WILD_GROWTH = 1e6;

  /**
   * Prepares a plant with the given alpha, or a chosen one.
   *
   * @throws PrecisionException if double precision cannot represent the split well enough
   */
  public static PreparedPlant of(
      BalancedPlant plant, Discount discount, Limits limits, Budget budget) {
    AlphaRule rule = new AlphaRule(plant, budget);
    AlphaRule.Choice choice;
    try {
      choice = discount.alpha().isPresent() ? rule.given(discount) : rule.chosen();
    } catch (PrecisionException e) {
      throw plant.fastest() < WILD_GROWTH
          ? e
          : new PrecisionException(
              e.reason(),
              "A mode grows "
                  + Fields.show(plant.fastest(), 2)
                  + " times in one step: sample faster");
    }
    Recurrence hold = Recurrence.of(plant, choice.split(), choice.part(), limits, budget);
    return new PreparedPlant(
        plant.checked,
        plant.units,
        choice.part(),
        hold,
        hold.alpha() == 1 ? hold : growing(plant, limits, budget));
  }

  private static @Nullable Recurrence growing(BalancedPlant plant, Limits limits, Budget budget) {
    try {
      Split split = plant.splitAt(plant.spectrum.growthRadius(budget), budget);
      AntiStablePart part = Whitening.of(plant, split, 1, budget);
      return part.error() <= PREPARATION_ERROR
          ? Recurrence.of(plant, split, part, limits, budget)
          : null;
    } catch (PrecisionException e) {
      return null;
    }
  }

  public double alpha() {
    return part.alpha();
  }

  /** The eigenvalues of the discrete A, largest first. */
  public List<Complex> modes() {
    return hold.modes();
  }

  /** The coordinates (z, s). */
  public Frame frame() {
    return hold.cycle()[0].from();
  }
}
