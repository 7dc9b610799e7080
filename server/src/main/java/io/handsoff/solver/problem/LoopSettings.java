package io.handsoff.solver.problem;

/** How a closed loop behaves: the fields of Open with these names. */
public record LoopSettings(double[] tolerance, long lookahead) {}
