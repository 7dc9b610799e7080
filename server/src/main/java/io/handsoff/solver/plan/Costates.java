package io.handsoff.solver.plan;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.AntiStablePart;
import io.handsoff.solver.plant.StablePart;
import java.util.Arrays;
import java.util.List;

/**
 * The costates of a plan. Their anti-stable part runs forward in time and their stable part
 * backward, and each jumps where the plan touches a constraint.
 */
public final class Costates {
  private Costates() {}

  /**
   * The multipliers of z at a later step, y' M^k less what the touches up to that step take off.
   *
   * @param multipliers those at step 0 come first in it
   */
  public static double[] antiStable(
      AntiStablePart part, double[] multipliers, List<Touch> touches, int step, Budget budget) {
    double[] costate = Arrays.copyOf(multipliers, part.size());
    budget.spend(
        ((long) step * costate.length + (long) touches.size() * part.columns().length)
            * costate.length);
    for (int k = 0, n = 0; k <= step && costate.length > 0; k++) {
      costate = k == 0 ? costate : Matrices.times(costate, part.inverseA());
      for (; n < touches.size() && touches.get(n).step() == k; n++) {
        jump(costate, 1, touches.get(n), part.columns());
      }
    }
    return costate;
  }

  private static void jump(double[] costate, int sign, Touch touch, double[][] columns) {
    if (touch.inequality().state().length > 0) {
      Matrices.addTimes(costate, sign * touch.multiplier(), touch.inequality().state(), columns);
    }
  }

  /** q(1) ... q(N), in the plant's coordinates. */
  public static double[][] of(Optimum plan, int horizon, Budget budget) {
    AntiStablePart part = plan.plant().antiStable();
    StablePart stable = plan.plant().stable();
    List<Touch> touches = plan.decision().touches();
    int states = plan.plant().checked().states();
    budget.reserve(horizon * (24 + 8L * states));
    double[][] costates = Matrices.zeros(horizon, states);
    double[] costate = Arrays.copyOf(plan.candidate().multipliers(), part.size());
    for (int k = 0, n = 0; k < horizon; k++) {
      budget.spend(2L * states * part.size() + 20);
      for (; n < touches.size() && touches.get(n).step() == k; n++) {
        jump(costate, 1, touches.get(n), part.columns());
      }
      costate = Matrices.times(costate, part.inverseA());
      Matrices.addTimes(costates[k], -1, costate, part.rows());
    }
    costate = Arrays.copyOf(plan.end().costate(), stable.size());
    int n = touches.size() - 1;
    int last = plan.end().step() > 0 ? plan.end().step() : n < 0 ? 0 : touches.get(n).step();
    for (int k = last; k > 0; k--) {
      budget.spend(2L * states * stable.size() + 20);
      for (; n >= 0 && touches.get(n).step() >= k; n--) {
        jump(costate, -1, touches.get(n), stable.columns());
      }
      if (k <= horizon) {
        Matrices.addTimes(costates[k - 1], -1, costate, stable.rows());
      }
      costate = Vectors.scaled(part.alpha(), Matrices.times(costate, stable.a()));
    }
    return costates;
  }
}
