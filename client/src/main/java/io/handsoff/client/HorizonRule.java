package io.handsoff.client;

/** How the length of the finite subproblem is chosen. */
public enum HorizonRule {
  /** The default: grow it only until the costate proves that no later input is worth using. */
  SELF_CHOSEN,
  /** The first horizon that passes the adaptive test of Theorem 2. */
  ADAPTIVE,
  /** One more than the zero-input time K of Theorem 1. */
  ZERO_INPUT_TIME,
  /** The horizon as given. The plan is optimal only if its tail proves it. */
  FIXED,
  /** The textbook baseline: the whole state is at the target after the given horizon. */
  FULL_STATE
}
