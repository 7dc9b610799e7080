package io.handsoff.bench.solver;

import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;

/**
 * A state of a problem whose answer is known.
 *
 * @param objective the optimal cost, above zero
 * @param settles the length of an optimal plan: the shortest sufficient horizon
 * @param mayDecline whether it is so ill-conditioned that a solver may refuse it
 */
record Case(
    String name,
    Problem problem,
    double[] state,
    double objective,
    int settles,
    boolean mayDecline) {
  PreparedProblem prepare() {
    return PreparedProblem.of(problem, Limits.DEFAULT, Budget.UNLIMITED);
  }

  Solution solve(PreparedProblem prepared, Options options) {
    return prepared.solve(state, options, Extras.NONE, Budget.UNLIMITED);
  }

  /** Whether our solver takes up the leave to refuse. There is then no programme to hand out. */
  boolean declined() {
    if (!mayDecline) {
      return false;
    }
    try {
      return solve(prepare(), Options.of(EngineKind.DUAL_SIMPLEX)).plan() == null;
    } catch (InvalidRequestException refused) {
      return true;
    }
  }
}
