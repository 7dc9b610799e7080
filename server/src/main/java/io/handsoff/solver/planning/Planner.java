package io.handsoff.solver.planning;

import static io.handsoff.solver.numerics.Tolerances.NEARLY_AS_PLANNED;
import static io.handsoff.solver.numerics.Tolerances.SAME_COST;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.certificate.Refutation;
import io.handsoff.solver.certificate.Verdict;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.dynamics.PreparedPlant;
import io.handsoff.solver.dynamics.Recurrence;
import io.handsoff.solver.method.Tally;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import io.handsoff.solver.problem.ZeroInputTime;
import io.handsoff.solver.reach.Resistance;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.End;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Staging;
import io.handsoff.solver.stage.Start;
import io.handsoff.solver.theorems.AdaptiveHorizon;
import io.handsoff.solver.theorems.Transform;
import io.handsoff.solver.theorems.ZeroInputBound;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Plans under the options of a request or a stream. Immutable.
 *
 * <p>Every horizon rule but the baseline uses the same search. A plan whose tail is proved idle
 * solves F(N) for each N from its length on, so a long horizon costs no more than the columns that
 * matter.
 */
public final class Planner {

  private final Model model;
  private final HorizonRule rule;
  private final EngineKind engine;
  private final int cap;
  private @Nullable Transform transform;
  private @Nullable ZeroInputBound zeroInput;

  /** Why there will be no plans without an end, or empty. */
  private String declined = "";

  /** Prepares options that have been checked. */
  public Planner(Model model, Options options, Budget budget) {
    this.model = model;
    rule = options.rule();
    engine = options.engine();
    cap = options.horizon() == 0 ? model.limits().horizon() : (int) options.horizon();
    Model.Holding.Ready ready = model.ready();
    if (ready == null) {
      declined =
          model.holding() instanceof Model.Holding.Declined why
              ? why.detail()
              : "The plant cannot be held.";
      return;
    }
    PreparedPlant steady = ready.steady();
    try {
      if (steady != null
          && (rule == HorizonRule.ADAPTIVE
              || rule == HorizonRule.ZERO_INPUT_TIME
              || options.transform().length > 0)) {
        transform = model.transform(steady, "options.transform", options.transform(), budget);
        zeroInput =
            rule == HorizonRule.ZERO_INPUT_TIME
                ? ZeroInputBound.of(ready.hold().columns(), transform, budget)
                : null;
      }
    } catch (PrecisionException e) {
      declined = e.detail();
    }
  }

  /**
   * The inputs of a problem of one step, proved the cheapest that keep its limits, or null.
   *
   * @param ties weights, next to nothing, that choose among the cheapest
   */
  public static double @Nullable [] cheapest(Stages single, double[] ties, Budget budget) {
    Stages guided =
        single.edited(stage -> stage.weighted(Vectors.plus(stage.weights(), 1, ties)), budget);
    if (!(new Search(guided, 1, Limits.DEFAULT, new Tally(EngineKind.DUAL_SIMPLEX), budget)
            .roughly()
            .run(null)
        instanceof Search.End.Found found)) {
      return null;
    }
    Verdict verdict =
        found.proof().claim() == Proof.Claim.OPTIMAL
            ? found.proof()
            : Certificate.check(single, found.proof().plan(), budget);
    // No gap closes on a cost that is only rounding, and none need: nothing costs less than zero.
    return verdict instanceof Proof proof
            && (proof.claim() == Proof.Claim.OPTIMAL
                || proof.objective() <= Vectors.absoluteDot(ties, proof.plan().efforts()))
        ? proof.plan().efforts()
        : null;
  }

  /** The longest horizon that the options allow. */
  public int cap() {
    return cap;
  }

  /** Lays out and plans the hold of a setpoint, whose stages may be changed first. */
  public Finding hold(
      Staging staging,
      Start start,
      UnaryOperator<Stages> edit,
      @Nullable Remainder earlier,
      Budget budget) {
    Model.Holding.Ready ready = model.ready();
    if (!declined.isEmpty() || ready == null) {
      return Finding.Unplanned.of(Outcome.ILL_CONDITIONED, declined, Stats.NONE);
    }
    try {
      requireFinite(start);
      Stages stages = edit.apply(staging.endless(ready.hold(), start, budget));
      // Without stable modes the baseline is the fixed horizon.
      return rule == HorizonRule.FULL_STATE && stages.growing() < stages.states()
          ? baseline(stages, ready.hold(), budget)
          : ruled(find(stages, earlier, true, budget), budget);
    } catch (PrecisionException e) {
      return Finding.Unplanned.illConditioned(e, Stats.NONE);
    }
  }

  private static void requireFinite(Start start) {
    if (!Vectors.isFinite(start.deviation())) {
      throw new PrecisionException("the distance to the target overflows", "Choose larger units");
    }
  }

  /**
   * The same for a problem of that many steps. Without a plan it is HORIZON_TOO_SHORT: see {@link
   * #late}.
   */
  public Finding finite(
      Staging staging,
      int steps,
      End end,
      Start start,
      UnaryOperator<Stages> edit,
      @Nullable Remainder earlier,
      Budget budget) {
    try {
      requireFinite(start);
      return find(edit.apply(staging.finite(steps, end, start, budget)), earlier, true, budget);
    } catch (PrecisionException e) {
      return Finding.Unplanned.illConditioned(e, Stats.NONE);
    }
  }

  /**
   * Plans any stages, from what is left of an earlier plan if there is one.
   *
   * @param breaking whether a plan may break hard constraints, where none keeps them
   */
  public Finding find(Stages stages, @Nullable Remainder earlier, boolean breaking, Budget budget) {
    Candidate left = earlier == null ? null : earlier.in(stages, budget);
    if (left != null
        && earlier != null
        && (stages.table() == null || stages.isLimited())
        && earlier.proof().claim() == Proof.Claim.OPTIMAL
        && earlier
            .proof()
            .isNear(
                earlier.age(),
                stages.start().deviation(),
                stages.extent(),
                NEARLY_AS_PLANNED,
                budget)
        && Certificate.check(stages, left, budget) instanceof Proof proof
        && proof.claim() == Proof.Claim.OPTIMAL) {
      return new Finding.Planned(
          proof, false, "", Stats.unsolved(proof.horizon(), proof.contacts().size()));
    }
    return new Outcomes(stages, cap, model.limits(), model, new Tally(engine), budget)
        .find(left, breaking);
  }

  /**
   * What is to be said of a transfer that has been proved to have no plan on time: INFEASIBLE if a
   * growing mode keeps the plant from a state that it could stay at, and else how soon it can
   * arrive.
   *
   * @param hold the staging of the target as an equilibrium, if the transfer ends at one
   */
  public Finding late(
      Refutation refuted, End end, @Nullable Staging hold, Stats stats, Budget budget) {
    Stages asked = refuted.stages();
    Start start = asked.start();
    Model.Holding.Ready ready = model.ready();
    boolean canWait =
        hold != null
            && start.loadSteps() == 0
            && Long.compareUnsigned(start.step(), model.plant().settled()) >= 0;
    try {
      if (hold != null && canWait && ready != null) {
        Reachability reach =
            new Reachability(
                model,
                hold.relaxed()
                    .endless(
                        ready.growing() == null ? ready.hold() : ready.growing(), start, budget),
                budget);
        Refutation lost = reach.outgrown();
        if (lost != null) {
          return reach.infeasible(lost, stats);
        }
      }
      return new EarliestArrival(
              asked.staging().finite(asked.steps(), end, start, budget),
              end,
              canWait,
              model.limits(),
              budget)
          .after(refuted, stats);
    } catch (PrecisionException e) {
      return Finding.Unplanned.illConditioned(e, stats);
    }
  }

  /**
   * Whether the inputs can reach the target of some stages at all within their change limits,
   * whatever the constraints.
   */
  public boolean canCatch(Stages hold, Budget budget) {
    Stages free =
        hold.edited(
            stage ->
                stage.limited(
                    Arrays.stream(stage.limits())
                        .filter(limit -> limit.constraint() < 0)
                        .toArray(Limit[]::new)),
            budget);
    return new Outcomes(
                free, cap, model.limits(), model, new Tally(EngineKind.DUAL_SIMPLEX), budget)
            .find(null, false)
        instanceof Finding.Planned;
  }

  /** The textbook problem of the paper's Example 1: a transfer of the whole state, under alpha. */
  private Finding baseline(Stages hold, Recurrence recurrence, Budget budget) {
    Fields.requireAtMost(
        "options.horizon",
        cap,
        Columns.maxSteps(hold.states(), hold.inputs(), hold.alpha(), model.limits()),
        "steps for the whole state");
    Finding finding =
        find(hold.staging().wholeState(recurrence, cap, hold.start(), budget), null, true, budget);
    if (finding instanceof Finding.Planned plan) {
      return plan.proof().length() == 0
          ? plan
          : new Finding.Planned(
              plan.proof(),
              true,
              "These inputs bring the whole state to the target in "
                  + cap
                  + " steps. The default horizon rule lets the stable modes decay by themselves, which may cost less.",
              plan.stats());
    }
    if (finding.outcome() != Outcome.HORIZON_TOO_SHORT) {
      return finding;
    }
    Reachability reach = new Reachability(model, hold, budget);
    Refutation lost = reach.refutation();
    // The anti-stable modes come first. Pushing for the stable ones, which would decay anyway, can
    // carry the others out of reach.
    double[] demand = hold.demand(budget);
    return lost != null
        ? reach.infeasible(lost, finding.stats())
        : new Finding.Unplanned(
            Outcome.HORIZON_TOO_SHORT,
            "No plan brings the whole state to the target in "
                + cap
                + " steps: raise the horizon, or use the default rule, which lets the stable modes decay by themselves.",
            null,
            Vectors.maxAbs(demand) > 0
                ? Resistance.efforts(hold, Multipliers.of(Vectors.unit(demand)), budget)
                : ((Finding.Unplanned) finding).efforts(),
            finding.stats().withHorizon(cap));
  }

  /** The finding with the horizon that the rule gives it. */
  private Finding ruled(Finding finding, Budget budget) {
    boolean fixed = rule == HorizonRule.FIXED || rule == HorizonRule.FULL_STATE;
    if (!(finding instanceof Finding.Planned plan)) {
      return fixed ? ((Finding.Unplanned) finding).withHorizon(cap) : finding;
    }
    if (fixed) {
      return plan.withHorizon(cap, plan.detail());
    }
    if (rule != HorizonRule.ADAPTIVE || transform == null || !plan.optimal()) {
      return plan;
    }
    Proof proof = plan.proof();
    int horizon =
        AdaptiveHorizon.of(
            transform,
            Arrays.copyOf(proof.plan().multipliers().growing(), proof.stages().growing()),
            proof.length(),
            cap,
            budget);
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
    Proof proof = plan.proof();
    return kept != null
            && proof.objective() <= kept.costBound() * SAME_COST
            && proof.length() <= kept.k0()
        ? kept
        : zeroInput.time(proof.length(), proof.objective(), proof.stages().at(0).fuelBounds());
  }

  public long bytes() {
    return transform == null ? 0 : transform.bytes();
  }
}
