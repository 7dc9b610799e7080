package io.handsoff.solver.problem;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How an answer was found.
 *
 * @param engine the engine that gave it, or null if none did or the interior point took over
 *     unasked
 * @param activeRows the steps of constraints and change limits that shape the plan
 * @param methods all that worked on it, in order
 */
public record Stats(
    int horizon,
    @Nullable EngineKind engine,
    int iterations,
    int activeRows,
    List<String> methods) {

  public static final String CLOSED_FORM = "closed-form";
  public static final Stats NONE = unsolved(0, 0);

  /** Of an answer on which no method worked. */
  public static Stats unsolved(int horizon, int activeRows) {
    return new Stats(horizon, null, 0, activeRows, List.of());
  }

  public Stats withHorizon(int other) {
    return new Stats(other, engine, iterations, activeRows, methods);
  }
}
