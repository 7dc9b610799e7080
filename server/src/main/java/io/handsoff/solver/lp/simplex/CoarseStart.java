package io.handsoff.solver.lp.simplex;

import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.numerics.Budget;
import org.jspecify.annotations.Nullable;

/**
 * A guess at the top of a long programme, from one that has only every eighth step, with eight
 * times the room. It decides nothing: an engine goes on from there.
 *
 * @param steps about as many as the plan will need
 */
public record CoarseStart(double[] multipliers, int steps) {
  /** Shorter programmes are solved as they are. */
  private static final int FEWEST_STEPS = 64;

  /** A coarse programme must have most of a step for each row. */
  private static final int STEPS_PER_ROW = 6;

  /** A guess pays where inputs stay at a bound for this many steps, or the table is this large. */
  private static final int LONG_BURN = 24;

  private static final int MANY_CELLS = 1000;

  /** Columns that change by more than this share in a step cannot stand for their neighbours. */
  private static final double SMOOTH = 0.25;

  /**
   * Whether a guess would save more than it costs.
   *
   * @param saturated about how many steps of the plan will have an input at a bound
   */
  public static boolean pays(Programme programme, int saturated) {
    int rows = programme.rhs().length;
    return programme.steps() >= FEWEST_STEPS
        && programme.steps() >= rows * STEPS_PER_ROW
        && (saturated >= LONG_BURN || (long) programme.columns() * rows >= MANY_CELLS)
        && programme.table().roughness() <= SMOOTH;
  }

  /** The guess for a programme without slacks, or null if the coarse one has no plan. */
  public static @Nullable CoarseStart of(Programme programme, Budget budget) {
    Programme coarse =
        new Programme(
            programme.table().coarse(budget),
            (programme.steps() + ColumnTable.STRIDE - 1) / ColumnTable.STRIDE,
            programme.bounds(),
            programme.rhs());
    CoarseStart coarser = pays(coarse, coarse.steps() / 4) ? of(coarse, budget) : null;
    DualPoint point =
        coarser == null ? DualPoint.origin(coarse, budget) : coarser.point(coarse, budget);
    if (new DualSimplex(point, null, budget).run() != DualSimplex.End.TOP) {
      return null;
    }
    int last = point.columns - 1;
    while (last >= 0 && point.level[last] == 0) {
      last--;
    }

    for (int n = 0; n < point.freeCount; n++) {
      last = Math.max(last, point.free[n]);
    }
    return new CoarseStart(
        point.multipliers, (last / coarse.table().inputs() + 1) * ColumnTable.STRIDE);
  }

  /** The guess as a point of a programme. */
  public DualPoint point(Programme programme, Budget budget) {
    DualPoint point = new DualPoint(programme, multipliers, budget);
    point.reprice(budget);
    return point;
  }
}
