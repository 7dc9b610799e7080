package io.handsoff.solver.lp.engine;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.numerics.Budget;

/** The fastest engine, and the fallback of the other. */
enum DualSimplexEngine implements Engine {
  INSTANCE;

  @Override
  public Result solve(DualPoint point, Budget budget) {
    return solve(point, false, budget);
  }

  /** With {@code jointly}, Commons Math chooses the step wherever several edges rise. */
  static Result solve(DualPoint point, boolean jointly, Budget budget) {
    Candidate sifted = Sifting.solve(point, jointly, budget);
    if (sifted != null) {
      return new Result.Solved(sifted);
    }
    DualSimplex simplex = new DualSimplex(point, null, budget);
    return switch (simplex.run(jointly)) {
      case TOP -> {
        Candidate candidate = simplex.completed();
        yield candidate == null ? new Result.Stalled() : new Result.Solved(candidate);
      }
      case UNBOUNDED -> new Result.Unbounded(simplex.direction());
      case STALLED -> new Result.Stalled();
    };
  }
}
