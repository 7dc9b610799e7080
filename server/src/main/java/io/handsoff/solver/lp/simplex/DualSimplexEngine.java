package io.handsoff.solver.lp.simplex;

import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.lp.Engine;
import io.handsoff.solver.lp.Vertex;
import io.handsoff.solver.numerics.Budget;

/** The fastest engine while a programme has few rows. */
public enum DualSimplexEngine implements Engine {
  INSTANCE;

  @Override
  public Result solve(DualPoint point, Budget budget) {
    Vertex sifted = Sifting.solve(point, budget);
    if (sifted != null) {
      return new Result.Solved(sifted);
    }
    DualSimplex simplex = new DualSimplex(point, null, budget);
    return switch (simplex.run()) {
      case TOP -> {
        Vertex vertex = simplex.completed();
        yield vertex == null ? new Result.Stalled() : new Result.Solved(vertex);
      }
      case UNBOUNDED -> new Result.Unbounded(simplex.direction());
      case STALLED -> new Result.Stalled();
    };
  }
}
