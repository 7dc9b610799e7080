package io.handsoff.solver.lp.engine;

import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * The inverse of a simplex basis, kept explicitly since it is small. A slot holds a free column of
 * the point, or else an artificial one that must end at zero.
 */
final class Basis {
  static final int ARTIFICIAL = -1;

  /** A column this near the span of the others is left out. */
  private static final double DEPENDENT = 1e-13;

  private final DualPoint point;
  final double[][] inverse;
  final int[] column;
  final int[] side;
  private final double[] entering;
  private final double[] image;

  /** A basis of the point's free columns, with the first artificial along the given vector. */
  Basis(DualPoint point, double[] lead, int firstSlot, Budget budget) {
    this.point = point;
    int size = lead.length;
    // Slacks stay unit vectors in the identity, which keeps the inverse sparse.
    inverse = point.programme.slacks() > 0 ? Matrices.identity(size) : reflection(lead);
    column = new int[size];
    side = new int[size];
    entering = new double[size];
    image = new double[size];
    Arrays.fill(column, ARTIFICIAL);
    for (int n = 0; n < point.freeCount; n++) {
      budget.spend(4L * size * size);
      load(point.free[n]);
      int best = -1;
      for (int slot = firstSlot; slot < size; slot++) {
        if (column[slot] == ARTIFICIAL
            && (best < 0 || Math.abs(image[slot]) > Math.abs(image[best]))) {
          best = slot;
        }
      }
      if (best >= 0 && Math.abs(image[best]) > DEPENDENT * Vectors.norm(entering)) {
        eliminate(best, point.free[n], point.freeSide[n]);
      }
    }
    publish(-1);
  }

  /** The Householder reflection whose first row lies along a vector. */
  private static double[][] reflection(double[] lead) {
    double[][] rows = Matrices.identity(lead.length);
    if (Vectors.norm(lead) > 0) {
      double[] normal = Vectors.unit(lead);
      normal[0] += normal[0] < 0 ? -1 : 1;
      for (int i = 0; i < rows.length; i++) {
        Vectors.addTo(rows[i], -normal[i] / Math.abs(normal[0]), normal);
      }
    }
    return rows;
  }

  /** Tells the point which columns are free: all but that of the given slot. */
  void publish(int exceptSlot) {
    point.freeCount = 0;
    for (int slot = 0; slot < column.length; slot++) {
      if (column[slot] != ARTIFICIAL && slot != exceptSlot) {
        point.addFree(column[slot], side[slot]);
      }
    }
  }

  /** Puts a column into a slot. */
  void pivot(int slot, int newColumn, int newSide) {
    load(newColumn);
    eliminate(slot, newColumn, newSide);
    point.addFree(newColumn, newSide);
  }

  private void load(int newColumn) {
    int slackRow = point.programme.slackRow(newColumn);
    for (int r = 0; r < entering.length; r++) {
      entering[r] = point.table.entry(r, newColumn);
    }
    for (int slot = 0; slot < image.length; slot++) {
      image[slot] = slackRow < 0 ? Vectors.dot(inverse[slot], entering) : inverse[slot][slackRow];
    }
  }

  private void eliminate(int slot, int newColumn, int newSide) {
    double[] pivotRow = inverse[slot];
    double factor = 1 / image[slot];
    for (int r = 0; r < pivotRow.length; r++) {
      pivotRow[r] *= factor;
    }
    for (int other = 0; other < image.length; other++) {
      if (other != slot && image[other] != 0) {
        Vectors.addTo(inverse[other], -image[other], pivotRow);
      }
    }
    column[slot] = newColumn;
    side[slot] = newSide;
  }

  /** Moves y back onto the planes of the free columns. */
  void correctMultipliers() {
    ColumnTable table = point.table;
    for (int slot = 0; slot < column.length; slot++) {
      if (column[slot] != ARTIFICIAL) {
        double miss =
            point.plane(column[slot], side[slot])
                - Vectors.dot(point.multipliers, table.column(column[slot]));
        Vectors.addTo(point.multipliers, miss, inverse[slot]);
      }
    }
  }
}
