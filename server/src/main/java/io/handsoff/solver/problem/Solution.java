package io.handsoff.solver.problem;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The answer for one state.
 *
 * @param target the state that is steered to, or empty if only a plan would have told
 * @param plan present exactly when the outcome has one
 * @param escapeDirection the proof of INFEASIBLE, and otherwise empty
 */
public record Solution(
    Outcome outcome,
    String detail,
    double alpha,
    double[] trim,
    double[] target,
    @Nullable Plan plan,
    double[] escapeDirection,
    OptionalLong earliestArrival,
    Stats stats) {}
