package io.handsoff.solver.loop;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Setpoint;
import io.handsoff.solver.plant.CheckedPlant;

/**
 * From a measured state through the inputs that are already committed, as seen from the setpoint.
 *
 * @param deviations the measured one, then the one after each input
 * @param efforts the inputs less the trim
 */
record LeadIn(double[][] deviations, double[][] efforts) {
  /** The path with a drift in each step, which may be empty. */
  static LeadIn of(
      CheckedPlant plant, Setpoint setpoint, Situation now, double[] drift, Budget budget) {
    double[][] committed = now.committed();
    budget.reserve(committed.length * (48 + 8L * (plant.states() + plant.inputs())));
    double[][] deviations = new double[committed.length + 1][];
    double[][] efforts = new double[committed.length][];
    deviations[0] = setpoint.deviation(now.state());
    for (int k = 0; k < committed.length; k++) {
      budget.spend((long) plant.states() * (plant.states() + plant.inputs()) + 50);
      efforts[k] = setpoint.effort(committed[k]);
      deviations[k + 1] = advance(plant, deviations[k], efforts[k], drift);
    }
    return new LeadIn(deviations, efforts);
  }

  static double[] advance(CheckedPlant plant, double[] deviation, double[] effort, double[] drift) {
    double[] next = plant.advance(deviation, effort);
    if (drift.length > 0) {
      Vectors.addTo(next, 1, drift);
    }
    return next;
  }

  double[] measured() {
    return deviations[0];
  }

  /** The deviation at the first step whose input is still open. */
  double[] end() {
    return deviations[efforts.length];
  }
}
