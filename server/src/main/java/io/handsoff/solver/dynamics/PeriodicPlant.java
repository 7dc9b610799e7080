package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.problem.Fields;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * A periodic plant, which is split like {@link PreparedPlant} by its multipliers over one period.
 */
public final class PeriodicPlant {

  private final Floquet floquet;

  /** The plant of one period of steps. */
  public PeriodicPlant(CheckedPlant[] cycle, Budget budget) {
    floquet = new Floquet(cycle, budget);
  }

  /** The multipliers, largest first. */
  public List<Complex> multipliers() {
    return floquet.multipliers();
  }

  /** The split for the given alpha, or a chosen one. */
  public Recurrence hold(Discount discount, Budget budget) {
    Recurrence hold =
        discount.alpha().isPresent()
            ? suited(discount.alpha().getAsDouble(), 0, budget)
            : chosen(budget);
    if (hold == null) {
      throw discount.refusal(
          "which over one period leaves a multiplier on the unit circle, or lifts one that no input moves",
          OptionalDouble.of(chosen(budget).alpha()));
    }
    return hold;
  }

  private Recurrence chosen(Budget budget) {
    for (double alpha : AlphaRule.candidates()) {
      Recurrence hold = suited(alpha, Floquet.CLEAR, budget);
      if (hold != null) {
        return hold;
      }
    }
    throw Fields.refusal(
        "problem.plant",
        "has a mode that does not decay over a period and that no input moves at any step: add an input that acts on it, or take it out of the model");
  }

  private @Nullable Recurrence suited(double alpha, double clearance, Budget budget) {
    double logRadius = -floquet.period() * Math.log(alpha);
    return isClear(logRadius, clearance) && !floquet.touches(logRadius, budget)
        ? floquet.split(alpha, logRadius, budget)
        : null;
  }

  private boolean isClear(double logRadius, double clearance) {
    return Arrays.stream(floquet.logs()).noneMatch(log -> Math.abs(log - logRadius) < clearance);
  }

  /**
   * The split of the modes that grow even without alpha, or null if it cannot be made. Leaving out
   * a mode that barely grows only leaves some states unproved.
   */
  public @Nullable Recurrence growing(Budget budget) {
    double logRadius = Floquet.CLEAR;
    while (!isClear(logRadius, Floquet.CLEAR / 2)) {
      logRadius *= 2;
    }
    try {
      return floquet.split(1, logRadius, budget);
    } catch (PrecisionException e) {
      return null;
    }
  }
}
