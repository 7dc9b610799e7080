package io.handsoff.solver.lp.simplex;

import static io.handsoff.solver.numerics.Tolerances.DEPENDENT_IN_BASIS;

import io.handsoff.solver.lp.DualPoint;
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
    if (point.programme.slacks() > 0) {
      exchangeAll(budget);
    } else {
      for (int n = 0; n < point.freeCount; n++) {
        offer(point.free[n], point.freeSide[n], firstSlot, DEPENDENT_IN_BASIS, budget);
      }
    }
    publish(-1);
  }

  /**
   * Takes in all free columns from the identity. A slack is in it already. The others are exchanged
   * in a tableau of their own, where each leaves a column of the inverse in its place.
   */
  private void exchangeAll(Budget budget) {
    int[] pending = new int[point.freeCount];
    int[] sides = new int[point.freeCount];
    int count = 0;
    for (int n = 0; n < point.freeCount; n++) {
      int slackRow = point.programme.slackRow(point.free[n]);
      if (slackRow >= 0) {
        column[slackRow] = point.free[n];
        side[slackRow] = point.freeSide[n];
      } else {
        pending[count] = point.free[n];
        sides[count++] = point.freeSide[n];
      }
    }
    double[][] tableau = point.table.entries(pending, count);
    int[] slots = new int[count];
    for (int n = 0; n < count; n++) {
      budget.spend((long) image.length * (count / 3 + 10));
      for (int slot = 0; slot < image.length; slot++) {
        image[slot] = tableau[slot][n];
      }
      slots[n] = bestSlot(0, DEPENDENT_IN_BASIS * point.table.norm(pending[n]));
      if (slots[n] >= 0) {
        for (int slot = 0; slot < image.length; slot++) {
          tableau[slot][n] = slot == slots[n] ? 1 : 0;
        }
        eliminate(tableau, slots[n], pending[n], sides[n]);
      }
    }
    for (int slot = 0; slot < image.length; slot++) {
      for (int n = 0; n < count; n++) {
        if (slots[n] >= 0) {
          inverse[slot][slots[n]] = tableau[slot][n];
        }
      }
    }
  }

  /** Puts a column in place of the artificial one that it has most of, if that is above a share. */
  void offer(int newColumn, int newSide, int firstSlot, double share, Budget budget) {
    budget.spend(4L * image.length * image.length);
    load(newColumn);
    int best = bestSlot(firstSlot, share * Vectors.norm(entering));
    if (best >= 0) {
      eliminate(inverse, best, newColumn, newSide);
    }
  }

  /** The artificial slot with the most of the image, or -1 if that is no more than the floor. */
  private int bestSlot(int first, double floor) {
    int best = -1;
    double most = floor;
    for (int slot = first; slot < image.length; slot++) {
      if (column[slot] == ARTIFICIAL && Math.abs(image[slot]) > most) {
        best = slot;
        most = Math.abs(image[slot]);
      }
    }
    return best;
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
    eliminate(inverse, slot, newColumn, newSide);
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

  private void eliminate(double[][] rows, int slot, int newColumn, int newSide) {
    double[] pivotRow = rows[slot];
    double factor = 1 / image[slot];
    for (int r = 0; r < pivotRow.length; r++) {
      pivotRow[r] *= factor;
    }
    for (int other = 0; other < image.length; other++) {
      if (other != slot && image[other] != 0) {
        Vectors.addTo(rows[other], -image[other], pivotRow);
      }
    }
    column[slot] = newColumn;
    side[slot] = newSide;
  }

  /** Moves y back onto the planes of the free columns. */
  void correctMultipliers() {
    for (int slot = 0; slot < column.length; slot++) {
      if (column[slot] != ARTIFICIAL) {
        double miss =
            point.plane(column[slot], side[slot])
                - point.table.price(point.multipliers, column[slot]);
        Vectors.addTo(point.multipliers, miss, inverse[slot]);
      }
    }
  }
}
