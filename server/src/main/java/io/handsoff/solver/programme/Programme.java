package io.handsoff.solver.programme;

/**
 * The paper's subproblem F(N): minimise the sum of |v_j| subject to the sum of G_j v_j = demand,
 * with each v_j within its bounds.
 *
 * @param steps N, which the table covers
 */
public record Programme(ColumnTable table, int steps, Bounds bounds, double[] demand) {
  public int columns() {
    return steps * table.inputs();
  }

  /** How far a column's value can go in the direction of the sign. */
  public double room(int column, double sign) {
    return table.growth(column) * bounds.room(table.input(column), sign);
  }
}
