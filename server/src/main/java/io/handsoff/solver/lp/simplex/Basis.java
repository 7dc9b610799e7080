package io.handsoff.solver.lp.simplex;

import static io.handsoff.solver.numerics.Tolerances.DEPENDENT_IN_BASIS;
import static io.handsoff.solver.numerics.Tolerances.EXACT;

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

  /** Up to this many rows, it does not pay to look for those that can be skipped. */
  private static final int FEW_ROWS = 8;

  /**
   * By rows of the programme and then by slots, so that every long loop adds one array to another.
   */
  private final double[][] inverse;

  final int[] column;
  final int[] side;
  private final DualPoint point;

  /** Per row, the slot of its slack or its artificial, where it has nothing else, or -1. */
  private final int[] alone;

  private final double[] entering;
  private final double[] image;
  private final double[][] taken;
  private final double[] factors;

  /** A basis of the point's free columns, with the first artificial along the given vector. */
  Basis(DualPoint point, double[] lead, int firstSlot, Budget budget) {
    this.point = point;
    int size = lead.length;
    column = new int[size];
    side = new int[size];
    alone = new int[size];
    entering = new double[size];
    image = new double[size];
    taken = new double[size][];
    factors = new double[size];
    // Slacks stay unit vectors in the identity, which keeps the inverse sparse.
    boolean slacks = point.programme.slacks() > 0;
    inverse = slacks ? Matrices.identity(size) : reflection(lead);
    for (int r = 0; r < size; r++) {
      column[r] = ARTIFICIAL;
      alone[r] = slacks ? r : -1;
    }
    for (int n = 0; n < point.freeCount; n++) {
      int row = point.programme.slackRow(point.free[n]);
      if (row >= 0) {
        column[row] = point.free[n];
        side[row] = point.freeSide[n];
      }
    }
    for (int n = 0; n < point.freeCount; n++) {
      if (point.programme.slackRow(point.free[n]) < 0) {
        offer(point.free[n], point.freeSide[n], firstSlot, budget);
      }
    }
    publish(-1);
  }

  /**
   * Puts a column in place of the artificial one that it has most of, unless that is only rounding.
   */
  private void offer(int newColumn, int newSide, int firstSlot, Budget budget) {
    budget.spend((long) image.length * (image.length / 4 + 10));
    load(newColumn);
    int best = -1;
    double most = DEPENDENT_IN_BASIS * point.table.norm(newColumn);
    for (int slot = firstSlot; slot < image.length; slot++) {
      if (column[slot] == ARTIFICIAL && Math.abs(image[slot]) > most) {
        best = slot;
        most = Math.abs(image[slot]);
      }
    }
    if (best >= 0) {
      eliminate(best, newColumn, newSide);
    }
  }

  /** The Householder reflection whose first row, and so first column, lies along a vector. */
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

  /** Frees again the columns that a solution has put on a bound or left idle. */
  void restore() {
    for (int own : column) {
      if (own != ARTIFICIAL) {
        point.move(own, 0);
      }
    }
    publish(-1);
  }

  /** Writes the value of each slot that meets a right-hand side, and returns that array. */
  double[] solve(double[] rhs, double[] values) {
    Arrays.fill(values, 0);
    if (values.length <= FEW_ROWS) {
      Matrices.addProduct(values, 0, rhs, inverse, 0, rhs.length);
      return values;
    }
    int count = 0;
    for (int r = 0; r < rhs.length; r++) {
      if (alone[r] >= 0) {
        values[alone[r]] = rhs[r];
      } else if (rhs[r] != 0) {
        taken[count] = inverse[r];
        factors[count++] = rhs[r];
      }
    }
    Matrices.addRows(values, 1, factors, taken, 0, count);
    return values;
  }

  /** Writes the direction of y that moves the price of one slot alone, and returns its length. */
  double edge(int slot, double[] direction) {
    for (int r = 0; r < direction.length; r++) {
      direction[r] = inverse[r][slot];
    }
    return Vectors.norm(direction);
  }

  /** Puts a column into a slot. */
  void pivot(int slot, int newColumn, int newSide) {
    load(newColumn);
    eliminate(slot, newColumn, newSide);
    point.addFree(newColumn, newSide);
  }

  private void load(int newColumn) {
    for (int r = 0; r < entering.length; r++) {
      entering[r] = point.table.entry(r, newColumn);
    }
    solve(entering, image);
  }

  private void eliminate(int slot, int newColumn, int newSide) {
    for (int r = 0; r < inverse.length; r++) {
      double[] row = inverse[r];
      if (row[slot] != 0) {
        double share = row[slot] / image[slot];
        Vectors.addTo(row, -share, image);
        row[slot] = share;
        alone[r] = -1;
      }
    }
    int row = point.programme.slackRow(newColumn);
    if (row >= 0) {
      alone[row] = slot;
    }
    column[slot] = newColumn;
    side[slot] = newSide;
  }

  /** Follows a change of a row whose slack is in the basis. Only that slot has to. */
  void rewrite(int row) {
    for (int slot = 0; slot < image.length; slot++) {
      image[slot] =
          column[slot] == ARTIFICIAL || slot == alone[row]
              ? 0
              : point.table.entry(row, column[slot]);
    }
    for (int r = 0; r < inverse.length; r++) {
      if (r != row) {
        inverse[r][alone[row]] = alone[r] >= 0 ? 0 : -Vectors.dot(image, inverse[r]);
      }
    }
  }

  /**
   * Moves y back onto the planes of the free columns. A second pass mends the rounding of a long
   * move.
   */
  void correctMultipliers() {
    for (int pass = 0; pass == 0 || (pass == 1 && Vectors.maxAbs(image) > EXACT); pass++) {
      for (int slot = 0; slot < column.length; slot++) {
        image[slot] =
            column[slot] == ARTIFICIAL
                ? 0
                : point.plane(column[slot], side[slot])
                    - point.table.price(point.multipliers, column[slot]);
      }
      for (int r = 0; r < inverse.length; r++) {
        point.multipliers[r] += alone[r] >= 0 ? image[alone[r]] : Vectors.dot(inverse[r], image);
      }
    }
  }
}
