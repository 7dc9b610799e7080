package io.handsoff.solver.lp.engine;

import io.handsoff.solver.numerics.Budget;

/** The default engine. See {@link TrustRegion}. */
enum CommonsMathEngine implements Engine {
  INSTANCE;

  /**
   * With more rows even the small programmes take seconds each, and {@code SimplexSolver} cannot be
   * interrupted. The fallback then answers.
   */
  private static final int MAX_ROWS = 80;

  @Override
  public Result solve(DualPoint point, Budget budget) {
    int rows = point.residual.length;
    if (rows > MAX_ROWS) {
      return new Result.Stalled();
    }
    // A tableau has up to about 8 n_a rows and 18 n_a columns, and its constraints half as much.
    budget.reserve(2000L * rows * rows);
    return new TrustRegion(point, budget).run();
  }
}
