package io.handsoff.client;

import java.util.List;
import java.util.Optional;

/**
 * How an answer was found.
 *
 * @param horizon the length of the finite subproblem that gave it
 * @param engine the engine that gave it, which after a fallback is not the one asked for; empty
 *     when no linear programme had to be solved, or the interior point took over unasked
 * @param iterations the engine's iterations
 * @param solveSeconds the time that the server spent solving
 * @param methods all that worked on it, in order: "closed-form", "commons-math", "dual-simplex",
 *     "interior-point". More may be added.
 */
public record Stats(
    int horizon,
    Optional<Engine> engine,
    int iterations,
    double solveSeconds,
    List<String> methods) {
  /** Copies the methods. */
  public Stats {
    methods = List.copyOf(methods);
  }

  /** Statistics that name no methods. */
  public Stats(int horizon, Optional<Engine> engine, int iterations, double solveSeconds) {
    this(horizon, engine, iterations, solveSeconds, List.of());
  }

  static Stats of(io.handsoff.v1.Stats wire) {
    Optional<Engine> engine =
        switch (wire.getEngine()) {
          case ENGINE_COMMONS_MATH -> Optional.of(Engine.COMMONS_MATH);
          case ENGINE_DUAL_SIMPLEX -> Optional.of(Engine.DUAL_SIMPLEX);
          case ENGINE_INTERIOR_POINT -> Optional.of(Engine.INTERIOR_POINT);
          case ENGINE_UNSPECIFIED, UNRECOGNIZED -> Optional.empty();
        };
    return new Stats(
        wire.getHorizon(),
        engine,
        wire.getIterations(),
        wire.getSolveSeconds(),
        wire.getMethodsList());
  }
}
