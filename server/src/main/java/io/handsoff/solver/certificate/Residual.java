package io.handsoff.solver.certificate;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.numerics.Budget;

/**
 * What a candidate leaves of the right-hand side.
 *
 * @param terms per row, the size of the terms that were taken from it, on which rounding depends
 */
record Residual(double[] left, double[] terms) {
  /** The residual in the first rows of a programme. */
  static Residual of(Programme programme, Candidate candidate, int rows, Budget budget) {
    ColumnTable table = programme.table();
    int[] columns = candidate.columns();
    double[] values = candidate.values();
    budget.spend(2L * columns.length * rows + 50);
    Residual residual = new Residual(new double[rows], new double[rows]);
    for (int r = 0; r < rows; r++) {
      double left = programme.rhs()[r];
      double terms = 0;
      for (int n = 0; n < columns.length; n++) {
        double term = table.entry(r, columns[n]) * values[n];
        left -= term;
        terms += Math.abs(term);
      }
      residual.left[r] = left;
      residual.terms[r] = terms;
    }
    return residual;
  }
}
