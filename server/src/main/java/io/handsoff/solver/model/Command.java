package io.handsoff.solver.model;

import java.util.OptionalDouble;

/**
 * The answer to one measurement: the fields of the contract's Command.
 *
 * @param step unsigned
 * @param warm whether an earlier plan served, kept or certified anew, so that no engine ran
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
