package io.handsoff.client;

import java.util.Optional;

/**
 * How an answer was found.
 *
 * @param horizon the length of the finite subproblem that gave it
 * @param engine the engine that gave it, which after a fallback is not the one asked for; empty
 *     when no linear programme had to be solved
 * @param iterations the engine's iterations
 * @param solveSeconds the time that the server spent solving
 */
public record Stats(int horizon, Optional<Engine> engine, int iterations, double solveSeconds) {
  static Stats of(io.handsoff.v1.Stats wire) {
    Optional<Engine> engine =
        switch (wire.getEngine()) {
          case ENGINE_COMMONS_MATH -> Optional.of(Engine.COMMONS_MATH);
          case ENGINE_DUAL_SIMPLEX -> Optional.of(Engine.DUAL_SIMPLEX);
          case ENGINE_UNSPECIFIED, UNRECOGNIZED -> Optional.empty();
        };
    return new Stats(wire.getHorizon(), engine, wire.getIterations(), wire.getSolveSeconds());
  }
}
