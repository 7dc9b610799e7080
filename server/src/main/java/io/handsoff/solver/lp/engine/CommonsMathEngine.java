package io.handsoff.solver.lp.engine;

import io.handsoff.solver.numerics.Budget;

/**
 * The default engine. {@code SimplexSolver} chooses its steps: among all directions where there are
 * few ({@link TrustRegion}), and else among the steepest ({@link JointStep}).
 */
enum CommonsMathEngine implements Engine {
  INSTANCE;

  /** A programme over all multipliers costs as the cube of their number. */
  private static final int FEW_ROWS = 3;

  @Override
  public Result solve(DualPoint point, Budget budget) {
    return point.programme.slacks() == 0 && point.residual.length <= FEW_ROWS
        ? new TrustRegion(point, budget).run()
        : DualSimplexEngine.solve(point, true, budget);
  }
}
