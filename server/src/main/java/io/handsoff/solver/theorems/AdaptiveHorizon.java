package io.handsoff.solver.theorems;

import static io.handsoff.solver.numerics.Tolerances.STRICTLY;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;

/** Theorem 2: a horizon is long enough once the costate at its end is below every weight. */
public final class AdaptiveHorizon {

  private AdaptiveHorizon() {}

  /**
   * The first horizon N, from the plan's length on, with |p(N)| |b_i| below the weight of every
   * input. No shorter one can pass, or it would have an optimal plan too.
   *
   * @return {@code cap + 1} if no horizon within the cap passes
   */
  public static int of(
      Transform transform, double[] multipliers, int length, int cap, Budget budget) {
    double[] costate = Matrices.times(multipliers, transform.whitened());
    for (int horizon = 1; horizon <= cap; horizon++) {
      budget.spend((long) costate.length * costate.length + 20);
      costate = Matrices.times(costate, transform.inverseA());
      if (horizon >= length && transform.dualNorm(costate) * transform.inputSize() < 1 - STRICTLY) {
        return horizon;
      }
    }
    return cap + 1;
  }
}
