package io.handsoff.solver.problem;

import java.util.OptionalDouble;

/**
 * The answer to one measurement: the fields of the contract's Command.
 *
 * @param step unsigned
 * @param warm whether no engine ran: an earlier plan served, or the plant is at rest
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
    Stats stats) {}
