package io.handsoff.solver.lp.simplex;

import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.lp.Engine;
import io.handsoff.solver.lp.Vertex;
import io.handsoff.solver.numerics.Budget;
import org.jspecify.annotations.Nullable;

/**
 * The fastest engine while a programme has few rows. It keeps its basis while rows are replaced.
 */
public final class DualSimplexEngine implements Engine {
  private @Nullable DualSimplex last;

  @Override
  public Result solve(DualPoint point, Budget budget) {
    Vertex sifted = Sifting.solve(point, budget);
    if (sifted != null) {
      return new Result.Solved(sifted);
    }
    DualSimplex simplex =
        last != null && last.resumes(point) ? last : new DualSimplex(point, null, budget);
    last = simplex;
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
