package io.handsoff.solver.problem;

import org.jspecify.annotations.Nullable;

/**
 * The answer for one state.
 *
 * @param plan present exactly when the outcome has one
 * @param escapeDirection the proof of INFEASIBLE, and otherwise empty
 */
public record Solution(
    Outcome outcome, String detail, @Nullable Plan plan, double[] escapeDirection, Stats stats) {}
