package io.handsoff.solver.plan;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.SplitPlant;
import java.util.Arrays;

/**
 * The first steps of a plan, with a row over time for each state and input, so that the JIT
 * vectorises sums of them.
 *
 * @param deviations per state, at each step
 * @param efforts per input, at each step
 * @param earlier per input, at the step before each
 * @param stable per coordinate of s, at each step
 * @param antiStable per coordinate of z, at each step
 * @param next the plan at the first step that is left out
 */
public record Motion(
    int steps,
    double[][] deviations,
    double[][] efforts,
    double[][] earlier,
    double[][] stable,
    double[][] antiStable,
    Trajectory next) {
  /** That many steps of a plan, from its trajectory at step 0. */
  public static Motion of(Optimum plan, Trajectory first, int steps, Budget budget) {
    SplitPlant plant = plan.plant();
    int states = plant.checked().states();
    budget.reserve(16L * steps * (states + plant.inputs()));
    double[][] stable = Matrices.zeros(plant.stable().size(), steps);
    double[][] antiStable = Matrices.zeros(plant.antiStable().size(), steps);
    double[][] efforts = Matrices.zeros(plant.inputs(), steps);
    Trajectory at = first;
    for (int k = 0; k < steps; k++, at = at.next(budget)) {
      put(at.stable(), stable, k);
      put(at.antiStable(), antiStable, k);
      put(at.effort(), efforts, k);
    }
    double[][] deviations = Matrices.zeros(states, steps);
    for (int i = 0; i < states; i++) {
      Matrices.addTimes(deviations[i], 1, plant.stable().columns()[i], stable);
      Matrices.addTimes(deviations[i], 1, plant.antiStable().columns()[i], antiStable);
    }
    double[][] earlier = Matrices.zeros(efforts.length, steps);
    for (int i = 0; i < efforts.length; i++) {
      earlier[i][0] = plan.start().previous()[i];
      System.arraycopy(efforts[i], 0, earlier[i], 1, steps - 1);
    }
    return new Motion(steps, deviations, efforts, earlier, stable, antiStable, at);
  }

  private static void put(double[] values, double[][] rows, int step) {
    for (int r = 0; r < rows.length; r++) {
      rows[r][step] = values[r];
    }
  }

  /** By how much an inequality's left-hand side is above its room at each step. */
  public double[] excess(Inequality inequality, double room) {
    double[] excess = Vectors.filled(steps, -room);
    Matrices.addTimes(excess, 1, inequality.state(), deviations);
    Matrices.addTimes(excess, 1, inequality.input(), efforts);
    Matrices.addTimes(excess, 1, inequality.before(), earlier);
    return excess;
  }

  /** The largest magnitude in each row. */
  public static double[] peaks(double[][] rows) {
    double[] peaks = new double[rows.length];
    Arrays.setAll(peaks, r -> Vectors.maxAbs(rows[r]));
    return peaks;
  }
}
