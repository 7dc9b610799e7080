package io.handsoff.solver.formulation;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.engine.DualPoint;
import io.handsoff.solver.lp.engine.Engine;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Stats;

/**
 * Runs engines on a programme until one's answer passes the certificate: the engine asked for, then
 * the dual simplex from where that ended, then the dual simplex from nothing.
 */
final class Attempts {
  private static final int LAST_ATTEMPT = 2;

  private final Budget budget;
  private EngineKind engine;
  private DualPoint point;
  private int earlierIterations;

  Attempts(EngineKind engine, DualPoint start, Budget budget) {
    this.engine = engine;
    this.point = start;
    this.budget = budget;
  }

  Programme programme() {
    return point.programme();
  }

  /** Solves the current programme. Here a solved result is a certified one. */
  Engine.Result solve() {
    for (int attempt = 0; ; attempt++) {
      Engine.Result result = Engine.of(engine).solve(point, budget);
      if (result instanceof Engine.Result.Unbounded
          || (result instanceof Engine.Result.Solved solved
              && Certificate.holds(programme(), solved.candidate(), budget))) {
        return result;
      }
      if (attempt == LAST_ATTEMPT) {
        return new Engine.Result.Stalled();
      }
      engine = EngineKind.DUAL_SIMPLEX;
      if (attempt == 0) {
        extend(programme());
      } else {
        restart(programme());
      }
    }
  }

  /** Goes on from the current point, with a programme that is no shorter. */
  void extend(Programme longer) {
    point.extend(longer, budget);
  }

  /** Starts again from nothing. */
  void restart(Programme programme) {
    earlierIterations += point.iterations();
    point = DualPoint.origin(programme, budget);
  }

  Stats stats() {
    return new Stats(programme().steps(), engine, earlierIterations + point.iterations());
  }
}
