package io.handsoff.solver.problem;

import org.jspecify.annotations.Nullable;

/**
 * How an answer was found.
 *
 * @param engine the engine that gave it, or null if no linear programme had to be solved
 * @param activeRows the steps of constraints and change limits that shape the plan
 */
public record Stats(int horizon, @Nullable EngineKind engine, int iterations, int activeRows) {
  public static final Stats NONE = new Stats(0, null, 0);

  public Stats(int horizon, @Nullable EngineKind engine, int iterations) {
    this(horizon, engine, iterations, 0);
  }

  public Stats withHorizon(int other) {
    return new Stats(other, engine, iterations, activeRows);
  }
}
