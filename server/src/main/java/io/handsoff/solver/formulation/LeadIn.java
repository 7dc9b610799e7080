package io.handsoff.solver.formulation;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.CheckedPlant;

/**
 * From a measured state through the inputs that are already committed, as seen from the target.
 *
 * @param deviations the measured one, then the one after each input
 * @param efforts the inputs less the trim
 */
public record LeadIn(double[][] deviations, double[][] efforts) {
  public static LeadIn of(
      CheckedPlant plant, Equilibrium target, double[] state, double[][] committed, Budget budget) {
    budget.reserve(committed.length * (48 + 8L * (plant.states() + plant.inputs())));
    double[][] deviations = new double[committed.length + 1][];
    double[][] efforts = new double[committed.length][];
    deviations[0] = target.deviation(state);
    for (int k = 0; k < committed.length; k++) {
      budget.spend((long) plant.states() * (plant.states() + plant.inputs()) + 50);
      efforts[k] = Vectors.plus(committed[k], -1, target.trim());
      deviations[k + 1] = plant.advance(deviations[k], efforts[k]);
    }
    return new LeadIn(deviations, efforts);
  }

  public double[] measured() {
    return deviations[0];
  }

  /** The deviation at the first step whose input is still open. */
  public double[] end() {
    return deviations[efforts.length];
  }
}
