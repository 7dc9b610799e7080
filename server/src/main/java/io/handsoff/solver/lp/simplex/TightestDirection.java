package io.handsoff.solver.lp.simplex;

import io.handsoff.solver.dynamics.Bounds;
import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;

/**
 * The programme behind reach: where is the right-hand side largest beside what the inputs can
 * supply?
 */
public final class TightestDirection {
  private TightestDirection() {}

  /**
   * Minimises the supply along y subject to y' start = 1. That is the dual of a programme with free
   * fuel and no right-hand side, so the dual simplex solves it. The bounds must be finite.
   *
   * @param rhs the direction of the right-hand side, of length 1
   * @param start where to begin, with start' b = 1
   */
  public static double[] of(
      ColumnTable table, int steps, Bounds bounds, double[] rhs, double[] start, Budget budget) {
    DualPoint point =
        new DualPoint(
            new Programme(table, steps, bounds.atNoCost(), new double[rhs.length]), start, budget);
    point.reprice(budget);
    // However the run ends, its point bounds the reach from above.
    new DualSimplex(point, rhs, budget).run();
    return Vectors.isFinite(point.multipliers) ? point.multipliers : start;
  }
}
