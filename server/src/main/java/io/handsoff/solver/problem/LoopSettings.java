package io.handsoff.solver.problem;

import org.jspecify.annotations.Nullable;

/** How a closed loop behaves: the fields of Open with these names. */
public record LoopSettings(
    double[] tolerance,
    long lookahead,
    @Nullable Sensors sensors,
    @Nullable Estimate estimate,
    boolean loadMovesTrim,
    double[] leastInput) {
  /** A loop that measures the whole state, and has ideal actuators. */
  public LoopSettings(double[] tolerance, long lookahead) {
    this(tolerance, lookahead, null, null, false, new double[0]);
  }
}
