package io.handsoff.solver.problem;

import java.util.List;
import java.util.OptionalDouble;

/**
 * Inputs that reach the target, in the plant's own units.
 *
 * @param inputs u(0), u(1), ... up to the last that differs from trim. Equal steps may share a row.
 * @param states the predicted states that were asked for
 * @param costates q(1) ... q(N), if asked for
 * @param lowerBound proved, no plan has a lower objective. Empty unless this one is optimal
 * @param violation the sum of alpha^k excess over the hard constraints
 */
public record Plan(
    double[][] inputs,
    double objective,
    double fuel,
    double[][] states,
    double[][] costates,
    List<Contact> contacts,
    double violation,
    OptionalDouble lowerBound) {}
