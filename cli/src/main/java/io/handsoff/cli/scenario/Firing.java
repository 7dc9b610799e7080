package io.handsoff.cli.scenario;

import io.handsoff.client.Problem;
import java.util.stream.DoubleStream;

/** Tells an actuator that fires from one whose input is only what rounding has left. */
final class Firing {
  /** Below this share of the largest size so far, an input is rounding. */
  private static final double OF_LARGEST = 1e-9;

  /** The same for its bound, which may be far above anything that is ever used. */
  private static final double OF_BOUND = 1e-13;

  private double floor;

  Firing(Problem problem, Actuator actuator) {
    floor =
        OF_BOUND
            * DoubleStream.of(actuator.of(problem.inputMin()), actuator.of(problem.inputMax()))
                .map(Math::abs)
                .filter(bound -> bound > 0 && Double.isFinite(bound))
                .min()
                .orElse(0);
  }

  /** For each step in turn. */
  boolean fires(double size) {
    floor = Math.max(floor, OF_LARGEST * size);
    return size > floor;
  }
}
