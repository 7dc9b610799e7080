package io.handsoff.solver.problem;

/**
 * The largest request that the solver takes on.
 *
 * @param horizon steps of horizon, of a window or of prediction
 * @param lookahead steps of lookahead or of committed inputs
 * @param analyzedStates states in one analysis
 * @param tableCells numbers in one column table, which shortens the horizon of a large plant
 * @param constraints constraints that hold at one step
 * @param outputs rows of a sensor matrix or of a target's output matrix
 * @param activeRows steps of constraints and change limits beyond which the interior point takes
 *     over
 */
public record Limits(
    int states,
    int inputs,
    int horizon,
    int lookahead,
    int analyzedStates,
    long tableCells,
    int constraints,
    int outputs,
    int appliedInputs,
    int activeRows,
    int phases,
    int period,
    int coastSteps,
    int normTerms) {

  public static final Limits DEFAULT =
      new Limits(
          500,
          200,
          100_000,
          10_000,
          1_000,
          20_000_000,
          1_000,
          500,
          10_000,
          1_000,
          100_000,
          10_000,
          10_000,
          200);
}
