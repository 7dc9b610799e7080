package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Tolerances.UNCANCELLED;

import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;

/**
 * What some efforts do to z, by a plant's table: the sum of G_k v(k).
 *
 * @param terms per row, the size of the terms of that sum, on which its rounding depends
 * @param dearest the most fuel of any one input at one step
 */
record Supply(double[] sum, double[] terms, double cost, double dearest) {

  /** The supply of the efforts from an offset on, counted from there. */
  static Supply of(
      ColumnTable table, double[] weights, double[] efforts, int offset, Budget budget) {
    int end = efforts.length;
    while (end > offset && efforts[end - 1] == 0) {
      end--;
    }
    int[] columns = new int[end - offset];
    double[] values = new double[columns.length];
    int count = 0;
    double cost = 0;
    double dearest = 0;
    for (int j = 0; j < columns.length; j++) {
      if (efforts[offset + j] != 0) {
        double fuel = weights[table.input(j)] * efforts[offset + j];
        dearest = Math.abs(fuel) > dearest ? Math.abs(fuel) : dearest;
        columns[count] = j;
        values[count] = table.growth(j) * fuel;
        cost += Math.abs(values[count++]);
      }
    }
    budget.spend(2L * count * table.rows() + columns.length + 50);
    Supply supply = new Supply(new double[table.rows()], new double[table.rows()], cost, dearest);
    table.sum(columns, values, count, supply.sum, supply.terms);
    return supply;
  }

  /**
   * Whether what it misses of a demand is small in the plant's own units, beside the largest state.
   */
  boolean cancels(Columns columns, double[] miss, double largest, double[] demand) {
    if (Vectors.norm(miss) * columns.stateNorm() <= UNCANCELLED * largest) {
      return true;
    }
    double[][] states = columns.part().columns();
    // A load can ask for more than the state shows.
    return Audit.cancels(
        states, miss, Math.max(largest, Vectors.maxAbs(Matrices.times(states, demand))));
  }
}
