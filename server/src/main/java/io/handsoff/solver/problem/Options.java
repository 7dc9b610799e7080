package io.handsoff.solver.problem;

/**
 * How to solve a problem.
 *
 * @param horizon the horizon of the fixed rules and a cap on the others, where 0 is the limit
 * @param transform T in x = T (x_stable, x_antistable), or empty to have it computed
 */
public record Options(HorizonRule rule, long horizon, EngineKind engine, double[][] transform) {
  /** The self-chosen horizon on the given engine. */
  public static Options of(EngineKind engine) {
    return new Options(HorizonRule.SELF_CHOSEN, 0, engine, new double[0][]);
  }
}
