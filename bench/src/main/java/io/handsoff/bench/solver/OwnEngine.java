package io.handsoff.bench.solver;

import io.handsoff.bench.solver.Attempt.Verdict;
import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Solution;
import java.util.Arrays;

/** One of our engines, from a prepared plant and a state to a certified plan. */
final class OwnEngine implements Contender {
  private final PreparedProblem prepared;
  private final Case given;
  private final Options options;
  private final Whitened judge;
  private final Solution first;

  /** Solves once, and throws if that gives anything but the optimal plan. */
  OwnEngine(Case given, Whitened judge, EngineKind engine) {
    prepared = given.prepare();
    this.given = given;
    options = Options.of(engine);
    this.judge = judge;
    first = given.solve(prepared, options);
    if (!judge.accepts(first)) {
      throw new IllegalStateException(
          "%s on %s: not the optimal plan, but %s. %s"
              .formatted(engine, given.name(), first.outcome(), first.detail()));
    }
  }

  /** Whether the other engine had to answer. */
  boolean fellBack() {
    EngineKind answering = first.stats().engine();
    return answering != null && answering != options.engine();
  }

  /** The steps in the plan. */
  int length() {
    return inputs(first).length;
  }

  @Override
  public Attempt attempt() {
    long start = System.nanoTime();
    Solution solution = given.solve(prepared, options);
    long nanos = System.nanoTime() - start;
    boolean same =
        solution.outcome() == first.outcome() && Arrays.deepEquals(inputs(solution), inputs(first));
    return new Attempt(nanos, Verdict.of(same || judge.accepts(solution)));
  }

  private static double[][] inputs(Solution solution) {
    Plan plan = solution.plan();
    return plan == null ? new double[0][] : plan.inputs();
  }
}
