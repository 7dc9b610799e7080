package io.handsoff.solver.planning;

import static io.handsoff.solver.numerics.Tolerances.LARGEST_FACTOR;
import static io.handsoff.solver.numerics.Tolerances.NO_BREACH;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.certificate.Verdict;
import io.handsoff.solver.method.Tally;
import io.handsoff.solver.method.riccati.InteriorPoint;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sizes;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The plan of stages whose hard constraints seem to leave none. One problem finds the least
 * violation, with fuel for free. A second then saves fuel, at a price of violation that keeps it
 * within 1% of that.
 */
final class LeastViolation {

  /** At the second problem's price, this share of the violation would buy all the fuel. */
  private static final double SPARED = 0.005;

  /**
   * The second plan is good enough within this factor of the least, which leaves the proof its own
   * share.
   */
  private static final double NEAR_ENOUGH = 1.007;

  /**
   * Its price rests on a guess at its cost. Each plan that is not good enough gives a better guess.
   */
  private static final int GUESSES = 4;

  private static final double LEAST_RISE = 10;

  /** Past the steps that are likely to be broken, violation gets this much dearer and no more. */
  private static final double STEEPER = 100;

  /** Constraints that only rounding breaks are widened by this share of what counts as none. */
  private static final double WIDENING = 0.2;

  private final Stages stages;
  private final Horizons horizons;
  private final Limits limits;
  private final Tally tally;
  private final Budget budget;
  private final Proof free;

  /**
   * The search for the stages of one that has found no plan, given the best plan without hard
   * constraints.
   */
  LeastViolation(
      Stages stages, Horizons horizons, Proof free, Limits limits, Tally tally, Budget budget) {
    this.stages = stages;
    this.horizons = horizons;
    this.free = free;
    this.limits = limits;
    this.tally = tally;
    this.budget = budget;
  }

  /** The same stages without their hard constraints. */
  static Stages unconstrained(Stages stages, Budget budget) {
    return stages.edited(
        stage -> stage.withEach(limit -> limit.isHard() ? limit.lifted() : limit), budget);
  }

  Search.End run() {
    Sizes sizes =
        Sizes.of(
            stages,
            Trajectory.of(stages, free.plan(), free.trajectory(budget).steps(), budget),
            budget);
    Stages violating = Certificate.violating(stages, budget);
    horizons.reach(free.horizon());
    double cost = free.objective();
    Proof cheapest = null;
    int failures = 0;
    double steepest = steepest(free.length());
    for (; ; horizons.pass(0)) {
      InteriorPoint.Least least =
          new InteriorPoint(violating, tally, budget)
              .leastPenalty(horizons.steps, horizons.watched, steepest);
      if (least == null) {
        // A violation that fades as the horizon grows ends up too small to settle.
        Search.End exact = exact();
        return exact instanceof Search.End.Found ? exact : new Search.End.Failed(null);
      }
      if (!stages.has(limit -> limit.isHard() && least.violation() > NO_BREACH * sizes.of(limit))) {
        // A constraint that is kept up to this horizon may yet be broken after it.
        Search.End kept = kept(sizes, least.violation());
        if (kept instanceof Search.End.Failed failed
            && failed.last() instanceof Verdict.Breach breach
            && stages.isEndless()
            && breach.step() > horizons.watched
            && !horizons.isAtCap()) {
          continue;
        }
        if (kept instanceof Search.End.Found || horizons.isAtCap() || failures++ > 0) {
          return kept;
        }
        continue;
      }
      cost = cost > 0 ? cost : least.fuel();
      // Near the end of the horizon a plan at rest on a boundary leaves its multipliers open.
      int last = stages.isEndless() ? horizons.watched - horizons.watched / 4 : horizons.watched;
      Multipliers bound = least.multipliers().without(each -> each.step() > last);
      if (Certificate.isSettled(violating, bound, last, least.violation(), cost, budget)) {
        if (cheapest == null || cheapest.violation() > NEAR_ENOUGH * least.violation()) {
          cheapest = cheapest(least, cost);
        }
        if (cheapest != null && cheapest.violation() == 0) {
          return kept(sizes, least.violation());
        }
        if (cheapest != null
            && Certificate.breaksLeast(stages, cheapest.plan(), bound, budget)
                instanceof Proof proof
            && proof.claim() == Proof.Claim.BREAKS_LEAST) {
          return new Search.End.Found(proof);
        }
        if (cheapest != null) {
          cost = Math.max(cost, cheapest.objective());
          steepest =
              Math.max(
                  steepest,
                  steepest(
                      cheapest.contacts().stream()
                          .filter(each -> each.excess() > 0)
                          .mapToInt(Proof.Contact::step)
                          .max()
                          .orElse(0)));
        } else if (failures++ > 0) {
          return new Search.End.Failed(null);
        }
      }
      if (horizons.isAtCap()) {
        return stages.isEndless()
            ? new Search.End.None(Multipliers.NONE, null, true)
            : new Search.End.Failed(null);
      }
    }
  }

  /**
   * The alpha^k at which the price of violation may stop growing, if none is expected after a step.
   */
  private double steepest(int step) {
    return Math.min(LARGEST_FACTOR, STEEPER * Math.pow(stages.alpha(), step));
  }

  /** A cheap plan of nearly the least violation, as the true stages see it. */
  private @Nullable Proof cheapest(InteriorPoint.Least least, double likelyCost) {
    double price = likelyCost / (SPARED * least.violation());
    Proof found = null;
    for (int guess = 0;
        guess < GUESSES && (found == null || found.violation() > NEAR_ENOUGH * least.violation());
        guess++) {
      double penalty = price;
      Search search =
          new Search(
                  stages.edited(
                      stage ->
                          stage.withEach(limit -> limit.isHard() ? limit.priced(penalty) : limit),
                      budget),
                  horizons.cap,
                  limits,
                  tally,
                  budget)
              .roughly();
      search.horizons.reach(
          found == null ? free.horizon() : guess == 1 ? found.horizon() : horizons.steps);
      if (!(search.run(null) instanceof Search.End.Found priced
          && Certificate.breaksLeast(stages, priced.proof().plan(), Multipliers.NONE, budget)
              instanceof Proof audited)) {
        return null;
      }
      found = audited;
      price = Math.max(LEAST_RISE * price, audited.objective() / (SPARED * least.violation()));
    }
    return found;
  }

  /** One more search of stages that never end, from the horizon that has been reached. */
  private Search.End exact() {
    Search exact = new Search(stages, horizons.cap, limits, tally, budget);
    exact.horizons.reach(horizons.steps);
    exact.horizons.needed = horizons.needed;
    return stages.isEndless() ? exact.run(null) : new Search.End.Failed(null);
  }

  /** The constraints can be kept after all: over this longer horizon, or but for rounding. */
  private Search.End kept(Sizes sizes, double violation) {
    if (exact() instanceof Search.End.Found found) {
      return found;
    }
    Stages widened =
        stages.edited(
            stage ->
                stage.withEach(
                    limit -> {
                      double by =
                          Math.min(
                              NO_BREACH * sizes.of(limit),
                              violation + WIDENING * NO_BREACH * sizes.of(limit));
                      return limit.isHard()
                          ? limit.within(limit.min() - by, limit.max() + by)
                          : limit;
                    }),
            budget);
    Search search = new Search(widened, horizons.cap, limits, tally, budget);
    search.horizons.reach(horizons.steps);
    Verdict verdict =
        search.run(null) instanceof Search.End.Found found ? judged(found.proof().plan()) : null;
    return verdict instanceof Proof proof
            && (proof.claim() == Proof.Claim.OPTIMAL
                || proof.claim() == Proof.Claim.OPTIMAL_WITHIN_HORIZON)
        ? new Search.End.Found(proof)
        : new Search.End.Failed(verdict);
  }

  /**
   * The verdict on a plan of widened stages. Its stable modes may stay in the widening after its
   * horizon, where the certificate allows no excess, so it is watched until they have left.
   */
  private Verdict judged(Candidate plan) {
    Verdict verdict = Certificate.checkWithinRounding(stages, plan, budget);
    int steps = plan.steps(stages.inputs());
    while (verdict instanceof Verdict.Breach breach
        && breach.step() > steps
        && breach.step() < horizons.cap) {
      steps = (int) Math.min(horizons.cap, breach.step() + breach.step() / 4);
      verdict =
          Certificate.checkWithinRounding(
              stages,
              new Candidate(
                  Arrays.copyOf(plan.efforts(), steps * stages.inputs()),
                  plan.last(),
                  plan.multipliers()),
              budget);
    }
    return verdict;
  }
}
