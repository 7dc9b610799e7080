package io.handsoff.solver.formulation;

import io.handsoff.solver.goal.Arrival;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Decision;
import io.handsoff.solver.plan.Setpoint;
import io.handsoff.solver.plan.Start;
import io.handsoff.solver.plant.SplitPlant;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Plans the transfers to one arrival, and finds the earliest where time is too short. Thread-safe.
 */
public final class TimedPlanner {
  /** A larger table belongs to the call that needs it, so that a cached problem stays small. */
  private static final long KEPT_BYTES = 6 << 20;

  private final Model model;
  private final Goal goal;
  private final Arrival arrival;

  /** The table for a start at step 0, which every Solve uses. */
  private volatile @Nullable TransferTable whole;

  /** The planner for a goal and its arrival. */
  public TimedPlanner(Model model, Goal goal, Arrival arrival) {
    this.model = model;
    this.goal = goal;
    this.arrival = arrival;
  }

  /**
   * The plan that arrives after that many steps.
   *
   * @param start its drift is taken to last until the arrival
   */
  public Finding find(
      Start start, int steps, EngineKind engine, @Nullable Remainder earlier, Budget budget) {
    if (model.balanced() == null && model.holding() instanceof Model.Holding.Declined declined) {
      return Finding.Unplanned.of(Outcome.ILL_CONDITIONED, declined.detail(), Stats.NONE);
    }
    try {
      Transfer transfer = transfer(start, steps, earlier == null ? null : earlier.plant(), budget);
      Finding finding =
          solve(transfer, engine, earlier == null ? null : earlier.decision(), budget);
      if (finding.outcome() != Outcome.HORIZON_TOO_SHORT) {
        return finding;
      }
      if (earlier != null && goal.hold() == null) {
        // The stream ends at the arrival, so no later plan could be flown to its end.
        return new Finding.Late(
            "No plan arrives exactly on time any more, and the target cannot be held, so this is the last plan's input. To arrive later, send a retarget.",
            null,
            false,
            finding.stats());
      }
      Finding lost = lost(start, finding.stats(), budget);
      return lost != null
          ? lost
          : new EarliestArrival(this, start, budget)
              .after(steps, transfer.shortfall(), finding.stats());
    } catch (PrecisionException e) {
      return Finding.Unplanned.illConditioned(e, Stats.NONE);
    }
  }

  /** A transfer, in the given split if there is one: a split serves every shorter transfer too. */
  Transfer transfer(Start start, int steps, @Nullable SplitPlant split, Budget budget) {
    TransferTable table = whole;
    if (table == null || table.steps != steps || split != null) {
      SplitPlant plant =
          split != null ? split : Objects.requireNonNull(model.balanced()).splitFor(steps, budget);
      table = new TransferTable(plant, steps, arrival.outputMatrix(), budget);
      if (steps == arrival.step() && table.bytes() <= KEPT_BYTES) {
        whole = table;
      }
    }
    return new Transfer(
        table, start.drifting(start.drift(), steps), arrival.outputs(), true, budget);
  }

  Finding solve(Transfer transfer, EngineKind engine, @Nullable Decision earlier, Budget budget) {
    return new Constrained(transfer, model.constraints(), null, model.limits(), engine, budget)
        .find(earlier);
  }

  /** INFEASIBLE, if a growing mode keeps the plant from a state that it could stay at. */
  private @Nullable Finding lost(Start start, Stats stats, Budget budget) {
    PlantColumns tables = model.tables();
    Setpoint hold = goal.hold();
    if (tables == null
        || hold == null
        || arrival.outputs().length > 0
        || !Arrays.equals(start.drift(), arrival.drift())
        || !Vectors.isFinite(start.deviation())) {
      return null;
    }
    Steering steering = new Steering(tables, hold.bounds());
    Reach reach = steering.growingReach(start.deviation(), budget);
    return reach.isLost() ? steering.infeasible(reach, start.deviation(), stats) : null;
  }

  Model model() {
    return model;
  }

  Arrival arrival() {
    return arrival;
  }

  /** Whether a plan for one step gives one for every later step, by waiting at the target. */
  boolean canWait(Start start) {
    return goal.hold() != null
        && arrival.outputs().length == 0
        && Arrays.equals(start.drift(), arrival.drift());
  }

  public long bytes() {
    TransferTable table = whole;
    return table == null ? 0 : table.bytes() + table.plant.bytes();
  }
}
