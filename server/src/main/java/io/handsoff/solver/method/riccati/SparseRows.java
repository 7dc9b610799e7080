package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Matrices;

/**
 * One row of each of many blocks, over the variables of all stages. The first entries of all rows
 * come first, then the second ones, so that every loop is long.
 */
final class SparseRows {
  private final int[][] columns;
  private final double[][] entries;

  SparseRows(Block[] blocks, int row, int width) {
    int most = 0;
    for (Block block : blocks) {
      most = Math.max(most, block.g()[row].columns().length);
    }
    columns = new int[most][blocks.length];
    entries = Matrices.zeros(most, blocks.length);
    for (int i = 0; i < blocks.length; i++) {
      Block.Row own = blocks[i].g()[row];
      for (int e = 0; e < most; e++) {
        boolean has = e < own.columns().length;
        columns[e][i] = blocks[i].step() * width + (has ? own.columns()[e] : 0);
        entries[e][i] = has ? blocks[i].side() * own.entries()[own.columns()[e]] : 0;
      }
    }
  }

  /** Adds each row's value, times a factor, to its sum. */
  void addValues(double factor, double[] w, double[] sums) {
    for (int e = 0; e < columns.length; e++) {
      int[] column = columns[e];
      double[] entry = entries[e];
      for (int i = 0; i < sums.length; i++) {
        sums[i] += factor * entry[i] * w[column[i]];
      }
    }
  }

  /** Adds the force of each row to those on the variables. */
  void push(double[] forces, double[] w) {
    for (int e = 0; e < columns.length; e++) {
      int[] column = columns[e];
      double[] entry = entries[e];
      for (int i = 0; i < forces.length; i++) {
        w[column[i]] += entry[i] * forces[i];
      }
    }
  }

  /** Adds the curvature of rows that have one entry each. */
  void addSquares(double[] weights, double[] curvature) {
    int[] column = columns[0];
    double[] entry = entries[0];
    for (int i = 0; i < weights.length; i++) {
      curvature[column[i]] += entry[i] * entry[i] * weights[i];
    }
  }
}
