package io.handsoff.solver.lp;

import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * A solution of a programme, with its multipliers.
 *
 * @param columns the columns that are not idle, ascending
 * @param values their values v_j
 * @param atBound which of those are exactly at a bound
 * @param multipliers y, the negative of the paper's costate: v_j is positive where y' G_j >= 1
 */
public record Vertex(int[] columns, double[] values, boolean[] atBound, double[] multipliers) {

  /** The solution that uses no column, for a programme with that many rows. */
  public static Vertex idle(int rows) {
    return new Vertex(new int[0], Vectors.NONE, new boolean[0], new double[rows]);
  }

  /** How many of the columns that are not idle come before the given one. */
  public int before(int column) {
    int found = Arrays.binarySearch(columns, column);
    return found < 0 ? -1 - found : found;
  }

  /** The same without the columns from one on. */
  public Vertex upTo(int column) {
    int count = before(column);
    return new Vertex(
        Arrays.copyOf(columns, count),
        Arrays.copyOf(values, count),
        Arrays.copyOf(atBound, count),
        multipliers);
  }

  public Vertex with(double[] other) {
    return new Vertex(columns, values, atBound, other);
  }
}
