package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Gains;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;

/**
 * Rough sizes of a problem's solution, from what its idle motion misses and what a unit of fuel
 * does. They place the first iterate, and being wrong by a factor costs only its logarithm in
 * iterations.
 *
 * @param fuel about what a plan will spend, before alpha^k
 */
record Scales(Gains gains, double fuel) {

  static Scales of(Stages stages, Trajectory idle, int watched, Budget budget) {
    Gains gains = stages.gains(budget);
    double fuel = 0;
    for (int r = 0; r < idle.miss().length; r++) {
      fuel = more(fuel, idle.miss()[r], gains.coordinates()[r]);
    }
    double[] shortfall = idle.shortfall(stages.end());
    for (int r = 0; r < shortfall.length; r++) {
      fuel = more(fuel, shortfall[r], Vectors.absoluteDot(stages.end().rows()[r], gains.states()));
    }
    for (int k = 0; k <= watched; k++) {
      budget.spend(stages.at(k).limits().length * (stages.states() + stages.inputs() + 4L));
      fuel =
          k < stages.steps()
              ? more(fuel, Vectors.absoluteDot(gains.units(), idle.effort(k)), 1)
              : fuel;
      for (Limit limit : stages.at(k).limits()) {
        double excess = stages.applies(limit, k) ? limit.excess(idle.value(limit, k)) : 0;
        fuel = excess > 0 ? more(fuel, excess, gains.of(limit)) : fuel;
      }
    }
    return new Scales(gains, fuel > 0 ? fuel : 1);
  }

  private static double more(double fuel, double demand, double gain) {
    return gain > 0 ? Math.max(fuel, Math.abs(demand) / gain) : fuel;
  }

  /** The size of a thing with that gain. One that no input moves gets a given size. */
  double of(double gain, double otherwise) {
    return gain > 0 ? gain * fuel : otherwise > 0 ? otherwise : 1;
  }

  /** The size of an input, were it to spend all the fuel. */
  double ofInput(int input) {
    return fuel / gains.units()[input];
  }
}
