package io.handsoff.solver.numerics;

import static io.handsoff.solver.numerics.Tolerances.GRAMIAN_REST;
import static io.handsoff.solver.numerics.Tolerances.SIGN_CONVERGED;
import static io.handsoff.solver.numerics.Tolerances.SIGN_QUADRATIC;
import static io.handsoff.solver.numerics.Tolerances.SIGN_SCALING;
import static io.handsoff.solver.numerics.Tolerances.STEIN_REST;

/** Functions of a square matrix, after Higham, "Functions of Matrices" (2008). */
public final class MatrixFunctions {

  /** Each doubles the number of terms or of correct digits: enough for any double. */
  private static final int MAX_DOUBLINGS = 64;

  private MatrixFunctions() {}

  /** Returns sign(a) by the scaled Newton iteration. No eigenvalue may be purely imaginary. */
  public static double[][] sign(double[][] a, Budget budget) {
    double[][] sign = a;
    double change = Double.POSITIVE_INFINITY;
    for (int i = 0; i < MAX_DOUBLINGS; i++) {
      double[][] inverse = Decompositions.inverse(sign, budget);
      double scale =
          change > SIGN_SCALING
              ? Math.sqrt(Matrices.frobenius(inverse) / Matrices.frobenius(sign))
              : 1;
      double[][] next = Matrices.plus(Matrices.scaled(scale / 2, sign), 0.5 / scale, inverse);
      double before = change;
      change = Matrices.frobenius(Matrices.plus(next, -1, sign)) / Matrices.frobenius(next);
      sign = next;
      // Convergence is quadratic. Once it stops being so, only rounding is left.
      if (change < SIGN_CONVERGED || (before < SIGN_QUADRATIC && change > before / 2)) {
        break;
      }
    }
    return sign;
  }

  /** A power of two, k, for which the norm of a^k is at most 1/2. It proves that a is stable. */
  public static double halfLife(double[][] a, Budget budget) {
    double[][] power = a;
    for (int i = 0; i < MAX_DOUBLINGS && Matrices.isFinite(power); i++) {
      if (Matrices.frobenius(power) <= 0.5) {
        return Math.scalb(1.0, i);
      }
      power = Matrices.product(budget, power, power);
    }
    throw new PrecisionException("the powers of a block that should be stable do not decay");
  }

  /** The sum over k >= 0 of left^k c right^k, by Smith's doubling. Both must be stable. */
  public static double[][] steinSum(
      double[][] left, double[][] c, double[][] right, Budget budget) {
    double[][] sum = c;
    double[][] leftPower = left;
    double[][] rightPower = right;
    for (int i = 0; i < MAX_DOUBLINGS && Matrices.isFinite(sum); i++) {
      if (Matrices.frobenius(leftPower) * Matrices.frobenius(rightPower) < STEIN_REST) {
        return sum;
      }
      sum = Matrices.plus(sum, 1, Matrices.product(budget, leftPower, sum, rightPower));
      leftPower = Matrices.product(budget, leftPower, leftPower);
      rightPower = Matrices.product(budget, rightPower, rightPower);
    }
    throw new PrecisionException("the stable and anti-stable modes could not be told apart");
  }

  /** The triangular L with L L' = the sum over k >= 0 of a^k b b' a'^k, for a stable a. */
  public static double[][] gramianRoot(double[][] a, double[][] b, Budget budget) {
    double[][] root = Decompositions.gramRoot(Matrices.transpose(b), budget);
    double[][] power = a;
    for (int i = 0; i < MAX_DOUBLINGS && Matrices.isFinite(power); i++) {

      if (Matrices.frobenius(power) < GRAMIAN_REST) {
        return root;
      }
      double[][] later = Matrices.product(budget, power, root);
      root =
          Decompositions.gramRoot(
              Matrices.stacked(Matrices.transpose(root), Matrices.transpose(later)), budget);
      power = Matrices.product(budget, power, power);
    }
    throw new PrecisionException("the powers of the inverse anti-stable block do not decay");
  }
}
