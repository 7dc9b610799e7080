package io.handsoff.solver.planning;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.certificate.Refutation;
import io.handsoff.solver.certificate.Support;
import io.handsoff.solver.certificate.Verdict;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.method.ClosedForm;
import io.handsoff.solver.method.Method;
import io.handsoff.solver.method.Tally;
import io.handsoff.solver.method.condensed.Condensed;
import io.handsoff.solver.method.riccati.InteriorPoint;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Costates;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One search for the best plan of some stages that keeps their hard constraints. The horizon grows
 * until the tail is proved idle, and a method that fails hands over to the next, once.
 */
final class Search {

  /**
   * After this many horizons that constraints leave without a plan, the least violation tells more.
   */
  private static final int PATIENCE = 3;

  /** A horizon of this many half-lives, and still no plan: ask whether one exists. */
  private static final int SUSPICIOUS = 8;

  /**
   * Without alpha, inputs that come after this many half-lives have no hold on the growing modes.
   */
  private static final int SPENT = 120;

  /** How a search ended. */
  sealed interface End {

    /**
     * With the best plan that the cap allows. Nothing may be proved of it, if the search was rough.
     */
    record Found(Proof proof) implements End {}

    /**
     * Without a plan in the horizons that were tried.
     *
     * @param refutation the proof of that, where the stages end
     * @param constrained whether hard constraints may be the cause
     */
    record None(Multipliers ray, @Nullable Refutation refutation, boolean constrained)
        implements End {}

    /** Without a plan or a ray that passed the certificate. */
    record Failed(@Nullable Verdict last) implements End {}
  }

  final Horizons horizons;

  private final Stages stages;
  private final Limits limits;
  private final Tally tally;
  private final Budget budget;
  private BooleanSupplier lost = () -> false;
  private boolean rough;
  private int usual;
  private int misses;

  Search(Stages stages, int cap, Limits limits, Tally tally, Budget budget) {
    this.stages = stages;
    this.limits = limits;
    this.tally = tally;
    this.budget = budget;
    horizons = new Horizons(stages, cap, limits);
  }

  /** Gives it the usual length of a plan, and a way to ask whether the state is out of reach. */
  Search knowing(int usualLength, BooleanSupplier isLost) {
    usual = usualLength;
    lost = isLost;
    return this;
  }

  /** Has it take any plan that is nearly the best, proved or not. */
  Search roughly() {
    rough = true;
    return this;
  }

  /** Whether some horizon was seen to have no plan. */
  boolean hasMissed() {
    return misses > 0;
  }

  End run(@Nullable Candidate earlier) {
    Columns table = stages.table();
    boolean simplex = tally.asked() != EngineKind.INTERIOR_POINT && Condensed.serves(stages);
    double[] demand = table == null ? Vectors.NONE : stages.demand(budget);
    Candidate seed = earlier;

    if (table == null || Vectors.maxAbs(demand) == 0) {
      Verdict idle =
          Certificate.check(
              stages,
              Candidate.idle(stages, stages.isEndless() ? stages.forced() : stages.steps()),
              budget);
      if (idle instanceof Proof proof && proof.claim() == Proof.Claim.OPTIMAL) {
        return new End.Found(proof);
      }
      if (idle instanceof Verdict.Breach breach && stages.isEndless()) {
        horizons.watch(breach.step());
      }
      horizons.guess();
    } else if (!Programme.isInRange(demand)) {
      return new End.None(Multipliers.NONE, null, false);
    } else {
      Candidate closed =
          simplex && demand.length == 1 && (earlier == null || !stages.isLimited())
              ? ClosedForm.plan(stages, table, horizons.cap, tally, budget)
              : null;
      if (closed != null
          && Certificate.check(stages, closed, budget) instanceof Proof proof
          && proof.claim() == Proof.Claim.OPTIMAL) {
        return new End.Found(proof);
      }
      seed = closed == null ? earlier : closed;
      if (seed == null || seed.efforts().length == 0 || !simplex) {
        // The demand's own direction gives a first bound on the horizon, before any programme.
        int needed =
            Support.stepsToSupply(
                table,
                stages.at(0).fuelBounds(),
                Vectors.unit(demand),
                demand,
                horizons.cap,
                budget);
        if (needed > horizons.cap || isLost(needed)) {
          return new End.None(Multipliers.of(Vectors.unit(demand)), null, false);
        }
        horizons.guess(needed, usual);
        horizons.reach(simplex ? 0 : horizons.steps * 5L / 4 + 2);
      }
    }
    if (seed != null && stages.isEndless()) {
      horizons.resume(seed, usual);
    }
    boolean round = !stages.at(0).groups().isEmpty() || stages.has(Limit::isCone);
    Method interior = new InteriorPoint(stages, tally, budget).after(round ? earlier : null);
    return solve(
        simplex
            ? new Condensed(stages, seed, horizons.cap, limits, tally, budget)
            : InteriorPoint.condenses(stages)
                ? new InteriorPoint(stages, tally, budget).condensed().after(earlier)
                : interior,
        interior);
  }

  @SuppressWarnings("ReferenceEquality") // The first method may be the second.
  private End solve(Method first, Method second) {
    Method method = first;
    while (true) {
      Method.Result result = method.solve(horizons.steps, horizons.watched, horizons.needed);
      Verdict verdict = result instanceof Method.Result.Judged judged ? judged.verdict() : null;
      End end =
          verdict != null
              ? judged(verdict)
              : result instanceof Method.Result.NoPlan none ? missed(none) : new End.Failed(null);
      boolean doubted =
          verdict instanceof Proof proof && proof.claim() == Proof.Claim.LOST_IN_ROUNDING;
      if (end instanceof End.Failed && method != second && !doubted) {
        method = second;
      } else if (end != null) {
        return end;
      }
    }
  }

  /** Returns null once the horizon has grown. */
  private @Nullable End judged(Verdict verdict) {
    if (verdict instanceof Verdict.Breach breach
        && stages.isEndless()
        && breach.step() > horizons.watched) {
      horizons.watch(breach.step());
      return null;
    }
    if (!(verdict instanceof Proof proof)
        || (!rough
            && (proof.claim() == Proof.Claim.UNPROVED
                || proof.claim() == Proof.Claim.LOST_IN_ROUNDING))) {
      return new End.Failed(verdict);
    }
    misses = 0;
    if (proof.wanted() == 0
        || proof.horizon() >= horizons.cap
        || (rough && 2 * proof.length() < proof.horizon())) {
      return new End.Found(proof);
    }
    horizons.extend(proof);
    return null;
  }

  private @Nullable End missed(Method.Result.NoPlan none) {
    misses++;
    Multipliers ray = none.ray();
    boolean constrained = ray.restOnConstraints(stages);
    horizons.reach(none.steps());
    if (!stages.isEndless()) {
      Refutation refutation = Certificate.refute(stages, ray, budget);
      return refutation == null && !constrained
          ? new End.Failed(null)
          : new End.None(ray, refutation, constrained);
    }
    if (horizons.isAtCap()
        || none.needed() > horizons.cap
        || (constrained
            ? misses > PATIENCE || ignoresTheEnd(ray)
            : isLost(Math.max(horizons.steps, none.needed())))) {
      return new End.None(ray, null, constrained);
    }
    if (isPastHope()) {
      return new End.Failed(null);
    }
    horizons.pass(none.needed());
    return null;
  }

  /**
   * Whether a ray ends within the horizon and leaves z worth nothing, so that no longer one can
   * help.
   */
  private boolean ignoresTheEnd(Multipliers ray) {
    Costates costates = new Costates(stages, ray, Math.max(stages.junction(), ray.steps()), budget);
    return ray.steps() <= horizons.steps + 1 && costates.ignoresTheEnd();
  }

  private boolean isLost(int steps) {
    // Asking costs less than one more try of the interior point, and more than a few of the
    // simplex.
    boolean dear = tally.asked() == EngineKind.INTERIOR_POINT || !Condensed.serves(stages);
    boolean stubborn =
        dear
            ? misses > (InteriorPoint.condenses(stages) ? 1 : 0)
            : misses >= PATIENCE
                && (stages.table() == null
                    || stages.isLimited()
                    || stages.at(0).fuelBounds().leastRoom() == 0);
    return (stubborn || steps > SUSPICIOUS * halfLife()) && lost.getAsBoolean();
  }

  /** Whether the horizon already holds the slowest ramp, and all that can move a growing mode. */
  private boolean isPastHope() {
    double slowest =
        Arrays.stream(stages.at(stages.steps()).limits())
            .filter(Limit::limitsChange)
            .mapToDouble(Limit::max)
            .min()
            .orElse(Double.NaN);
    double ramp = 2 * Vectors.maxAbs(stages.start().previous()) / slowest;
    return stages.alpha() == 1
        && stages.growing() > 0
        && horizons.steps > stages.forced() + ramp + SPENT * halfLife();
  }

  private double halfLife() {
    return Objects.requireNonNull(stages.cycle()).recurrence().halfLife();
  }
}
