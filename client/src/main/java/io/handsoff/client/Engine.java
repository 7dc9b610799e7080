package io.handsoff.client;

/** What solves the programmes. Every answer passes the same certificate. */
public enum Engine {
  /** The {@code SimplexSolver} of Commons Math, which hands over what it cannot solve. */
  COMMONS_MATH,
  /** A bounded dual simplex method tuned to this problem: the fastest while few limits bind. */
  DUAL_SIMPLEX,
  /** Takes norms, in a time proportional to the horizon. The others hand over to it. */
  INTERIOR_POINT
}
