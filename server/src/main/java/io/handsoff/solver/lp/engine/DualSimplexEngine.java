package io.handsoff.solver.lp.engine;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.numerics.Budget;

/** The fastest engine, and the fallback of the other. */
enum DualSimplexEngine implements Engine {
  INSTANCE;

  @Override
  public Result solve(DualPoint point, Budget budget) {
    DualSimplex simplex = new DualSimplex(point, null, budget);
    return switch (simplex.run()) {
      case TOP -> {
        Candidate candidate = point.completed(budget);
        yield candidate == null ? new Result.Stalled() : new Result.Solved(candidate);
      }
      case UNBOUNDED -> new Result.Unbounded(simplex.direction());
      case STALLED -> new Result.Stalled();
    };
  }
}
