package io.handsoff.solver.lp.simplex;

import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.Vertex;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Pivots among only the columns that are near a plane, where a point is already near the top. The
 * prices change smoothly from step to step, so that is a few steps around each switch. It decides
 * nothing: all columns are priced afterwards.
 */
final class Sifting {
  /** With fewer columns, choosing among them costs more than it saves. */
  private static final int MANY_COLUMNS = 700;

  /**
   * A column is near a plane if its price is within this many steps' change of it, and a little.
   */
  private static final double NEAR_STEPS = 6;

  private static final double NEAR_PRICE = 0.005;

  private static final int MAX_ROUNDS = 2;

  private Sifting() {}

  /** The solution, if a few rounds find it. The point is left where an engine can go on. */
  static @Nullable Vertex solve(DualPoint point, Budget budget) {
    Vertex solution = null;
    for (int round = 0;
        round < MAX_ROUNDS && solution == null && pays(point) && climb(point, budget);
        round++) {
      solution = point.completed(budget);
    }
    return solution;
  }

  private static boolean pays(DualPoint point) {
    return point.columns >= MANY_COLUMNS
        && point.programme.steps() > 1
        && point.programme.slacks() == 0
        && Vectors.maxAbs(point.multipliers) > 0;
  }

  /** Moves the point, unless too many columns are near or those that are have no plan. */
  private static boolean climb(DualPoint point, Budget budget) {
    budget.reserve(16L * point.columns * (1 + point.residual.length));
    int[] near = new int[point.columns];
    int count = listNear(point, near);
    if (count == 0 || 2 * count > point.columns) {
      return false;
    }
    ColumnTable table = point.table.select(near, count);
    double[] rhs = point.residual.clone();
    for (int n = 0; n < count; n++) {
      if (point.level[near[n]] != 0) {
        table.addColumn(n, point.value(near[n]), rhs);
      }
    }
    DualPoint few =
        new DualPoint(
            new Programme(table, table.steps(), point.programme.bounds(), rhs),
            point.multipliers,
            budget);
    for (int n = 0; n < count; n++) {
      few.setLevel(n, point.level[near[n]]);
    }
    for (int n = 0; n < point.freeCount; n++) {
      few.addFree(Arrays.binarySearch(near, 0, count, point.free[n]), point.freeSide[n]);
    }
    few.reprice(budget);
    DualSimplex.End end = new DualSimplex(few, null, budget).run();
    point.iterations += few.iterations;
    if (end != DualSimplex.End.TOP) {
      return false;
    }
    System.arraycopy(few.multipliers, 0, point.multipliers, 0, rhs.length);
    for (int n = 0; n < count; n++) {
      point.setLevel(near[n], few.level[n]);
    }
    point.freeCount = 0;
    for (int n = 0; n < few.freeCount; n++) {
      point.addFree(near[few.free[n]], few.freeSide[n]);
    }
    point.reprice(budget);
    return true;
  }

  private static int listNear(DualPoint point, int[] near) {
    double[] price = point.price;
    int inputs = point.table.inputs();
    int count = 0;

    for (int j = 0; j < point.columns; j++) {
      double reach =
          NEAR_STEPS * Math.abs(price[j] - price[j < inputs ? j + inputs : j - inputs])
              + NEAR_PRICE;
      if (price[j] + reach >= point.ceiling[j] || price[j] - reach <= point.floor[j]) {
        near[count++] = j;
      }
    }
    return count;
  }
}
