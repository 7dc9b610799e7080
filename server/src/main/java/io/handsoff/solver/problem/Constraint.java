package io.handsoff.solver.problem;

import java.util.OptionalDouble;

/** min <= state x(k) + input u(k) <= max, not yet checked. It is hard unless it has a penalty. */
public record Constraint(
    double[] state,
    double[] input,
    OptionalDouble min,
    OptionalDouble max,
    OptionalDouble penalty,
    String name) {}
