package io.handsoff.solver.programme;

import io.handsoff.solver.linalg.Vectors;

/**
 * The paper's subproblem F(N): minimise the sum of |v_j| subject to the sum of G_j v_j = demand,
 * with each v_j within its bounds.
 *
 * @param steps N, which the table covers
 */
public record Programme(ColumnTable table, int steps, Bounds bounds, double[] demand) {
  /** A longer demand would overflow in the sums of a solve. */
  private static final double LONGEST_DEMAND = 1e290;

  /** Whether a programme can be given this demand. One with NaN in it cannot. */
  public static boolean isInRange(double[] demand) {
    return Vectors.norm(demand) < LONGEST_DEMAND;
  }

  public int columns() {
    return steps * table.inputs();
  }

  /** How far a column's value can go in the direction of the sign. */
  public double room(int column, double sign) {
    return table.growth(column) * bounds.room(table.input(column), sign);
  }
}
