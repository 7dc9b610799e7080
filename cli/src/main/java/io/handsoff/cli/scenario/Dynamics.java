package io.handsoff.cli.scenario;

import io.handsoff.client.HandsoffClient;
import io.handsoff.client.Problem;

/** The discrete plant of each step, as the server samples it. Any thread may ask. */
@FunctionalInterface
public interface Dynamics {
  /** That of step k, counted from the start. */
  DiscretePlant at(int k);

  /** That of a problem whose clock starts at the given step. */
  static Dynamics of(HandsoffClient client, Problem problem, long firstStep) {
    if (varies(problem)) {
      return new VaryingDynamics(client, problem, firstStep);
    }
    DiscretePlant constant = DiscretePlant.of(client.analyze(problem).plant());
    return k -> constant;
  }

  /** Whether A, B or the forcing depends on the step. */
  static boolean varies(Problem problem) {
    return problem.plant().orbit().filter(orbit -> orbit.eccentricity() > 0).isPresent()
        || problem.phases().stream()
            .anyMatch(phase -> phase.a().length + phase.b().length + phase.forcing().length > 0);
  }
}
