package io.handsoff.solver.lp.commonsmath;

import static io.handsoff.solver.numerics.Tolerances.CLEAR_SLOPE;

import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.lp.LineSearch;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Brings a point near the top where long runs of inputs are saturated.
 *
 * <p>There the planes lie so densely that the dual function is all but smooth, and a method that
 * sees a few planes at a time zigzags. Its curvature comes from the switching times: at each, a
 * change of price turns over one step's input for every step's worth of price. Newton's method with
 * that curvature crosses hundreds of planes at once. It decides nothing: an engine finds the top.
 */
final class NewtonApproach {
  private static final int MAX_STEPS = 30;

  /** The curvature given to directions that have none yet, as a share of the mean. */
  private static final double DAMPING = 1e-9;

  private NewtonApproach() {}

  /**
   * Steps while steps cross many planes. Returns a direction that rises for ever, if it met one.
   */
  static double @Nullable [] run(DualPoint point, LineSearch search, Budget budget) {
    int size = point.residual.length;
    for (int step = 0; step < MAX_STEPS && search.crossed() > size; step++) {
      double[] direction = direction(point, budget);
      double slope = direction == null ? 0 : Vectors.dot(direction, point.residual);
      if (direction == null || !(slope > CLEAR_SLOPE * point.scale)) {
        break;
      }
      point.iterations++;
      if (!search.climb(direction, slope, budget)) {
        return direction;
      }
    }
    return null;
  }

  private static double @Nullable [] direction(DualPoint point, Budget budget) {
    ColumnTable table = point.table;
    int size = point.residual.length;
    int inputs = table.inputs();
    double[][] curvature = Matrices.zeros(size, size);
    double trace = 0;
    for (int j = inputs; j < point.columns; j++) {
      int before = j - inputs;
      if (point.level[j] != point.level[before]) {
        budget.spend((long) size * size);
        double jump = Math.abs(point.value(j)) + Math.abs(point.value(before));
        double weight =
            jump / Math.max(Math.abs(point.price[j] - point.price[before]), CLEAR_SLOPE);
        double[] column = table.column(j);
        for (int r = 0; r < size; r++) {
          Vectors.addTo(curvature[r], weight * column[r], column);
        }
        trace += weight * table.norm(j) * table.norm(j);
      }
    }
    if (!(trace > 0 && trace < Double.POSITIVE_INFINITY)) {
      return null;
    }
    budget.spend((long) size * size * size);
    // Gaussian elimination needs no pivoting on a positive definite matrix.
    double[] direction = point.residual.clone();
    for (int r = 0; r < size; r++) {
      curvature[r][r] += DAMPING * trace / size;
      for (int below = r + 1; below < size; below++) {
        double factor = -curvature[below][r] / curvature[r][r];
        Vectors.addTo(curvature[below], factor, curvature[r]);
        direction[below] += factor * direction[r];
      }
    }
    for (int r = size - 1; r >= 0; r--) {
      for (int later = r + 1; later < size; later++) {
        direction[r] -= curvature[r][later] * direction[later];
      }
      direction[r] /= curvature[r][r];
    }
    return Vectors.unit(direction);
  }
}
