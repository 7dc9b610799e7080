package io.handsoff.solver.engine;

import io.handsoff.solver.linalg.Vectors;
import io.handsoff.solver.model.Budget;
import io.handsoff.solver.programme.Bounds;
import io.handsoff.solver.programme.ColumnTable;
import io.handsoff.solver.programme.Programme;

/** The programme behind reach: where is the demand largest beside what the inputs can supply? */
public final class TightestDirection {
  private TightestDirection() {}

  /**
   * Minimises the supply along y subject to y' start = 1. That is the dual of a programme with free
   * fuel and no demand, so the dual simplex solves it. The bounds must be finite.
   *
   * @param demand the direction of the demand, of length 1
   * @param start where to begin, with start' demand = 1
   */
  public static double[] of(
      ColumnTable table, int steps, Bounds bounds, double[] demand, double[] start, Budget budget) {
    DualPoint point =
        new DualPoint(
            new Programme(table, steps, bounds, new double[demand.length]), start, 0, budget);
    point.reprice(budget);
    // However the run ends, its point bounds the reach from above.
    new DualSimplex(point, demand, budget).run();
    return Vectors.isFinite(point.multipliers) ? point.multipliers : start;
  }
}
