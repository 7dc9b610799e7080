package io.handsoff.solver.theorems;

import static io.handsoff.solver.numerics.Tolerances.WHOLE_STEP;
import static io.handsoff.solver.numerics.Tolerances.WINDOW_CONDITION;

import io.handsoff.solver.dynamics.AntiStablePart;
import io.handsoff.solver.dynamics.Bounds;
import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.problem.ZeroInputTime;
import org.jspecify.annotations.Nullable;

/**
 * Theorem 1: a time K from which every optimal input is idle. docs/method-paper.md derives it for
 * uneven bounds and weights.
 *
 * @param window steps without a saturated input that pin the costate down; n_a in the paper
 * @param settling k1, the steps that the costate then needs to fall below every weight
 */
public record ZeroInputBound(int window, long settling) {

  /** Any K above this is reported as this. Two of them still fit in a long. */
  private static final double LARGEST = 4e18;

  /** Why there is no K where {@link Bounds#leastRoom} is zero. */
  public static final String ONE_WAY =
      "an input acts one way only, for which the zero-input time does not hold";

  public static ZeroInputBound of(@Nullable Columns columns, Transform transform, Budget budget) {
    if (columns == null) {
      return new ZeroInputBound(0, 0);
    }
    ColumnTable table = columns.table();
    for (int window = table.rows(); window <= columns.maxSteps(); window *= 2) {
      table = columns.table(window, table, budget);
      double inverseGain = inverseGain(table, window, columns.part(), transform, budget);
      if (Double.isFinite(inverseGain)) {
        // The least k1 >= 0 with g > contraction^(k1 + 1) |B_a|.
        double steps =
            Math.log(inverseGain * transform.inputSize()) / -Math.log(transform.contraction());
        return new ZeroInputBound(
            window, (long) Math.min(LARGEST, Math.max(0, Math.floor(steps + WHOLE_STEP))));
      }
    }
    throw new PrecisionException(
        "the controllability matrix is too ill-conditioned to bound the zero-input time");
  }

  /**
   * 1 / g, where |p' W| >= g |p| for the controllability matrix W: the norm of a right inverse. As
   * W = C^-1 M^-L [G_(L-1) ... G_0], that needs no forward power of A. Infinite if it is in doubt.
   */
  private static double inverseGain(
      ColumnTable table, int window, AntiStablePart part, Transform transform, Budget budget) {
    int count = window * table.inputs();
    budget.reserve(48L * count * (table.rows() + 4));
    double[][] columns = Matrices.mapRows(count, table::column);
    double[][] root = Decompositions.gramRoot(columns, budget);
    double[][] inverse;
    try {
      inverse = Decompositions.solveLower(root, Matrices.identity(root.length), budget);
    } catch (PrecisionException singular) {
      return Double.POSITIVE_INFINITY;
    }
    if (Matrices.frobenius(root) * Matrices.frobenius(inverse) > WINDOW_CONDITION) {
      return Double.POSITIVE_INFINITY;
    }
    double[][] right =
        Matrices.product(
            budget, inverse, Matrices.power(part.inverseA(), window, budget), transform.whitened());
    return transform.dualNorm(
        Matrices.columnSums(Matrices.product(budget, columns, Matrices.transpose(inverse), right)));
  }

  /** K for every state that has a plan of at most that length and cost. */
  public ZeroInputTime time(int length, double cost, Bounds bounds) {
    // A saturated input costs at least leastRoom, so one of this many windows has none.
    double windows = Math.ceil(cost / bounds.leastRoom()) + 1;
    return new ZeroInputTime(
        Math.max(length, (long) Math.min(LARGEST, windows * window)), settling, length, cost);
  }
}
