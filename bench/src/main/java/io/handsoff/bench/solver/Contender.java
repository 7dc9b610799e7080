package io.handsoff.bench.solver;

/** One solver with one set of settings, on one case. */
interface Contender {
  /** Solves the case from nothing, timing the solve call alone, and checks the answer. */
  Attempt attempt();
}
