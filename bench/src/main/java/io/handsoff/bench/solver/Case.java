package io.handsoff.bench.solver;

import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.dynamics.BalancedPlant;
import io.handsoff.solver.dynamics.Discount;
import io.handsoff.solver.dynamics.PreparedPlant;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import org.jspecify.annotations.Nullable;

/**
 * A state of a problem whose answer is known.
 *
 * @param previous the input before the first step, or empty for the trim
 * @param objective the optimal cost, above zero
 * @param settles the length of an optimal plan: the shortest sufficient horizon
 * @param mayDecline whether it is so ill-conditioned that a solver may refuse it
 * @param witness null unless the case is judged in stage form
 */
record Case(
    String name,
    Problem problem,
    double[] state,
    double[] previous,
    double objective,
    int settles,
    boolean mayDecline,
    @Nullable Witness witness) {
  Case(String name, Problem problem, double[] state, double objective, int settles) {
    this(name, problem, state, new double[0], objective, settles, false, null);
  }

  /** A case in stage form, whose horizon is that of its target or else of our plan. */
  Case(String name, Problem problem, double[] state, double objective, Witness witness) {
    this(name, problem, state, new double[0], objective, Integer.MAX_VALUE, false, witness);
  }

  /** Whether it has groups or norms. */
  boolean conic() {
    return problem.groups().length > 0
        || problem.constraints().stream().anyMatch(limit -> !limit.norm().isEmpty());
  }

  /** Whether it has constraints or change limits. */
  boolean constrained() {
    return !problem.constraints().isEmpty() || problem.inputChangeMax().length > 0;
  }

  Judge judge() {
    if (witness != null) {
      return SparseForm.judge(this, witness);
    }
    return constrained() ? new ConstrainedJudge(this) : new Whitened(this);
  }

  /** The sampled plant with its stable and its whitened anti-stable modes. */
  PreparedPlant split() {
    Timetable plant = new Timetable(problem, Limits.DEFAULT, Budget.UNLIMITED);
    BalancedPlant balanced = new BalancedPlant(plant.steady(), Budget.UNLIMITED);
    Discount discount = Discount.of(problem, plant.samplePeriod());
    return PreparedPlant.of(balanced, discount, Limits.DEFAULT, Budget.UNLIMITED);
  }

  PreparedProblem prepare() {
    return PreparedProblem.of(problem, Limits.DEFAULT, Budget.UNLIMITED);
  }

  Solution solve(PreparedProblem prepared, Options options) {
    long step = witness == null ? 0 : witness.step();
    return prepared.solve(step, state, previous, options, Extras.NONE, Budget.UNLIMITED);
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
