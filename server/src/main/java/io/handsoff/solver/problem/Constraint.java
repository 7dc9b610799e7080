package io.handsoff.solver.problem;

import java.util.List;
import java.util.OptionalDouble;

/**
 * min <= state x(k) + input u(k) + |norm| <= max, not yet checked: the contract's Constraint. It is
 * hard unless it has a penalty.
 */
public record Constraint(
    double[] state,
    double[] input,
    OptionalDouble min,
    OptionalDouble max,
    OptionalDouble penalty,
    String name,
    Steps steps,
    List<Term> norm,
    double margin,
    long coastSteps) {

  /** A linear constraint on every step. */
  public Constraint(
      double[] state,
      double[] input,
      OptionalDouble min,
      OptionalDouble max,
      OptionalDouble penalty,
      String name) {
    this(state, input, min, max, penalty, name, Steps.ALL, List.of(), 0, 0);
  }
}
