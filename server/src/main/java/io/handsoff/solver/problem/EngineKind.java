package io.handsoff.solver.problem;

/** The methods that can solve a linear programme. */
public enum EngineKind {
  COMMONS_MATH,
  DUAL_SIMPLEX
}
