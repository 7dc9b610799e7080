package io.handsoff.solver.loop;

import static io.handsoff.solver.numerics.Tolerances.NO_GROWTH;

import io.handsoff.solver.formulation.Model;
import io.handsoff.solver.plant.BalancedPlant;

/**
 * How far ahead a loop trusts its model, in steps.
 *
 * @param period for how long a plan counts on the load, and may be kept under a load or rounding
 * @param folding the time in which the fastest mode grows by e, or the most that is looked ahead
 */
record Foresight(int period, int folding, int states, boolean grows) {
  private static final int LONGEST = 1000;

  /** The period is half the time scale, or the fastest growing mode's time if that is shorter. */
  static Foresight of(Model model) {
    BalancedPlant plant = model.balanced();
    double growth = plant == null ? 0 : Math.max(0, Math.log(plant.fastest()));
    int folding = steps(1 / growth);
    return new Foresight(
        Math.min(folding, steps(0.5 / Math.log(model.alpha()))),
        folding,
        model.plant().states(),
        growth > NO_GROWTH);
  }

  private static int steps(double time) {
    return (int) Math.max(1, Math.min(LONGEST, Math.round(time)));
  }

  /** The steps over which a kept plan, with that many left, must keep the constraints. */
  int watched(int left) {
    // An input may take as many steps as there are states to show in a constraint.
    return Math.max(states + 1, Math.min(folding, left + period));
  }
}
