package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Tolerances.CLEARLY_OUT;
import static io.handsoff.solver.numerics.Tolerances.CLEARLY_SHORT;
import static io.handsoff.solver.numerics.Tolerances.NEARLY_LEAST;
import static io.handsoff.solver.numerics.Tolerances.RESIDUAL;

import io.handsoff.solver.dynamics.Bounds;
import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Costates;
import io.handsoff.solver.stage.Cycle;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Judges plans and rays by the dual function of the stages: over the plan's steps by its {@link
 * Gap}, and beyond them by its {@link Tail}.
 */
public final class Certificate {

  /**
   * Over an infinite horizon, a least violation is proved among the plans that cost up to this many
   * times more.
   */
  private static final double DEARER = 1e6;

  /** The share of the violation that is left for those plans to buy with their fuel. */
  private static final double BOUGHT = 0.001;

  private Certificate() {}

  /** Whether a plan keeps everything, and what its multipliers prove of it. */
  public static Verdict check(Stages stages, Candidate plan, Budget budget) {
    if (!Audit.isInBounds(stages, plan)) {
      return new Verdict.Flaw(Verdict.Kind.OUT_OF_BOUNDS);
    }
    Columns table = stages.table();
    return table != null && !stages.isLimited()
        ? byTable(stages, table, plan, budget)
        : budget.briefly(() -> byStages(stages, plan, false, budget));
  }

  /**
   * The same for stages that only rounding leaves without a plan, so that a plan may gain by
   * passing their limits within it.
   */
  public static Verdict checkWithinRounding(Stages stages, Candidate plan, Budget budget) {
    return Audit.isInBounds(stages, plan)
        ? budget.briefly(() -> byStages(stages, plan, true, budget))
        : new Verdict.Flaw(Verdict.Kind.OUT_OF_BOUNDS);
  }

  private static Verdict byStages(
      Stages stages, Candidate plan, boolean mayUndercut, Budget budget) {
    Audit audit = new Audit(stages, plan, budget);
    Verdict.Kind miss = audit.miss();
    if (miss != null) {
      return new Verdict.Flaw(miss);
    }
    if (audit.broken >= 0 || audit.breach >= 0) {
      return new Verdict.Breach(Math.max(audit.broken, audit.breach));
    }
    if (audit.objective == 0) {
      return new Proof(stages, plan, Proof.Claim.OPTIMAL, audit, 0, 0);
    }
    if (audit.priced >= Math.max(plan.steps(stages.inputs()) + 1, plan.multipliers().steps())) {
      return new Verdict.Breach(audit.priced);
    }
    int steps = audit.path.steps();
    if (!Gap.isAdmissible(stages, plan.multipliers(), steps)) {
      return new Proof(stages, plan, Proof.Claim.UNPROVED, audit, 0, 0);
    }
    Costates costates = new Costates(stages, plan.multipliers(), steps, budget);
    Gap gap = Gap.of(stages, plan, audit, costates, 1, audit.objective, budget);
    Cycle cycle = stages.cycle();
    Tail tail =
        cycle == null ? new Tail(0, 0) : Tail.of(stages, costates.at(steps), steps, 1, 0, budget);
    // The split of a steady plant has had its error bounded already.
    boolean prepared =
        cycle == null
            ? stages.alpha() > 1
            : cycle.recurrence().columns() != null || stages.growing() == 0;
    Proof.Claim claim =
        mayUndercut || !gap.undercuts(audit.objective)
            ? claim(gap, tail, audit.objective)
            : Proof.Claim.UNPROVED;
    if (claim != Proof.Claim.UNPROVED && !prepared && !audit.isRobust(costates, budget)) {
      claim = Proof.Claim.LOST_IN_ROUNDING;
    }
    return new Proof(stages, plan, claim, audit, gap.sum, Math.max(gap.wanted, tail.wanted()));
  }

  private static Proof.Claim claim(Gap gap, Tail tail, double objective) {
    return !gap.isClosed(objective)
        ? Proof.Claim.UNPROVED
        : gap.wanted == 0 && tail.isIdle()
            ? Proof.Claim.OPTIMAL
            : Proof.Claim.OPTIMAL_WITHIN_HORIZON;
  }

  /**
   * The same sums where there are no limits, taken from the plant's table, which the JIT
   * vectorises.
   */
  private static Verdict byTable(Stages stages, Columns columns, Candidate plan, Budget budget) {
    int m = stages.inputs();
    int steps = plan.steps(m);
    Stage stage = stages.at(0);
    double[] demand = stages.demand(budget);
    ColumnTable table = columns.table(steps, columns.table(), budget);
    double[] given = plan.multipliers().growing();
    double[] y = given.length == demand.length ? given : Arrays.copyOf(given, demand.length);
    Supply supply = Supply.of(table, stage.weights(), plan.efforts(), 0, budget);
    double[] miss = Vectors.plus(demand, -1, supply.sum());
    if (!(Vectors.norm(miss) <= RESIDUAL * Vectors.norm(demand)
        && Double.isFinite(supply.cost()))) {
      return new Verdict.Flaw(Verdict.Kind.MISSES_THE_END);
    }
    if (!supply.cancels(columns, miss, stages.largestExtent(), demand)) {
      return new Verdict.Flaw(Verdict.Kind.LEAVES_A_CHEAP_MODE);
    }
    if (supply.cost() == 0) {
      return new Proof(stages, plan, Proof.Claim.OPTIMAL, 0, 0, 0);
    }
    budget.spend(plan.efforts().length * (1 + y.length / 3L));
    double[] worth = new double[steps * m];
    table.price(y, worth, worth.length);
    double[] scale = new double[m];
    double length = Vectors.norm(y);
    for (int i = 0; i < m; i++) {
      double weight = stage.weights()[i];
      scale[i] = length * table.norm(i) * weight;
      for (int j = i; j < worth.length && weight != 1; j += m) {
        worth[j] *= weight;
      }
    }
    Gap gap = new Gap(stages, 1, supply.cost(), supply.dearest());
    gap.addInputs(plan.efforts(), worth, scale, steps, budget);
    gap.addMiss(y, miss, 0);
    gap.doubt = Vectors.EPSILON * Vectors.absoluteDot(supply.terms(), y);
    Tail tail = Tail.of(columns, stage, y, steps, budget);
    return new Proof(
        stages, plan, claim(gap, tail, supply.cost()), supply.cost(), gap.sum, tail.wanted());
  }

  /** The same stages with no cost but the excess over their hard constraints. */
  public static Stages violating(Stages stages, Budget budget) {
    return stages.edited(
        stage ->
            stage.withEach(
                limit ->
                    limit.isHard() ? limit.priced(1) : limit.isPriced() ? limit.lifted() : limit),
        budget);
  }

  /**
   * Whether the multipliers of a least violation leave later inputs next to nothing to gain, so
   * that it is worth looking for a plan of about that cost.
   */
  public static boolean isSettled(
      Stages stages, Multipliers least, int horizon, double violation, double cost, Budget budget) {
    int steps = Math.max(stages.steps(), horizon + 1);
    return !stages.isEndless()
        || Tail.of(
                    stages,
                    new Costates(stages, least, steps, budget).at(steps),
                    steps,
                    BOUGHT * violation / (DEARER * cost),
                    BOUGHT * violation,
                    budget)
                .gain()
            <= BOUGHT * violation;
  }

  /**
   * Whether a plan that breaks hard constraints breaks them least, by the multipliers of the
   * problem that has no other cost. The claim is {@code UNPROVED} if not.
   */
  public static Verdict breaksLeast(
      Stages stages, Candidate plan, Multipliers least, Budget budget) {
    if (!Audit.isInBounds(stages, plan)) {
      return new Verdict.Flaw(Verdict.Kind.OUT_OF_BOUNDS);
    }
    Audit audit = new Audit(stages, plan, budget);
    Verdict.Kind miss = audit.miss();
    if (miss != null || audit.breach >= 0) {
      return miss != null ? new Verdict.Flaw(miss) : new Verdict.Breach(audit.breach);
    }
    Stages violating = violating(stages, budget);
    Candidate priced = plan.with(least);
    int steps = Audit.span(violating, priced);
    if (audit.broken < 0 || !Gap.isAdmissible(violating, least, steps)) {
      return new Proof(stages, plan, Proof.Claim.UNPROVED, audit, 0, 0);
    }
    // Inputs without end could gain without end, so there they keep a trace of their price.
    double fuel = Math.max(audit.objective, Double.MIN_NORMAL);
    double price =
        stages.isEndless() ? Math.min(BOUGHT * audit.violation / (DEARER * fuel), 0.5) : 0;
    Costates costates = new Costates(violating, least, steps, budget);
    Gap gap =
        Gap.of(
            violating,
            priced,
            new Audit(violating, priced, budget),
            costates,
            price,
            audit.violation,
            budget);
    double allowed = (1 - 1 / NEARLY_LEAST - BOUGHT) * audit.violation;
    Tail tail =
        stages.isEndless()
            ? Tail.of(stages, costates.at(steps), steps, price, allowed, budget)
            : new Tail(0, 0);
    boolean proved = gap.sum + tail.gain() + 16 * (gap.doubt + gap.startDoubt) <= allowed;
    return new Proof(
        stages,
        plan,
        proved ? Proof.Claim.BREAKS_LEAST : Proof.Claim.UNPROVED,
        audit,
        0,
        tail.wanted());
  }

  /**
   * The proof that there is no plan, if a ray gives one: with fuel for free, its dual function is
   * above zero. That is the gap of the idle plan, with the sign turned.
   */
  public static @Nullable Refutation refute(Stages stages, Multipliers given, Budget budget) {
    Multipliers ray =
        given.without(each -> stages.at(each.step()).limits()[each.limit()].isPriced());
    Columns table = stages.table();
    if (table != null && ray.limits().isEmpty()) {
      return isOutOfReach(stages, table, ray.growing(), budget)
          ? new Refutation(stages, ray, budget)
          : null;
    }
    Candidate idle =
        new Candidate(Candidate.idle(stages, stages.steps()).efforts(), Vectors.NONE, ray);
    int steps = Audit.span(stages, idle);
    // With alpha, modes that do not grow have a costate that never fades, and the tail has no sum.
    if (!Gap.isAdmissible(stages, ray, steps) || (stages.isEndless() && stages.alpha() > 1)) {
      return null;
    }
    Stages hard =
        stages.edited(
            stage -> stage.withEach(limit -> limit.isPriced() ? limit.lifted() : limit), budget);
    Costates costates = new Costates(hard, ray, steps, budget);
    Gap gap = Gap.of(hard, idle, new Audit(hard, idle, budget), costates, 0, 0, budget);
    double shown = -gap.sum - CLEARLY_SHORT * gap.size - 16 * gap.startDoubt;
    boolean proved =
        shown > 0
            && (!stages.isEndless()
                || Tail.of(hard, costates.at(steps), steps, 0, shown, budget).gain() < shown);
    return proved ? new Refutation(stages, ray, budget) : null;
  }

  /** Along y, the demand is beyond all that the inputs can ever supply. */
  private static boolean isOutOfReach(Stages stages, Columns columns, double[] y, Budget budget) {
    double[] demand = stages.demand(budget);
    Bounds bounds = stages.at(0).fuelBounds();
    double asked = Vectors.dot(y, demand);
    return (stages.alpha() == 1
            && Support.ever(columns, bounds, y, budget) < asked * (1 - CLEARLY_SHORT))
        || (bounds.leastRoom() == 0
            && asked > CLEARLY_OUT * Vectors.norm(y) * Vectors.norm(demand)
            && new Pushes(stages, columns, budget).noneAlong(y));
  }
}
