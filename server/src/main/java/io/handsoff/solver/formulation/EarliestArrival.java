package io.handsoff.solver.formulation;

import static io.handsoff.solver.numerics.Tolerances.CLEARLY_SHORT;

import io.handsoff.solver.goal.Arrival;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.RowBasis;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Start;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Stats;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the first step at which a late transfer can arrive.
 *
 * <p>A target that moves can be within reach at one step and not at the next, so the steps are
 * taken in turn, and the direction that rules out one rules out many after it. Where the plant can
 * wait at the target, bisection does.
 */
final class EarliestArrival {
  /** Steps are taken in turn until their programmes have had this many columns in all. */
  private static final long MAX_COLUMNS = 500_000;

  /** A programme under constraints counts as this many more columns. */
  private static final long CONSTRAINED_COLUMNS = 15_000;

  /** Constraints may make the arrival this many times later before they count as lost. */
  private static final int LONGEST_DETOUR = 16;

  private final TimedPlanner planner;
  private final Start start;
  private final Budget budget;
  private final CheckedPlant plant;
  private final int limit;
  private final boolean canWait;
  private long columns;
  private boolean isEarliest = true;

  EarliestArrival(TimedPlanner planner, Start start, Budget budget) {
    this.planner = planner;
    this.start = start;
    this.budget = budget;
    plant = planner.model().plant();
    limit = planner.model().longestTransfer(planner.arrival());
    canWait = planner.canWait(start);
  }

  /** The finding for a transfer that has no plan in that many steps, as a direction may show. */
  Finding after(int steps, double @Nullable [] shortfall, Stats stats) {
    Finding.Planned later = first(steps, shortfall, limit, this::free);
    if (later != null && !planner.model().constraints().isEmpty()) {
      // Being late is better than breaking a constraint.
      int least = later.stats().horizon() - 1;
      int most = (int) Math.min(limit, LONGEST_DETOUR * (least + 4L));
      later = first(least, null, most, transfer -> constrained(transfer, true));
      later =
          later != null
              ? later
              : first(least, null, most, transfer -> constrained(transfer, false));
    }
    String remedy =
        later == null
            ? "and none was found that arrives later: widen the input bounds, or choose another target."
            : "and "
                + (isEarliest ? "the earliest takes " : "one that does takes ")
                + later.stats().horizon()
                + ": arrive later, or widen the input bounds.";
    return new Finding.Late(
        "No plan arrives within " + steps + (steps == 1 ? " step, " : " steps, ") + remedy,
        later,
        later != null && isEarliest,
        stats);
  }

  private Finding.@Nullable Planned free(Transfer transfer) {
    return transfer.find(EngineKind.DUAL_SIMPLEX, null) instanceof Finding.Planned plan
        ? plan
        : null;
  }

  private Finding.@Nullable Planned constrained(Transfer transfer, boolean keeping) {
    columns += CONSTRAINED_COLUMNS;
    return planner.solve(transfer, EngineKind.DUAL_SIMPLEX, null, budget)
                instanceof Finding.Planned plan
            && (plan.optimal() || !keeping)
        ? plan
        : null;
  }

  /** The first plan after a step that has none. */
  private Finding.@Nullable Planned first(
      int none,
      double @Nullable [] shortfall,
      int most,
      Function<Transfer, Finding.@Nullable Planned> solver) {
    int low = ruledOut(none, shortfall);
    while (!canWait && low < most && columns < MAX_COLUMNS) {
      Trial trial = trial(low + 1, solver);
      if (trial.plan() != null) {
        return trial.plan();
      }
      low = trial.ruledOut();
    }
    isEarliest &= canWait || low >= most;
    Finding.Planned best = null;
    long stride = 1;
    for (int high = most + 1; high - low > 1; stride *= 2) {
      int steps = best == null ? (int) Math.min(most, low + stride) : (low + high) / 2;
      Trial trial = trial(steps, solver);
      if (trial.plan() == null) {
        low = Math.min(high - 1, trial.ruledOut());
      } else {
        best = trial.plan();
        high = steps;
      }
    }
    return best;
  }

  /** A plan for some steps, or else the last step that is known to have none. */
  private record Trial(Finding.@Nullable Planned plan, int ruledOut) {}

  private Trial trial(int steps, Function<Transfer, Finding.@Nullable Planned> solver) {
    columns += (long) steps * plant.inputs() + 1000;
    return budget.briefly(
        () -> {
          Transfer transfer = planner.transfer(start, steps, null, budget);
          Finding.Planned plan = solver.apply(transfer);
          return new Trial(plan, plan == null ? ruledOut(steps, transfer.shortfall()) : steps);
        });
  }

  /**
   * The last of the steps after the given one at which, along a direction, the inputs fall short.
   */
  private int ruledOut(int none, double @Nullable [] shortfall) {
    if (shortfall == null) {
      return none;
    }
    Arrival arrival = planner.arrival();
    double goal = arrival.outputs().length == 0 ? 0 : Vectors.dot(shortfall, leastState(arrival));
    double[] weights = plant.actuators().weights();
    double[] adjoint = shortfall;
    double supply = 0;
    double terms = Math.abs(goal);
    for (int k = 1; k <= limit; k++) {
      budget.spend((long) adjoint.length * (adjoint.length + weights.length) + 30);
      double[] gains = Matrices.times(adjoint, plant.discrete().b());
      for (int i = 0; i < gains.length; i++) {
        double most =
            gains[i] == 0
                ? 0
                : Math.abs(gains[i]) * start.setpoint().bounds().room(i, gains[i]) / weights[i];
        supply += most;
        terms += most;
      }
      supply += Vectors.dot(start.drift(), adjoint);
      terms += Vectors.absoluteDot(start.drift(), adjoint);
      adjoint = Matrices.times(adjoint, plant.discrete().a());
      double doubt = CLEARLY_SHORT * (terms + Vectors.absoluteDot(adjoint, start.deviation()));
      if (k > none && !(Vectors.dot(adjoint, start.deviation()) + supply + doubt < goal)) {
        return k - 1;
      }
    }
    return limit;
  }

  /**
   * A state that has the outputs. A direction among the outputs sees no difference between those.
   */
  private double[] leastState(Arrival arrival) {
    RowBasis basis = RowBasis.of(arrival.outputMatrix(), budget);
    double[] state = new double[plant.states()];
    Matrices.addTimes(
        state, 1, Matrices.times(basis.combination(), arrival.outputs()), basis.rows());
    return state;
  }
}
