package io.handsoff.solver.lp;

import static io.handsoff.solver.numerics.Tolerances.CLEAR_SLOPE;
import static io.handsoff.solver.numerics.Tolerances.DEPENDENT_IN_SOLUTION;
import static io.handsoff.solver.numerics.Tolerances.DUST;
import static io.handsoff.solver.numerics.Tolerances.EXACT;
import static io.handsoff.solver.numerics.Tolerances.FLAT;

import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Orthonormal;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Gives the free columns of a point the values that meet its residual, by least squares. */
public final class Completion {

  private final DualPoint point;
  private final ColumnTable table;
  private final Orthonormal basis;
  private final double[][] triangle;
  private final double[] values;

  private Completion(DualPoint point) {
    this.point = point;
    table = point.table;
    basis = new Orthonormal(point.residual.length);
    triangle = new double[point.residual.length][];
    values = new double[point.residual.length];
  }

  /** Null if no values within the bounds meet the residual. */
  static @Nullable Vertex of(DualPoint point, Budget budget) {
    return new Completion(point).complete(budget);
  }

  /**
   * The same from the basis of a simplex run at its top, whose inverse spares the decomposition
   * unless it is too inexact. A slot without a column has a negative one.
   *
   * @param solver gives the value of each slot that meets a right-hand side
   */
  public static @Nullable Vertex of(
      DualPoint point, UnaryOperator<double[]> solver, int[] column, int[] side, Budget budget) {
    Completion completion = new Completion(point);
    Vertex vertex = completion.fromInverse(solver, column, side, budget);
    return vertex == null ? completion.complete(budget) : vertex;
  }

  private @Nullable Vertex fromInverse(
      UnaryOperator<double[]> solver, int[] column, int[] side, Budget budget) {
    int size = point.residual.length;
    budget.spend(2L * size * size);
    double[] bySlot = new double[size];
    double[] left = point.residual.clone();
    // A second pass mends the rounding of the first.
    for (int pass = 0;
        pass == 0 || (pass == 1 && Vectors.norm(left) > FLAT * point.scale);
        pass++) {
      double[] change = solver.apply(left);
      for (int slot = 0; slot < size; slot++) {
        if (column[slot] >= 0) {
          bySlot[slot] += change[slot];
          table.addColumn(column[slot], -change[slot], left);
        }
      }
    }
    double dust = DUST * Vectors.norm(point.programme.rhs());
    double cheap = DUST * Math.abs(Vectors.dot(point.multipliers, point.programme.rhs()));
    for (int slot = 0, n = 0; slot < size; slot++) {
      if (column[slot] >= 0) {
        double effort = side[slot] * bySlot[slot];
        double negligible = Math.min(cheap, dust / table.norm(column[slot]));
        values[n] =
            effort <= negligible
                ? 0
                : effort >= room(n) - negligible ? side[slot] * room(n) : bySlot[slot];
        if (values[n] != bySlot[slot]) {
          table.addColumn(column[slot], bySlot[slot] - values[n], left);
        }
        n++;
      }
    }
    // Among rows of limits, the decomposition would take longer than all the pivots.
    if (!(Vectors.norm(left) <= (point.programme.slacks() > 0 ? DUST : EXACT) * point.scale)) {
      return null;
    }
    for (int n = point.freeCount - 1; n >= 0; n--) {
      if (values[n] == 0 || Math.abs(values[n]) == room(n)) {
        point.move(point.free[n], (int) Math.signum(values[n]));
        remove(n);
      }
    }
    double[] multipliers = point.multipliers.clone();
    point.programme.clampToSlacks(multipliers);
    return vertex(multipliers);
  }

  private @Nullable Vertex complete(Budget budget) {
    double[] multipliers = null;
    int factored = 0;
    while (true) {
      budget.spend(
          4L * point.residual.length * point.freeCount * (point.freeCount - factored) + 200);
      factorFrom(factored);
      if (!(solve() <= CLEAR_SLOPE * point.scale)) {
        return null;
      }
      multipliers = multipliers == null ? onPlanes() : multipliers;
      double dust = DUST * Vectors.norm(point.programme.rhs());
      double cheap = DUST * Math.abs(Vectors.dot(multipliers, point.programme.rhs()));
      int before = point.freeCount;
      // Every check comes before any change, so that a point that is not the top stays as it was.
      for (int n = 0; n < point.freeCount; n++) {
        double effort = point.freeSide[n] * values[n];
        double outside = Math.max(-effort, effort - room(n));
        if (outside * distance(n) > CLEAR_SLOPE * point.scale) {
          return null;
        }
      }
      for (int n = point.freeCount - 1; n >= 0; n--) {
        double effort = point.freeSide[n] * values[n];
        double negligible = Math.min(cheap, dust / table.norm(point.free[n]));
        if (effort <= negligible || effort >= room(n) - negligible) {
          point.move(point.free[n], effort <= negligible ? 0 : point.freeSide[n]);
          remove(n);
          factored = n;
        }
      }
      if (point.freeCount == before) {
        return vertex(multipliers);
      }
    }
  }

  private double room(int n) {
    return Math.abs(point.bound(point.free[n], point.freeSide[n]));
  }

  /** How far a column is from the span of those before it. */
  private double distance(int n) {
    return triangle[n][n];
  }

  private void remove(int n) {
    point.freeCount--;
    System.arraycopy(values, n + 1, values, n, point.freeCount - n);
    System.arraycopy(point.free, n + 1, point.free, n, point.freeCount - n);
    System.arraycopy(point.freeSide, n + 1, point.freeSide, n, point.freeCount - n);
  }

  /** The QR decomposition of the free columns. */
  private void factorFrom(int first) {
    basis.keep(first);
    int n = first;
    while (n < point.freeCount) {
      double[] parts =
          basis.offer(
              table.column(point.free[n]), DEPENDENT_IN_SOLUTION * table.norm(point.free[n]));
      if (basis.size() > n) {
        triangle[n++] = parts;
      } else {
        remove(n);
      }
    }
  }

  /** Sets the values, and returns the size of what they leave of the residual. */
  private double solve() {
    double[] left = point.residual.clone();
    System.arraycopy(basis.remove(left), 0, values, 0, point.freeCount);
    for (int n = point.freeCount - 1; n >= 0; n--) {
      values[n] /= triangle[n][n];
      for (int i = 0; i < n; i++) {
        values[i] -= values[n] * triangle[n][i];
      }
    }
    return Vectors.norm(left);
  }

  /** The multipliers nearest to the point's that lie exactly on the free columns' planes. */
  private double[] onPlanes() {
    double[] multipliers = point.multipliers.clone();
    for (int n = 0; n < point.freeCount; n++) {
      double miss =
          point.plane(point.free[n], point.freeSide[n]) - table.price(multipliers, point.free[n]);
      Vectors.addTo(multipliers, miss / triangle[n][n], basis.get(n));
    }
    point.programme.clampToSlacks(multipliers);
    return multipliers;
  }

  private Vertex vertex(double[] multipliers) {
    int filled = point.listAtBound();
    int count = filled + point.freeCount;
    int[] columns = Arrays.copyOf(point.listed, count);
    double[] all = Arrays.copyOf(point.listedValues, count);
    boolean[] atBound = new boolean[count];
    Arrays.fill(atBound, true);
    for (int n = 0; n < point.freeCount; n++, filled++) {
      int at = -1 - Arrays.binarySearch(columns, 0, filled, point.free[n]);
      if (at < filled) {
        System.arraycopy(columns, at, columns, at + 1, filled - at);
        System.arraycopy(all, at, all, at + 1, filled - at);
        System.arraycopy(atBound, at, atBound, at + 1, filled - at);
      }
      columns[at] = point.free[n];
      all[at] = values[n];
      atBound[at] = false;
    }
    return new Vertex(columns, all, atBound, multipliers);
  }
}
