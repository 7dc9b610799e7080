package io.handsoff.solver.lp;

import static io.handsoff.solver.numerics.Tolerances.LONGEST_RHS;

import io.handsoff.solver.dynamics.Bounds;
import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * The paper's subproblem F(N): minimise the sum of |v_j| subject to the sum of G_j v_j = b, with
 * each v_j within its bounds. Inequalities come after these equations, each with a slack column
 * after the inputs' columns.
 *
 * @param steps N, which the table covers
 */
public record Programme(ColumnTable table, int steps, Bounds bounds, double[] rhs) {

  /** Whether a programme can be given this right-hand side. One with NaN in it cannot. */
  public static boolean isInRange(double[] rhs) {
    return Vectors.norm(rhs) < LONGEST_RHS;
  }

  /**
   * This programme, which has no slacks yet, with room for that many inequalities. Each is 0 <= 0.
   */
  public Programme withRows(int count, Budget budget) {
    return new Programme(
        table.withRows(steps, count, budget),
        steps,
        bounds.withSlacks(count),
        Arrays.copyOf(rhs, rhs.length + count));
  }

  /**
   * Makes one of those inequalities factor h v <= limit, in place.
   *
   * @param penalty the cost of a unit of excess, or infinity
   */
  public void setRow(int slack, double factor, double[] h, double limit, double penalty) {
    boolean hard = Double.isInfinite(penalty);
    table.setRow(equations() + slack, factor, h);
    rhs[equations() + slack] = limit;
    bounds.lower()[table.kinds() + slack] = hard ? 0 : Double.NEGATIVE_INFINITY;
    bounds.downCost()[table.kinds() + slack] = hard ? 1 : penalty;
  }

  public int columns() {
    return inputColumns() + slacks();
  }

  public int inputColumns() {
    return steps * table.inputs();
  }

  public int slacks() {
    return bounds.lower().length - table.kinds();
  }

  /** The number of rows without a slack. */
  public int equations() {
    return rhs.length - slacks();
  }

  /** The row of a slack column, or -1 for an input's. */
  public int slackRow(int column) {
    return column < inputColumns() ? -1 : equations() + column - inputColumns();
  }

  /** Brings each inequality's multiplier, in place, between minus its penalty and zero. */
  void clampToSlacks(double[] multipliers) {
    for (int kind = table.kinds(), r = equations(); r < rhs.length; kind++, r++) {
      double least = bounds.lower()[kind] < 0 ? -bounds.downCost()[kind] : -Double.MAX_VALUE;
      multipliers[r] = Math.max(least, Math.min(0, multipliers[r]));
    }
  }

  /** What a column costs at that value. */
  double cost(int column, double value) {
    int kind = table.input(column);
    return value > 0 ? value * bounds.upCost()[kind] : -value * bounds.downCost()[kind];
  }

  /** How far a column's value can go in the direction of the sign. */
  public double room(int column, double sign) {
    return table.growth(column) * bounds.room(table.input(column), sign);
  }
}
