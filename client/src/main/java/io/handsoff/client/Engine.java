package io.handsoff.client;

/** What solves the linear programmes. Every answer passes the same certificate. */
public enum Engine {
  /** The {@code SimplexSolver} of Commons Math, with {@link #DUAL_SIMPLEX} as its fallback. */
  COMMONS_MATH,
  /** A bounded dual simplex method tuned to this problem: the fastest. */
  DUAL_SIMPLEX
}
