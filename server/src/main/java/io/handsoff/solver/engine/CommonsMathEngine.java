package io.handsoff.solver.engine;

import io.handsoff.solver.model.Budget;

/** The default engine. See {@link TrustRegion}. */
enum CommonsMathEngine implements Engine {
  INSTANCE;

  @Override
  public Result solve(DualPoint point, Budget budget) {
    return new TrustRegion(point, budget).run();
  }
}
