package io.handsoff.solver.problem;

/** How the length of the finite-horizon subproblem is chosen. */
public enum HorizonRule {
  /** Grown until the costate proves that no later input is worth using. */
  SELF_CHOSEN,
  /** The first that passes the test of Theorem 2. */
  ADAPTIVE,
  /** One more than the zero-input time K of Theorem 1. */
  ZERO_INPUT_TIME,
  /** As given. */
  FIXED,
  /** As given, with the whole state at the target by then: the baseline of Example 1. */
  FULL_STATE
}
