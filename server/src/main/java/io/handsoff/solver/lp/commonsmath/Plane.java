package io.handsoff.solver.lp.commonsmath;

import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.numerics.Vectors;

/**
 * A switching plane of one column, seen from a point.
 *
 * @param side 1 for the plane y' G_j = 1, and -1 for the other
 * @param normal of length 1, pointing from the point across the plane
 * @param distance from the point, zero if the point is on it
 * @param weight how much the gradient of the dual function changes across it
 */
record Plane(int column, int side, double[] normal, double distance, double weight) {
  /** The nearer of a column's planes. */
  static Plane nearest(DualPoint point, int column, double size) {
    double above = point.ceiling[column] - point.price[column];
    double below = point.price[column] - point.floor[column];
    int way = above < below ? 1 : -1;
    int side = point.level[column] == 0 ? way : -way;
    double gap = Math.min(above, below);
    boolean on = gap <= point.slack(column, size);
    if (on) {
      // On the plane either level is right. Idle is the one that a free column has.
      point.move(column, 0);
      way = side;
    }
    ColumnTable table = point.table;
    double length = table.norm(column);
    return new Plane(
        column,
        side,
        Vectors.scaled(way / length, table.column(column)),
        on ? 0 : gap / length,
        length * Math.abs(point.bound(column, side)));
  }
}
