package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Tolerances.SUM_ROUNDING;

import io.handsoff.solver.numerics.Balancing;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;

/**
 * The modes that run forward in time, in coordinates s = R x: s(k + 1) = a s(k) + drive fuel(k).
 * Alpha is not in these.
 *
 * @param rows R
 * @param columns W, with R W = I, which spans these modes
 */
record StablePart(double[][] rows, double[][] columns, double[][] a, double[][] drive) {

  /** No modes, in a plant of that many states. */
  private static StablePart none(int states) {
    return new StablePart(
        new double[0][], Matrices.zeros(states, 0), new double[0][], new double[0][]);
  }

  static StablePart of(BalancedPlant plant, Split split, Budget budget) {
    double[][] rows = split.stableRows();
    if (rows.length == 0) {
      return none(plant.a.length);
    }
    double[][] drive = Matrices.product(budget, rows, plant.b);
    double[][] terms =
        Matrices.product(budget, Matrices.absolute(rows), Matrices.absolute(plant.b));
    for (int r = 0; r < drive.length; r++) {
      for (int i = 0; i < drive[r].length; i++) {
        // Rounding would otherwise pass for a hold on a mode.
        drive[r][i] = Math.abs(drive[r][i]) > SUM_ROUNDING * terms[r][i] ? drive[r][i] : 0;
      }
    }
    Balancing original = plant.units.inverse();
    return new StablePart(
        original.rows(rows),
        original.columns(split.stableColumns()),
        Matrices.product(budget, rows, plant.a, split.stableColumns()),
        drive);
  }
}
