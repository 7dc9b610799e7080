package io.handsoff.bench.solver;

import java.time.Duration;

/** One solver with one set of settings, on one case. */
interface Contender {
  /** The longest that another solver may take in a timed run. */
  Duration TIME_LIMIT = Duration.ofSeconds(1);

  /**
   * Solves the case from nothing, timing the solve call alone, and checks the answer.
   *
   * @param limit when to give up. Our own engines never do.
   */
  Attempt attempt(Duration limit);
}
