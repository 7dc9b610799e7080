package io.handsoff.solver.formulation;

import static io.handsoff.solver.numerics.Tolerances.SAME_COST;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.Columns;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Decision;
import io.handsoff.solver.plan.Start;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import io.handsoff.solver.problem.ZeroInputTime;
import io.handsoff.solver.theorems.AdaptiveHorizon;
import io.handsoff.solver.theorems.Transform;
import io.handsoff.solver.theorems.ZeroInputBound;
import org.jspecify.annotations.Nullable;

/**
 * Plans over the infinite horizon under the options of a request or a stream. Immutable.
 *
 * <p>Every rule but the baseline uses the same search. A plan whose tail is proved idle solves F(N)
 * for each N from its length on, so a long horizon costs no more than the columns that matter.
 */
public final class Planner {

  private final Model model;
  private final HorizonRule rule;
  private final EngineKind engine;
  private final int cap;
  private @Nullable Transform transform;
  private @Nullable ZeroInputBound zeroInput;
  private @Nullable Baseline baseline;

  /** Why there will be no plans, or empty. */
  private String declined = "";

  /** Prepares options that {@link #check} has passed. */
  public Planner(Model model, Options options, Budget budget) {
    this.model = model;
    rule = options.rule();
    engine = options.engine();
    cap = options.horizon() == 0 ? model.limits().horizon() : (int) options.horizon();
    PlantColumns tables = model.tables();
    if (tables == null) {
      declined =
          model.holding() instanceof Model.Holding.Declined why
              ? why.detail()
              : "The plant cannot be held.";
      return;
    }
    try {
      if (rule == HorizonRule.ADAPTIVE
          || rule == HorizonRule.ZERO_INPUT_TIME
          || options.transform().length > 0) {
        transform = tables.transform("options.transform", options.transform(), budget);
        zeroInput =
            rule == HorizonRule.ZERO_INPUT_TIME
                ? ZeroInputBound.of(tables.antiStable(), transform, budget)
                : null;
      }
      // Without stable modes the baseline is the fixed horizon.
      baseline =
          rule == HorizonRule.FULL_STATE && tables.plant().stable().size() > 0
              ? new Baseline(tables, cap, budget)
              : null;
    } catch (PrecisionException e) {
      declined = e.detail();
    }
  }

  /** Refuses options that do not fit the limits, the problem or the goal. */
  public static void check(Options options, Model model, Goal goal) {
    HorizonRule rule = options.rule();
    Fields.requireAtMost("options.horizon", options.horizon(), model.limits().horizon(), "steps");
    if (options.horizon() == 0 && isFixed(rule)) {
      throw Fields.refusal(
          "options.horizon", "is 0, but the rule %s needs it: give the number of steps", rule);
    }
    if (goal.arrival() != null && rule != HorizonRule.SELF_CHOSEN) {
      throw Fields.refusal(
          "options.horizon_rule",
          "is %s, but the horizon of a timed transfer ends at its arrival: leave the rule unset",
          rule);
    }
    if (!model.constraints().isEmpty()
        && rule != HorizonRule.SELF_CHOSEN
        && rule != HorizonRule.FIXED) {
      throw Fields.refusal(
          "options.horizon_rule",
          "is %s, and the paper's rules do not cover constraints or change limits: leave the rule unset",
          rule);
    }
    if (rule == HorizonRule.ZERO_INPUT_TIME && goal.first().bounds().leastRoom() == 0) {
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

  /** Plans from a start, and from what is left of an earlier plan if there is one. */
  public Finding find(Start start, @Nullable Remainder earlier, Budget budget) {
    if (!declined.isEmpty() || !(model.holding() instanceof Model.Holding.Ready ready)) {
      return Finding.Unplanned.of(Outcome.ILL_CONDITIONED, declined, Stats.NONE);
    }
    if (baseline != null) {
      return baseline.find(start, engine, budget);
    }
    Formulation problem = new InfiniteHorizon(ready.tables(), start, cap, budget);
    Decision left = earlier == null ? null : earlier.decision();
    try {
      return ruled(
          model.constraints().isEmpty()
              ? problem.find(engine, left)
              : new Constrained(
                      problem, model.constraints(), ready.tail(), model.limits(), engine, budget)
                  .find(left),
          budget);
    } catch (PrecisionException e) {
      return Finding.Unplanned.illConditioned(e, Stats.NONE);
    }
  }

  /** Whether what is left of an optimal plan, that many steps on, needs no new proof. */
  public boolean confirms(
      Finding.Planned plan, long age, Candidate left, double[] deviation, Budget budget) {
    PlantColumns tables = model.tables();
    Columns columns = tables == null ? null : tables.antiStable();
    int steps = left.length(model.plant().inputs());
    if (columns == null
        || steps == 0
        || !plan.optimal()
        || rule != HorizonRule.SELF_CHOSEN
        || !model.constraints().isEmpty()) {
      return false;
    }
    Programme programme =
        new Programme(
            columns.table(steps, columns.table(), budget),
            steps,
            plan.optimum().start().setpoint().bounds(),
            columns.part().rhs(deviation));
    return Certificate.stillHolds(
            programme,
            left,
            plan.candidate().cost() / Math.pow(model.alpha(), (double) age),
            budget)
        && Certificate.cancels(columns, programme, left, Vectors.maxAbs(deviation), budget);
  }

  /** Whether the inputs can reach the target from a start at all, whatever the constraints. */
  public boolean canCatch(Start start, Budget budget) {
    PlantColumns tables = model.tables();
    return tables != null
        && new Constrained(
                    new InfiniteHorizon(tables, start, cap, budget),
                    model.constraints().changeLimits(),
                    null,
                    model.limits(),
                    EngineKind.DUAL_SIMPLEX,
                    budget)
                .find(null)
            instanceof Finding.Planned;
  }

  /** The finding with the horizon that the rule gives it. */
  private Finding ruled(Finding finding, Budget budget) {
    if (!(finding instanceof Finding.Planned plan)) {
      return isFixed(rule) ? ((Finding.Unplanned) finding).withHorizon(cap) : finding;
    }
    if (isFixed(rule)) {
      return plan.withHorizon(cap, plan.detail());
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
  public @Nullable ZeroInputTime zeroInputTime(Finding.Planned plan, @Nullable ZeroInputTime kept) {
    if (zeroInput == null || !plan.optimal()) {
      return null;
    }
    double cost = plan.candidate().cost();
    return kept != null && cost <= kept.costBound() * SAME_COST && length(plan) <= kept.k0()
        ? kept
        : zeroInput.time(length(plan), cost, plan.optimum().start().setpoint().bounds());
  }

  private int length(Finding.Planned plan) {
    return plan.candidate().length(model.plant().inputs());
  }

  public long bytes() {
    return (transform == null ? 0 : transform.bytes()) + (baseline == null ? 0 : baseline.bytes());
  }
}
