package io.handsoff.solver.lp;

import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * A solution of a programme with the multipliers that are meant to prove it.
 *
 * @param columns the columns that are not idle, ascending
 * @param values their values v_j
 * @param atBound which of those are exactly at a bound
 * @param multipliers y, the negative of the paper's costate: v_j is positive where y' G_j >= 1
 */
public record Candidate(int[] columns, double[] values, boolean[] atBound, double[] multipliers) {
  /** The plan that uses no input, for a programme with that many rows. */
  public static Candidate idle(int rows) {
    return new Candidate(new int[0], new double[0], new boolean[0], new double[rows]);
  }

  /** The objective. */
  public double cost() {
    return Vectors.sumAbs(values);
  }

  /** The first step from which every input is idle. */
  public int length(int inputs) {
    return columns.length == 0 ? 0 : columns[columns.length - 1] / inputs + 1;
  }

  /** What is left after some steps, counted from there, with the multipliers that then hold. */
  public Candidate after(long steps, int inputs, double alpha, double[] later) {
    int gone = (int) Math.min(steps, length(inputs)) * inputs;
    int first = before(gone);
    int[] laterColumns = Arrays.copyOfRange(columns, first, columns.length);
    double[] laterValues = Arrays.copyOfRange(values, first, columns.length);
    double growth = Math.pow(alpha, (double) steps);
    for (int n = 0; n < laterColumns.length; n++) {
      laterColumns[n] -= gone;
      laterValues[n] /= growth;
    }
    return new Candidate(
        laterColumns, laterValues, Arrays.copyOfRange(atBound, first, columns.length), later);
  }

  /** How many of the columns that are not idle come before the given one. */
  public int before(int column) {
    int found = Arrays.binarySearch(columns, column);
    return found < 0 ? -1 - found : found;
  }

  public Candidate withMultipliers(double[] other) {
    return new Candidate(columns, values, atBound, other);
  }

  public long bytes() {
    return 128 + 13L * columns.length + 8L * multipliers.length;
  }
}
