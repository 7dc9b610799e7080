package io.handsoff.solver.loop;

import static io.handsoff.solver.numerics.Tolerances.NO_GROWTH;

import io.handsoff.solver.planning.Model;

/**
 * How far ahead a loop trusts its model, in steps.
 *
 * @param trust half the time scale, or the folding time if that is shorter: for how long a hold
 *     counts on the load, and its plan may be kept under a load or rounding
 * @param folding the time in which the fastest mode grows by e, or the most that is looked ahead
 * @param lag an input may take that long to show in a constraint
 */
record Timescales(int trust, int folding, int lag, boolean grows) {
  private static final int LONGEST = 1000;

  static Timescales of(Model model) {
    int folding = steps(1 / model.growthRate());
    return new Timescales(
        Math.min(folding, steps(0.5 / Math.log(model.alpha()))),
        folding,
        model.plant().states() + 1,
        model.growthRate() > NO_GROWTH);
  }

  private static int steps(double time) {
    return (int) Math.max(1, Math.min(LONGEST, Math.round(time)));
  }
}
