package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.MatrixFunctions;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The invariant subspaces of a matrix A on either side of a circle. With x_a = rows x and x_s =
 * stableRows x, A is block diagonal, and x = columns x_a + stableColumns x_s.
 *
 * <p>Each coordinate of x_a is one state plus a mix of the states left for x_s. A rotation would
 * mix in states of other units, and lose the digits of the small ones.
 *
 * @param rowError an estimate of the error in {@code rows}
 */
record Split(
    double[][] rows,
    double[][] columns,
    double[][] stableRows,
    double[][] stableColumns,
    double[][] rowError) {
  /** Two reach rounding from what the sign function gives; the third measures that rounding. */
  private static final int NEWTON_STEPS = 3;

  /** The split of that many states that leaves every mode inside. */
  static Split inside(int n) {
    double[][] none = new double[0][];
    return new Split(none, Matrices.zeros(n, 0), Matrices.identity(n), Matrices.identity(n), none);
  }

  /** Splits at a circle that is clear of modes and has {@code outside} of them beyond it. */
  static Split of(double[][] matrix, double radius, int outside, Budget budget) {
    int n = matrix.length;
    double[][] none = new double[0][];
    if (outside == 0) {
      // "No input is needed" must not rest on the eigenvalues alone.
      MatrixFunctions.halfLife(Matrices.scaled(1 / radius, matrix), budget);
      return inside(n);
    }
    if (outside == n) {
      return new Split(
          Matrices.identity(n),
          Matrices.identity(n),
          none,
          Matrices.zeros(n, 0),
          Matrices.zeros(n, n));
    }
    double[][] a = Matrices.scaled(1 / radius, matrix);
    double[][] echelon = projector(a, budget);
    int[] lead = reduce(echelon, outside, budget);
    int[] rest =
        IntStream.range(0, n).filter(j -> Arrays.stream(lead).noneMatch(k -> k == j)).toArray();
    double[][] a11 = Matrices.select(a, lead, lead);
    double[][] a12 = Matrices.select(a, lead, rest);
    double[][] a21 = Matrices.select(a, rest, lead);
    double[][] a22 = Matrices.select(a, rest, rest);
    double[][] x = Matrices.select(echelon, IntStream.range(0, outside).toArray(), rest);
    for (int step = 1; ; step++) {
      // [I X] A = A_a [I X], where A_a = A11 + X A21, and A_s = A22 - A21 X.
      double[][] antiStable = Matrices.plus(a11, 1, Matrices.product(budget, x, a21));
      double[][] stable = Matrices.plus(a22, -1, Matrices.product(budget, a21, x));
      double[][] inverseA = Decompositions.inverse(antiStable, budget);
      double[][] residual =
          Matrices.plus(
              Matrices.plus(a12, 1, Matrices.product(budget, x, a22)),
              -1,
              Matrices.product(budget, antiStable, x));
      // Newton's step solves A_a dX - dX A_s = residual. Its sum converges only if the split is
      // right.
      double[][] correction =
          MatrixFunctions.steinSum(
              inverseA, Matrices.product(budget, inverseA, residual), stable, budget);
      if (step == NEWTON_STEPS) {
        requireDecay(
            stable,
            Matrices.product(
                budget,
                Matrices.absolute(a21),
                Matrices.plus(
                    Matrices.absolute(correction), Vectors.EPSILON, Matrices.absolute(x))),
            budget);
        // Y A_a - A_s Y = A21 decouples the stable part.
        double[][] y =
            MatrixFunctions.steinSum(
                stable, Matrices.product(budget, a21, inverseA), inverseA, budget);
        return assemble(lead, rest, x, y, correction, budget);
      }
      x = Matrices.plus(x, 1, correction);
    }
  }

  /**
   * The hold of each input on the outer modes, a column for each. One that is only rounding is
   * zero, or an input without a bound would seem to have any hold it liked.
   */
  double[][] hold(double[][] b, Budget budget) {
    double[][] holds = Matrices.transpose(Matrices.product(budget, rows, b));
    double[][] terms =
        Matrices.transpose(Matrices.product(budget, Matrices.absolute(rows), Matrices.absolute(b)));
    double[][] errors = Matrices.transpose(Matrices.product(budget, rowError, b));
    for (int i = 0; i < holds.length; i++) {
      if (Vectors.norm(holds[i])
          <= 16 * (Vectors.EPSILON * Vectors.norm(terms[i]) + Vectors.norm(errors[i]))) {
        Arrays.fill(holds[i], 0);
      }
    }
    return Matrices.transpose(holds);
  }

  /**
   * Proves from the matrix itself that the inner block decays, and that its error cannot undo that.
   * Beside a huge mode, the eigenvalues can put a slowly growing one on the wrong side.
   */
  private static void requireDecay(double[][] stable, double[][] error, Budget budget) {
    if (!(MatrixFunctions.halfLife(stable, budget) * Matrices.frobenius(error) < 0.1)) {
      throw new PrecisionException("rounding hides whether the slower modes decay");
    }
  }

  /** The projector on the modes outside the unit circle. Eigenvectors fail on defective plants. */
  private static double[][] projector(double[][] a, Budget budget) {
    // (A - I)^-1 (A + I) = I + 2 (A - I)^-1 maps the outside of the circle to the right half-plane.
    double[][] cayley =
        Matrices.shifted(
            Matrices.scaled(2, Decompositions.inverse(Matrices.shifted(a, -1), budget)), 1);
    double[][] projector =
        Matrices.scaled(0.5, Matrices.shifted(MatrixFunctions.sign(cayley, budget), 1));
    if (!Matrices.isFinite(projector)) {
      throw new PrecisionException("the stable and anti-stable modes could not be told apart");
    }
    return projector;
  }

  /** Gauss-Jordan elimination with complete pivoting, in place. Returns the pivots' columns. */
  private static int[] reduce(double[][] rows, int rank, Budget budget) {
    int n = rows.length;
    int[] lead = new int[rank];
    for (int k = 0; k < rank; k++) {
      budget.spend(2L * n * n);
      int pivotRow = k;
      for (int i = k; i < n; i++) {
        for (int j = 0; j < n; j++) {
          if (Math.abs(rows[i][j]) > Math.abs(rows[pivotRow][lead[k]])) {
            pivotRow = i;
            lead[k] = j;
          }
        }
      }
      if (rows[pivotRow][lead[k]] == 0) {
        throw new PrecisionException("the anti-stable subspace disagrees with the eigenvalues");
      }
      double[] pivot = Vectors.scaled(1 / rows[pivotRow][lead[k]], rows[pivotRow]);
      pivot[lead[k]] = 1;
      rows[pivotRow] = rows[k];
      for (int i = 0; i < n; i++) {
        rows[i] = i == k ? pivot : Vectors.plus(rows[i], -rows[i][lead[k]], pivot);
      }
    }
    return lead;
  }

  private static Split assemble(
      int[] lead, int[] rest, double[][] x, double[][] y, double[][] error, Budget budget) {
    double[][] identity = Matrices.identity(lead.length + rest.length);
    double[][] first = Matrices.mapRows(lead.length, i -> identity[lead[i]]);
    double[][] second = Matrices.mapRows(rest.length, i -> identity[rest[i]]);
    double[][] rows = Matrices.plus(first, 1, Matrices.product(budget, x, second));
    double[][] stableColumns =
        Matrices.plus(
            Matrices.transpose(second), -1, Matrices.product(budget, Matrices.transpose(first), x));
    return new Split(
        rows,
        Matrices.plus(Matrices.transpose(first), 1, Matrices.product(budget, stableColumns, y)),
        Matrices.plus(second, -1, Matrices.product(budget, y, rows)),
        stableColumns,
        Matrices.product(budget, error, second));
  }
}
