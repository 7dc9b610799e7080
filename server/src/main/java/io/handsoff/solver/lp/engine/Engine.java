package io.handsoff.solver.lp.engine;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.EngineKind;

/** Solves the programme of a {@link DualPoint}, starting from that point. Stateless. */
public sealed interface Engine permits CommonsMathEngine, DualSimplexEngine {
  /** How an engine's run ended. */
  sealed interface Result {
    /** The engine believes that this is optimal. */
    record Solved(Candidate candidate) implements Result {}

    /** The dual function rises for ever along this direction: the horizon has no plan. */
    record Unbounded(double[] direction) implements Result {}

    /** The engine made no more progress. */
    record Stalled() implements Result {}
  }

  static Engine of(EngineKind kind) {
    return kind == EngineKind.COMMONS_MATH
        ? CommonsMathEngine.INSTANCE
        : DualSimplexEngine.INSTANCE;
  }

  /** Moves the point, and leaves it where a run on a longer horizon can go on. */
  Result solve(DualPoint point, Budget budget);
}
