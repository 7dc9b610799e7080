package io.handsoff.solver.lp.commonsmath;

import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.lp.Engine;
import io.handsoff.solver.numerics.Budget;

/** The default engine. {@code SimplexSolver} chooses each step, within a {@link TrustRegion}. */
public enum CommonsMathEngine implements Engine {
  INSTANCE;

  /** With more rows than this its small programmes take long, and their rounding stalls it. */
  public static final int MOST_ROWS = 12;

  @Override
  public Result solve(DualPoint point, Budget budget) {
    return new TrustRegion(point, budget).run();
  }
}
