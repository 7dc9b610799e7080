package io.handsoff.client;

import io.handsoff.client.internal.Failure;

/** What the server could prove. A state without a plan is an outcome, not an exception. */
public enum Outcome {
  /** Checked to be optimal over the infinite horizon. */
  OPTIMAL,
  /** The inputs reach the target, but a longer horizon may cost less. */
  FEASIBLE,
  /** Proved: no bounded input reaches the target from this state, however long it takes. */
  INFEASIBLE,
  /** No plan fits in the horizon, and none was ruled out beyond it. */
  HORIZON_TOO_SHORT,
  /** Double precision could not settle the problem. */
  ILL_CONDITIONED,
  /** A control step used up its time on the server. */
  OUT_OF_TIME,
  /**
   * Proved: no plan keeps the hard constraints. The inputs reach the target, and break them least.
   * Only a problem with constraints has this outcome.
   */
  CONSTRAINTS_BROKEN;

  /** Whether this outcome comes with inputs that reach the target. */
  public boolean hasPlan() {
    return this == OPTIMAL || this == FEASIBLE || this == CONSTRAINTS_BROKEN;
  }

  static Outcome of(io.handsoff.v1.Outcome wire) {
    return switch (wire) {
      case OUTCOME_OPTIMAL -> OPTIMAL;
      case OUTCOME_FEASIBLE -> FEASIBLE;
      case OUTCOME_INFEASIBLE -> INFEASIBLE;
      case OUTCOME_HORIZON_TOO_SHORT -> HORIZON_TOO_SHORT;
      case OUTCOME_ILL_CONDITIONED -> ILL_CONDITIONED;
      case OUTCOME_OUT_OF_TIME -> OUT_OF_TIME;
      case OUTCOME_CONSTRAINTS_BROKEN -> CONSTRAINTS_BROKEN;
      case OUTCOME_UNSPECIFIED, UNRECOGNIZED ->
          throw new Failure(
              Failure.Kind.OTHER,
              "the server gave an outcome that this client does not know: upgrade the client",
              null);
    };
  }
}
