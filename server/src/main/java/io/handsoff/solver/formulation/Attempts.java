package io.handsoff.solver.formulation;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.engine.DualPoint;
import io.handsoff.solver.lp.engine.Engine;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Stats;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs engines on a programme until one's answer passes the certificate: the engine asked for, then
 * the dual simplex from where that ended, then the dual simplex from nothing.
 */
final class Attempts {
  private static final int LAST_ATTEMPT = 2;

  private final BiPredicate<Programme, Candidate> gate;
  private final Budget budget;
  private EngineKind engine;
  private DualPoint point;
  private int earlierIterations;
  private boolean ran;

  /** Attempts whose solutions must pass a gate, which includes the certificate. */
  Attempts(
      EngineKind engine, DualPoint start, BiPredicate<Programme, Candidate> gate, Budget budget) {
    this.gate = gate;
    this.engine = engine;
    this.point = start;
    this.budget = budget;
  }

  Programme programme() {
    return point.programme();
  }

  /** The certified solution that the point already gives, if it does. No engine runs. */
  @Nullable Candidate asItStands() {
    Candidate candidate = point.completed(budget);
    return candidate != null && gate.test(programme(), candidate) ? candidate : null;
  }

  /** As {@link #solve}, for a programme that probably has no plan: the dual simplex looks first. */
  Engine.Result probe() {
    if (engine != EngineKind.DUAL_SIMPLEX) {
      Engine.Result result = Engine.of(EngineKind.DUAL_SIMPLEX).solve(point, budget);
      if (result instanceof Engine.Result.Unbounded) {
        return result;
      }
      restart(programme());
    }
    return solve();
  }

  /** Solves the current programme. Here a solved result is a certified one. */
  Engine.Result solve() {

    ran = true;
    for (int attempt = 0; ; attempt++) {
      Engine.Result result = Engine.of(engine).solve(point, budget);
      if (result instanceof Engine.Result.Unbounded
          || (result instanceof Engine.Result.Solved solved
              && gate.test(programme(), solved.candidate()))) {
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
    moveTo(DualPoint.origin(programme, budget));
  }

  /** Goes on from another point, of any programme. */
  void moveTo(DualPoint other) {
    earlierIterations += point.iterations();
    point = other;
  }

  Stats stats() {
    return new Stats(
        programme().steps(), ran ? engine : null, earlierIterations + point.iterations());
  }
}
