package io.handsoff.solver.lp;

import io.handsoff.solver.numerics.Budget;

/** Solves the programme of a {@link DualPoint}, starting from that point. */
public interface Engine {

  /** How an engine's run ended. */
  sealed interface Result {

    /** The engine believes that this is optimal. */
    record Solved(Vertex vertex) implements Result {}

    /** The dual function rises for ever along this direction: the programme has no solution. */
    record Unbounded(double[] direction) implements Result {}

    /** The engine made no more progress. */
    record Stalled() implements Result {}
  }

  /** Moves the point, and leaves it where a run on a longer horizon can go on. */
  Result solve(DualPoint point, Budget budget);
}
