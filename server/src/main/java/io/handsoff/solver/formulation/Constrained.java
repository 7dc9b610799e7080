package io.handsoff.solver.formulation;

import io.handsoff.solver.certificate.Breaches;
import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.certificate.LeastViolation;
import io.handsoff.solver.certificate.StableTail;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.Columns;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.engine.DualPoint;
import io.handsoff.solver.lp.engine.Engine;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Constraints;
import io.handsoff.solver.plan.Decision;
import io.handsoff.solver.plan.Optimum;
import io.handsoff.solver.plan.Touch;
import io.handsoff.solver.plant.AntiStablePart;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import java.util.Collections;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Constraints and change limits around another problem: solve, add rows for the steps that are most
 * broken, and go on from the same basis, until none is.
 *
 * <p>A hard constraint has a very high price, so that every programme has a solution. If that still
 * breaks it, either the multipliers prove that every plan does, or the price goes up.
 */
final class Constrained {
  /** The first price of a hard row of length 1, beside a unit of fuel at the end of the plan. */
  private static final double FIRST_PRICE = 1e4;

  private static final double PRICE_RISE = 100;
  private static final int MAX_RISES = 6;
  private static final int MAX_ROUNDS = 1000;
  private static final int MAX_STALLS = 2;

  private final Formulation problem;
  private final Constraints constraints;
  private final @Nullable StableTail tail;
  private final Limits limits;
  private final EngineKind engine;
  private final Budget budget;

  private @Nullable Finding free;
  private @Nullable Attempts attempts;

  /** The price of hard rows: of one of length 1 at first, then of a unit in the user's terms. */
  private double price;

  /** Whether the last solution passed the certificate in full. */
  private boolean certified;

  private int rises;
  private int stalls;

  private boolean askedGrowing;

  Constrained(
      Formulation problem,
      Constraints constraints,
      @Nullable StableTail tail,
      Limits limits,
      EngineKind engine,
      Budget budget) {
    this.problem = problem;
    this.constraints = constraints;
    this.tail = tail;
    this.limits = limits;
    this.engine = engine;
    this.budget = budget;
  }

  /** The plan, starting from what is left of an earlier one if there is one. */
  Finding find(@Nullable Decision earlier) {
    int length = earlier == null ? 0 : earlier.length(problem.plant().inputs());
    if (earlier != null
        && !earlier.touches().isEmpty()
        && problem.horizon(length) >= length - 1
        && Programme.isInRange(problem.programme(problem.horizon(length)).rhs())) {
      Finding warm = search(WorkingSet.after(problem, earlier));
      // A row from before can be missed by a rounding that would never have called for it.
      return warm.outcome().hasPlan() || warm.outcome() == Outcome.INFEASIBLE || warm.equals(free)
          ? warm
          : new Constrained(problem, constraints, tail, limits, engine, budget).find(null);
    }
    free = problem.find(engine, earlier);
    if (!(free instanceof Finding.Planned plan) || constraints.isEmpty()) {
      return free;
    }
    List<Touch> broken = breaches(plan.optimum()).fresh();
    return broken.isEmpty() ? free : search(WorkingSet.breaking(problem, plan, broken));
  }

  private Finding search(WorkingSet set) {
    ActiveRows active = new ActiveRows(problem, constraints, set.steps(), budget);
    price = FIRST_PRICE * Math.pow(problem.plant().alpha(), set.length());
    long reserved = 0;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      long cells =
          (long) (set.rows().size() + set.inputs().multipliers().length)
              * set.steps()
              * problem.plant().inputs();
      if (set.rows().size() > limits.activeRows() || cells > limits.tableCells()) {
        return tooLarge(set);
      }
      // Each round's rows, table, basis and factors replace those of the round before.
      long bytes = 16 * cells + 24L * set.rows().size() * set.rows().size();
      budget.reserve(Math.max(0, bytes - reserved));
      reserved = Math.max(reserved, bytes);

      Finding finding = budget.<@Nullable Finding>briefly(() -> round(set, active));
      if (finding != null) {
        return finding;
      }
    }
    return Finding.Unplanned.uncertified(stats(set));
  }

  /** Returns null if there is more to do. */
  private @Nullable Finding round(WorkingSet set, ActiveRows active) {
    Programme programme =
        active.programme(
            set.rows(), set.steps(), hard -> rises == 0 ? price / active.norm(hard) : price);
    DualPoint point =
        DualPoint.at(programme, active.seed(programme, set.inputs(), set.rows()), budget);
    // Only a plan that is left from before has no attempt behind it.
    if (attempts == null && free == null) {
      point.mayBeTop();
    }
    attempts =
        attempts == null
            ? new Attempts(
                engine, point, (solved, solution) -> passes(solved, solution, set, active), budget)
            : attempts;
    attempts.moveTo(point);
    Engine.Result result = attempts.solve();
    if (result instanceof Engine.Result.Solved solved) {
      set.solved(
          ActiveRows.inputs(programme, solved.candidate()),
          active.touches(programme, solved.candidate(), set.rows()));
      return review(set, active);
    }
    free = free == null ? problem.find(engine, null) : free;
    if (!(free instanceof Finding.Planned)) {
      return free;
    }
    if (result instanceof Engine.Result.Unbounded unbounded) {
      Candidate ray = Candidate.idle(0).withMultipliers(unbounded.direction());
      Finding lost =
          lost(set, ActiveRows.inputs(programme, ray), active.touches(programme, ray, set.rows()));
      return lost != null ? lost : set.retreat() ? null : problem.tooShort(stats(set));
    }
    return stalls++ < MAX_STALLS && set.retreat()
        ? null
        : Finding.Unplanned.uncertified(stats(set));
  }

  private boolean passes(
      Programme programme, Candidate candidate, WorkingSet set, ActiveRows active) {
    if (!problem.isComplete(programme, candidate)) {
      return false;
    }
    certified = Certificate.holds(programme, candidate, budget);
    return certified
        || (active.touches(programme, candidate, set.rows()).stream()
                .anyMatch(row -> row.inequality().isHard() && row.excess() > 0)
            && Certificate.holdsRoughly(programme, candidate, budget));
  }

  private @Nullable Finding review(WorkingSet set, ActiveRows active) {
    Optimum plan = problem.optimum(set.inputs(), set.rows());
    Breaches breaches = breaches(plan);
    List<Touch> broken =
        set.rows().stream()
            .filter(
                row ->
                    row.inequality().isHard() && row.excess() > breaches.rounding(row.inequality()))
            .toList();
    Certificate.Tail beyond = problem.tail(plan, set.steps());
    boolean longer =
        beyond instanceof Certificate.Tail.WorthUsing
            && problem.horizon(set.steps() + 1L) > set.steps();
    if (broken.isEmpty()) {
      set.markSound();
    } else if (longer && set.retreat()) {
      return null;
    }
    List<Touch> fresh = breaches.fresh();
    if (longer && (fresh.isEmpty() || set.length() >= set.steps() - 1)) {
      set.extend((Certificate.Tail.WorthUsing) beyond);
    } else if (!fresh.isEmpty() && broken.isEmpty() && beyond instanceof Certificate.Tail.Idle) {
      set.shorten();
    }
    if (!fresh.isEmpty()) {
      set.add(fresh);
    }
    if (longer || !fresh.isEmpty()) {
      return null;
    }
    if (!breaches.isAsClaimed() || (broken.isEmpty() && !certified)) {
      return Finding.Unplanned.uncertified(stats(set));
    }
    set.settle(breaches);
    return conclude(set, active, broken, beyond);
  }

  /** The verdict on a plan that needs no more rows or steps, or null once the price has gone up. */
  private @Nullable Finding conclude(
      WorkingSet set, ActiveRows active, List<Touch> broken, Certificate.Tail beyond) {
    Optimum answer = problem.optimum(set.inputs(), set.rows());
    Finding judged = problem.judge(answer, beyond, stats(set));
    if (broken.isEmpty() || !(judged instanceof Finding.Planned)) {
      return judged;
    }
    InfiniteHorizon growing = problem.growing();
    if (LeastViolation.isReached(
        answer, growing == null ? null : growing.plant().antiStable(), budget)) {
      return new Finding.Planned(answer, Outcome.CONSTRAINTS_BROKEN, describe(broken), stats(set));
    }
    if (!(beyond instanceof Certificate.Tail.Idle)) {
      return problem.tooShort(stats(set));
    }
    double weakest =
        broken.stream().mapToDouble(row -> active.norm(row.inequality())).min().orElseThrow();
    price = PRICE_RISE * (rises == 0 ? price / weakest : Math.max(price, FIRST_PRICE / weakest));
    return rises++ < MAX_RISES
        ? null
        : Finding.Unplanned.illConditioned(
            new PrecisionException(
                "no plan was found that keeps "
                    + constraints.describe(broken.get(0).inequality().constraint())
                    + ", and no proof that there is none",
                "Loosen that constraint, or give it a penalty"),
            stats(set));
  }

  private Breaches breaches(Optimum plan) {
    return new Breaches(
        plan, constraints, tail, Columns.maxSteps(1, 1, problem.plant().alpha(), limits), budget);
  }

  /**
   * INFEASIBLE, if the change limits let a growing mode get away. Only they can leave no solution.
   */
  private @Nullable Finding lost(WorkingSet set, Candidate ray, List<Touch> along) {
    InfiniteHorizon growing = problem.growing();
    if (growing == null) {
      return null;
    }
    AntiStablePart modes = growing.plant().antiStable();
    Optimum proof =
        problem.optimum(
            ray, along.stream().filter(row -> row.inequality().limitsChange()).toList());
    if (LeastViolation.isUnavoidable(proof, modes, budget)) {
      double[] direction = problem.plant().antiStable().direction(ray.multipliers());
      double[] escape =
          Vectors.unit(Matrices.times(Matrices.times(direction, modes.columns()), modes.rows()));
      return new Finding.Unplanned(
          Outcome.INFEASIBLE,
          "The inputs cannot change fast enough to catch the state as it escapes: raise input_change_max, or start nearer the target.",
          escape,
          growing.steering.plant().effortAgainst(escape, growing.deviation),
          stats(set));
    }
    if (askedGrowing || problem.plant().alpha() == 1) {
      return null;
    }
    // With alpha, this programme's directions mix in modes that could be steered given more time.
    askedGrowing = true;
    Finding alone =
        new Constrained(
                growing, constraints.changeLimits(), null, limits, EngineKind.DUAL_SIMPLEX, budget)
            .find(null);
    return alone.outcome() == Outcome.INFEASIBLE ? alone : null;
  }

  private Finding tooLarge(WorkingSet set) {
    return Finding.Unplanned.of(
        Outcome.ILL_CONDITIONED,
        "The plan touches its constraints and change limits at "
            + set.rows().size()
            + " steps or more, over a horizon of "
            + set.steps()
            + ", which is beyond this server's limits: sample more slowly, or raise --max-active-rows and --max-table-cells.",
        stats(set));
  }

  private String describe(List<Touch> broken) {
    Touch worst = Collections.max(broken, Comparator.comparingDouble(Touch::excess));
    int constraint = worst.inequality().constraint();
    IntSummaryStatistics when =
        broken.stream()
            .filter(row -> row.inequality().constraint() == constraint)
            .mapToInt(Touch::step)
            .summaryStatistics();
    long others =
        broken.stream().mapToInt(row -> row.inequality().constraint()).distinct().count() - 1;
    return "No plan keeps the hard constraints. This one breaks them least: "
        + constraints.describe(constraint)
        + (when.getCount() == 1
            ? " at step " + when.getMin()
            : " between steps " + when.getMin() + " and " + when.getMax())
        + ", by up to "
        + Fields.show(worst.excess(), 4)
        + (others == 0 ? "" : ", and " + others + " more")
        + ". Loosen it, give it a penalty, or widen the input bounds.";
  }

  private Stats stats(WorkingSet set) {
    Stats before = free == null ? Stats.NONE : free.stats();
    Stats own = attempts == null ? Stats.NONE : attempts.stats();
    int active = (int) set.rows().stream().filter(row -> row.multiplier() > 0).count();
    // An answer that any part of which took the fallback is the fallback's.
    EngineKind used =
        own.iterations() > 0 && (before.engine() == null || before.engine() == engine)
            ? own.engine()
            : before.engine();
    return new Stats(set.steps(), used, before.iterations() + own.iterations(), active);
  }
}
