package io.handsoff.solver.problem;

/** The K = k0 + k1 of Theorem 1, with the horizon and the cost V that it was derived from. */
public record ZeroInputTime(long k0, long k1, int feasibleHorizon, double costBound) {
  /** K. */
  public long steps() {
    return k0 + k1;
  }
}
