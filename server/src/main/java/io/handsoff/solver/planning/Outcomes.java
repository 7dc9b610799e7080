package io.handsoff.solver.planning;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.certificate.Refutation;
import io.handsoff.solver.certificate.Verdict;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.method.Tally;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import io.handsoff.solver.reach.Resistance;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import java.util.Collections;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs the searches for one problem from one start, and words how they ended. It belongs to one
 * thread.
 */
final class Outcomes {

  private final Stages stages;
  private final int cap;
  private final Limits limits;
  private final Tally tally;
  private final Budget budget;
  private final @Nullable Model model;
  private @Nullable Reachability reach;

  /** Whether the inputs are known to reach the target, were it not for the constraints. */
  private boolean steerable;

  /** The searches for some stages. Only those that never end need a model. */
  Outcomes(
      Stages stages, int cap, Limits limits, @Nullable Model model, Tally tally, Budget budget) {
    this.stages = stages;
    this.cap = cap;
    this.limits = limits;
    this.model = model;
    this.tally = tally;
    this.budget = budget;
  }

  /**
   * The finding.
   *
   * @param breaking whether a plan may break hard constraints, where none keeps them
   */
  Finding find(@Nullable Candidate earlier, boolean breaking) {
    try {
      Search search = search(stages);
      Search.End end = search.run(earlier);
      boolean doubted =
          end instanceof Search.End.Failed failed
              && failed.last() instanceof Proof proof
              && proof.claim() == Proof.Claim.LOST_IN_ROUNDING;
      boolean constrained =
          end instanceof Search.End.None none
              ? none.constrained()
              : end instanceof Search.End.Failed && !doubted && stages.has(Limit::isHard);
      if (breaking && constrained) {
        Search loose = search(LeastViolation.unconstrained(stages, budget)).roughly();
        Search.End free = loose.run(null);
        steerable = free instanceof Search.End.Found;
        Search.End least =
            free instanceof Search.End.Found found
                ? new LeastViolation(stages, search.horizons, found.proof(), limits, tally, budget)
                    .run()
                : free;
        // Where some plan has kept the constraints, widening them must not buy a cheaper one.
        if (end instanceof Search.End.Failed failed
            && failed.last() instanceof Proof
            && least instanceof Search.End.Found found
            && Certificate.check(stages, found.proof().plan(), budget) instanceof Proof strict
            && strict.claim() == Proof.Claim.UNPROVED) {
          return finding(end, search);
        }
        return finding(
            least instanceof Search.End.None none
                    && none.constrained()
                    && end instanceof Search.End.None
                ? end
                : least,
            free instanceof Search.End.Found ? search : loose);
      }
      return finding(end, search);
    } catch (PrecisionException e) {
      return Finding.Unplanned.illConditioned(e, tally.stats(0, 0));
    }
  }

  private Search search(Stages problem) {
    Model.Holding.Ready ready = model == null ? null : model.ready();
    Search search = new Search(problem, cap, limits, tally, budget);
    return ready == null || !stages.isEndless()
        ? search
        : search.knowing(ready.usualLength(), () -> reach().refutation() != null);
  }

  private Reachability reach() {
    reach = reach == null ? new Reachability(Objects.requireNonNull(model), stages, budget) : reach;
    return reach;
  }

  private Finding finding(Search.End end, Search search) {
    if (end instanceof Search.End.Found found) {
      return planned(found.proof(), search.horizons);
    }
    Stats stats =
        tally.stats(
            search.hasMissed() || end instanceof Search.End.Failed ? search.horizons.steps : 0, 0);
    Refutation lost = stages.isEndless() ? reach().refutation() : null;
    if (lost != null) {
      return reach().infeasible(lost, stats);
    }
    boolean oneWay =
        !steerable && stages.isEndless() && stages.at(stages.steps()).fuelBounds().leastRoom() == 0;
    if (end instanceof Search.End.None none) {
      String within = search.horizons.cap + (search.horizons.cap == 1 ? " step" : " steps");
      return tooShort(
          stages.isEndless()
              ? "No plan reaches the target within "
                  + within
                  + ": "
                  + search.horizons.remedy()
                  + (oneWay ? " An input that acts one way only may never reach it." : "")
              : "No plan of "
                  + within
                  + " keeps the input bounds and change limits and meets its end: widen them.",
          none.ray(),
          none.refutation(),
          search.horizons.cap,
          stats);
    }
    if (stages.isEndless() && reach().isAtEdge()) {
      return tooShort(
          "The state is on or past the edge of what the inputs can reach, where plans have no end: widen the input bounds.",
          Multipliers.NONE,
          null,
          search.horizons.cap,
          stats);
    }
    if (oneWay && search.hasMissed()) {
      return tooShort(
          "No horizon that could be settled has a plan. An input that acts one way only may never reach the target: add one that acts the other way.",
          Multipliers.NONE,
          null,
          search.horizons.cap,
          stats);
    }
    return Finding.Unplanned.illConditioned(cause(((Search.End.Failed) end).last()), stats);
  }

  private Finding tooShort(
      String detail, Multipliers ray, @Nullable Refutation refutation, int longest, Stats stats) {
    Columns table = stages.table();
    Multipliers against =
        table == null ? ray : Resistance.furthestOut(stages, table, longest, budget);
    return new Finding.Unplanned(
        Outcome.HORIZON_TOO_SHORT,
        detail,
        refutation,
        Resistance.efforts(stages, against, budget),
        stats);
  }

  private static PrecisionException cause(@Nullable Verdict last) {
    if (last instanceof Verdict.Flaw flaw && flaw.kind() == Verdict.Kind.LEAVES_A_CHEAP_MODE) {
      return new PrecisionException(
          "one mode takes so much more fuel than another that the cheaper is lost in its rounding",
          "Give input_weights that make the inputs about equally dear for what they do, or sample faster");
    }
    if (last instanceof Proof proof && proof.claim() == Proof.Claim.LOST_IN_ROUNDING) {
      return new PrecisionException(
          "the inputs' hold on some mode is lost in the rounding of the plant",
          "Try another sample period or arrival, or add an input that acts on that mode");
    }
    return new PrecisionException(
        "no method's plan passed the certificate",
        "Try another sample period or alpha, a smaller model, or an input that acts on the weakest mode");
  }

  private Finding planned(Proof proof, Horizons horizons) {
    String detail =
        proof.claim() == Proof.Claim.OPTIMAL
            ? ""
            : proof.claim() == Proof.Claim.BREAKS_LEAST
                ? broken(proof)
                : proof.wanted() == 0
                    ? "A mode is so near the unit circle that later inputs could not be ruled out: raise alpha."
                    : "These inputs reach the target within "
                        + horizons.cap
                        + " steps, but a longer horizon may cost less: "
                        + horizons.remedy();
    return new Finding.Planned(
        proof, false, detail, tally.stats(proof.horizon(), proof.contacts().size()));
  }

  private String broken(Proof proof) {
    List<Proof.Contact> broken =
        proof.contacts().stream()
            .filter(each -> each.limit().isHard() && each.excess() > 0)
            .toList();
    Proof.Contact worst =
        Collections.max(broken, Comparator.comparingDouble(Proof.Contact::excess));
    int constraint = worst.limit().constraint();
    IntSummaryStatistics when =
        broken.stream()
            .filter(each -> each.limit().constraint() == constraint)
            .mapToInt(Proof.Contact::step)
            .summaryStatistics();
    long others =
        broken.stream().mapToInt(each -> each.limit().constraint()).distinct().count() - 1;
    return "No plan keeps the hard constraints. This one breaks them least: "
        + stages.staging().constraints().describe(constraint)
        + (when.getMin() == when.getMax()
            ? " at step " + when.getMin()
            : " between steps " + when.getMin() + " and " + when.getMax())
        + ", by up to "
        + Fields.show(worst.excess(), 4)
        + (others == 0 ? "" : ", and " + others + " more")
        + ". Loosen it, give it a penalty, or widen the input bounds.";
  }
}
