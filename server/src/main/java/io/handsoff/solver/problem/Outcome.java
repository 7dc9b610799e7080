package io.handsoff.solver.problem;

/** What is known about an answer. The wire contract defines each. */
public enum Outcome {
  OPTIMAL,
  FEASIBLE,
  INFEASIBLE,
  HORIZON_TOO_SHORT,
  ILL_CONDITIONED,
  OUT_OF_TIME,
  CONSTRAINTS_BROKEN;

  /** Whether inputs that reach the target come with this outcome. */
  public boolean hasPlan() {
    return this == OPTIMAL || this == FEASIBLE || this == CONSTRAINTS_BROKEN;
  }
}
