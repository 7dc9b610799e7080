package io.handsoff.solver.problem;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The answer to one measurement: the fields of the contract's Command.
 *
 * @param step unsigned
 * @param warm whether no engine ran: an earlier plan served, or the plant is at rest
 * @param innovation with outputs, the mean of their squared surprises, in standard deviations
 * @param proximity with a plan, how near the nearest constraint is: 0 when clear, 1 on its bound
 */
public record Command(
    long step,
    double[] input,
    Outcome outcome,
    String detail,
    double[][] lookahead,
    OptionalDouble costToGo,
    boolean replanned,
    boolean warm,
    Stats stats,
    @Nullable Estimate estimate,
    OptionalDouble innovation,
    OptionalDouble proximity) {}
