package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Tolerances.CANCELLED_MODE;
import static io.handsoff.solver.numerics.Tolerances.MOST_CANCELLED_MODE;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;

/**
 * The modes that the inputs must cancel, in whitened coordinates z = P x.
 *
 * <p>With M the inverse of the anti-stable block, fuel v spent on the inputs at step k moves z(0)
 * by G_k v, where G_k = M^k G_0. Whitened means that the sum of G_k G_k' over all k is the
 * identity. So the 2-norm of M is at most 1, and the user's units are gone.
 *
 * @param rows P
 * @param columns V, with P V = I, which spans these modes
 * @param inverseA M
 * @param drive G_0, with a column per input, per unit of weighted fuel
 * @param alpha the factor in M and G_0
 * @param error an estimate of the share of z that rounding here may leave uncancelled
 */
public record AntiStablePart(
    double[][] rows,
    double[][] columns,
    double[][] inverseA,
    double[][] drive,
    double alpha,
    double error) {

  /** The number of modes, n_a. */
  public int size() {
    return rows.length;
  }

  /** What the inputs must supply, -P x. It is exactly zero if x is in the stable modes. */
  public double[] rhs(double[] deviation) {
    double[] rhs = new double[rows.length];
    boolean rounding = true;
    double share = Math.min(MOST_CANCELLED_MODE, CANCELLED_MODE + error);
    for (int i = 0; i < rhs.length; i++) {
      rhs[i] = -Vectors.dot(rows[i], deviation);
      rounding =
          rounding
              && Double.isFinite(rhs[i])
              && Math.abs(rhs[i]) <= share * Vectors.absoluteDot(rows[i], deviation);
    }
    return rounding ? new double[rhs.length] : rhs;
  }

  public long bytes() {
    return Matrices.bytes(rows, columns, inverseA, drive);
  }
}
