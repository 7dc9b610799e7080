package io.handsoff.solver.numerics;

import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * The exponential of a matrix, by scaling and squaring. It may have overflowed.
 *
 * @param error a bound on the rounding in each entry, which tells a small entry from noise
 */
public record Exponential(double[][] value, double[][] error) {
  /**
   * The series has this many blocks of this many terms. At a norm of 1/2 the next is below 1e-24.
   */
  private static final int BLOCKS = 5;

  private static final int BLOCK = 4;

  public static Exponential of(double[][] a, Budget budget) {
    int squarings = Math.max(0, Math.getExponent(Matrices.norm1(a)) + 2);
    double[][] small = Matrices.scaled(Math.scalb(1.0, -squarings), a);
    // F = exp(a) - I is carried, so that a slow mode beside a stiff one keeps its digits.
    double[][] series = series(small, budget);
    double[][] excess = Matrices.product(budget, small, series);
    double[][] error =
        Matrices.scaled(
            Vectors.EPSILON,
            Matrices.product(budget, Matrices.absolute(small), Matrices.absolute(series)));
    for (int i = 0; i < squarings && Matrices.isFinite(excess); i++) {
      double[][] size = Matrices.absolute(excess);
      double[][] whole = Matrices.absolute(Matrices.shifted(excess, 1));
      error =
          Matrices.plus(
              Matrices.plus(
                  Matrices.product(budget, whole, error),
                  1,
                  Matrices.product(budget, error, whole)),
              Vectors.EPSILON / 2,
              Matrices.product(budget, size, Matrices.shifted(size, 2)));
      // (I + F)^2 - I = F F + 2 F
      excess = Matrices.plus(Matrices.product(budget, excess, excess), 2, excess);
    }
    return new Exponential(Matrices.shifted(excess, 1), error);
  }

  /** The sum of x^k / (k + 1)!, in few products (Paterson and Stockmeyer, 1973). */
  private static double[][] series(double[][] x, Budget budget) {
    double[][][] powers = new double[BLOCK + 1][][];
    powers[0] = Matrices.identity(x.length);
    for (int k = 1; k <= BLOCK; k++) {
      powers[k] = k == 1 ? x : Matrices.product(budget, powers[k - 1], x);
    }
    double[][] sum = Matrices.zeros(x.length, x.length);
    for (int k = BLOCKS * BLOCK - 1; k >= 0; k--) {
      sum = Matrices.plus(sum, 1 / CombinatoricsUtils.factorialDouble(k + 1), powers[k % BLOCK]);
      sum = k > 0 && k % BLOCK == 0 ? Matrices.product(budget, powers[BLOCK], sum) : sum;
    }
    return sum;
  }
}
