package io.handsoff.solver.formulation;

import io.handsoff.solver.lp.Bounds;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.plant.AntiStablePart;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.ZeroInputTime;
import io.handsoff.solver.theorems.AdaptiveHorizon;
import io.handsoff.solver.theorems.Transform;
import io.handsoff.solver.theorems.ZeroInputBound;
import org.jspecify.annotations.Nullable;

/**
 * Applies the options of a request or a stream. Immutable.
 *
 * <p>Every rule but the baseline uses the same search. A plan whose tail is proved idle solves F(N)
 * for each N from its length on, so a long horizon costs no more than the columns that matter.
 */
public final class Planner {
  private final PlantColumns tables;
  private final HorizonRule rule;
  private final EngineKind engine;
  private final int cap;
  private final @Nullable Transform transform;
  private final @Nullable ZeroInputBound zeroInput;
  private final @Nullable Baseline baseline;

  /** Prepares options that {@link #check} has passed. */
  public Planner(PlantColumns tables, Options options, Budget budget) {
    this.tables = tables;
    rule = options.rule();
    engine = options.engine();
    cap = options.horizon() == 0 ? tables.limits().horizon() : (int) options.horizon();
    boolean used = rule == HorizonRule.ADAPTIVE || rule == HorizonRule.ZERO_INPUT_TIME;
    transform =
        used || options.transform().length > 0
            ? tables.transform("options.transform", options.transform(), budget)
            : null;
    zeroInput =
        rule == HorizonRule.ZERO_INPUT_TIME && transform != null
            ? ZeroInputBound.of(tables.antiStable(), transform, budget)
            : null;
    // Without stable modes the baseline is the fixed horizon.
    baseline =
        rule == HorizonRule.FULL_STATE && tables.plant().stableRows().length > 0
            ? new Baseline(tables, cap, budget)
            : null;
  }

  /** Refuses options that do not fit the limits, or the room that the inputs have. */
  public static void check(Options options, Limits limits, Bounds bounds) {
    Fields.requireAtMost("options.horizon", options.horizon(), limits.horizon(), "steps");
    if (options.horizon() == 0 && isFixed(options.rule())) {
      throw Fields.refusal(
          "options.horizon",
          "is 0, but the rule %s needs it: give the number of steps",
          options.rule());
    }
    if (options.rule() == HorizonRule.ZERO_INPUT_TIME && bounds.leastRoom() == 0) {
      throw Fields.refusal(
          "options.horizon_rule",
          "is ZERO_INPUT_TIME, but %s: use another rule",
          ZeroInputBound.ONE_WAY);
    }
  }

  private static boolean isFixed(HorizonRule rule) {
    return rule == HorizonRule.FIXED || rule == HorizonRule.FULL_STATE;
  }

  /** The longest horizon that the options allow. */
  public int cap() {
    return cap;
  }

  /** Whether plans steer the stable modes too. What is left of such a plan proves nothing. */
  public boolean steersWholeState() {
    return baseline != null;
  }

  /** Plans from a state, starting from what is left of an earlier plan if there is one. */
  public Finding find(
      Steering steering, double[] deviation, @Nullable Candidate earlier, Budget budget) {
    if (baseline != null) {
      return baseline.find(steering, deviation, engine, budget);
    }
    Finding finding = steering.find(deviation, cap, engine, earlier, budget);
    if (!(finding instanceof Finding.Planned plan)) {
      return isFixed(rule) ? ((Finding.Unplanned) finding).withHorizon(cap) : finding;
    }
    if (isFixed(rule)) {
      return plan.withHorizon(cap, plan.note());
    }
    if (rule != HorizonRule.ADAPTIVE || transform == null || !plan.optimal()) {
      return plan;
    }
    int horizon =
        AdaptiveHorizon.of(transform, plan.candidate().multipliers(), length(plan), cap, budget);
    return horizon <= cap
        ? plan.withHorizon(horizon, "")
        : plan.withHorizon(
            cap,
            "The adaptive test needs more than "
                + cap
                + " steps. The plan is proved optimal by its tail instead.");
  }

  /**
   * Under the zero-input-time rule, the K of an optimal plan, and otherwise null.
   *
   * @param kept an earlier K, which stays while the plan is within the bounds that it rests on
   */
  public @Nullable ZeroInputTime zeroInputTime(
      Finding.Planned plan, Bounds bounds, @Nullable ZeroInputTime kept) {
    if (zeroInput == null || !plan.optimal()) {
      return null;
    }
    double cost = plan.candidate().cost();
    return kept != null && cost <= kept.costBound() * (1 + 1e-9) && length(plan) <= kept.k0()
        ? kept
        : zeroInput.time(length(plan), cost, bounds);
  }

  private int length(Finding.Planned plan) {
    return plan.candidate().length(tables.plant().checked().inputs());
  }

  /** The costates q(1) ... q(N) in the plant's coordinates: q(k)' = -y' M^k P. */
  public double[][] costates(Finding.Planned plan, Budget budget) {
    AntiStablePart part = tables.plant().part();
    int n = tables.plant().checked().states();
    budget.reserve(plan.stats().horizon() * (24 + 8L * n));
    double[] multipliers = plan.candidate().multipliers();
    double[] costate = baseline == null ? multipliers : baseline.antiStableMultipliers(multipliers);
    double[][] costates = new double[plan.stats().horizon()][];
    for (int k = 0; k < costates.length; k++) {
      budget.spend(2L * n * costate.length + 20);
      costate = Matrices.times(costate, part.inverseA());
      costates[k] = costate.length == 0 ? new double[n] : part.direction(costate);
    }
    if (baseline != null) {
      baseline.addStableCostates(multipliers, costates, budget);
    }
    return costates;
  }

  public long bytes() {
    return (transform == null ? 0 : transform.bytes()) + (baseline == null ? 0 : baseline.bytes());
  }
}
