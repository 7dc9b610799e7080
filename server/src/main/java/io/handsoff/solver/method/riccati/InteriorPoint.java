package io.handsoff.solver.method.riccati;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.certificate.Verdict;
import io.handsoff.solver.method.Method;
import io.handsoff.solver.method.Tally;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The interior-point method: follow the central path, round to exact zeros and bounds, and break
 * ties.
 */
public final class InteriorPoint implements Method {

  /**
   * An input that a plan needs can be as small as one that it does not. Where fixing all that look
   * idle fails the certificate, only those that are this much clearer are fixed.
   */
  private static final double[] CAUTIONS = {1, 1e3, 1e6};

  /**
   * The shares of the objective to which it is settled: one that mostly passes the certificate, and
   * all that can be had.
   */
  private static final double[] SETTLED = {1e-10, 1e-13};

  /** A least violation is wanted to 1%, and its multipliers to a little more. */
  private static final double ROUGHLY_SETTLED = 1e-9;

  /** The least violation over one horizon, with the multipliers that bound it. */
  public record Least(double violation, Multipliers multipliers, double fuel) {}

  private final Stages stages;
  private final Tally tally;
  private final Budget budget;
  private @Nullable Candidate earlier;
  private boolean condensed;

  public InteriorPoint(Stages stages, Tally tally, Budget budget) {
    this.stages = stages;
    this.tally = tally;
    this.budget = budget;
  }

  /** Whether stages have groups, and can go without states. */
  public static boolean condenses(Stages stages) {
    return !stages.at(0).groups().isEmpty()
        && !stages.isLimited()
        && (stages.end().pinned() || stages.growing() == 0);
  }

  /** Has it go without states, which is several times quicker and bears less rounding. */
  public InteriorPoint condensed() {
    condensed = true;
    return this;
  }

  /** Has its first horizon start from what is left of an earlier plan. */
  public InteriorPoint after(@Nullable Candidate plan) {
    earlier = plan == null || plan.multipliers().equals(Multipliers.NONE) ? null : plan;
    return this;
  }

  @Override
  public Result solve(int steps, int watched, int needed) {
    Result result =
        budget.briefly(
            () ->
                solve(
                    stages,
                    steps,
                    watched,
                    needed,
                    plan -> Certificate.check(stages, plan, budget)));
    if (result instanceof Result.Judged judged
        && judged.verdict() instanceof Proof proof
        && isWorthThinning(proof)) {
      Result sparse =
          budget.briefly(
              () ->
                  solve(
                      Ties.face(proof, watched, budget),
                      steps,
                      watched,
                      needed,
                      plan ->
                          Certificate.check(
                              stages, plan.with(proof.plan().multipliers()), budget)));
      return sparse instanceof Result.Judged other
              && other.verdict() instanceof Proof thin
              && thin.claim() == proof.claim()
          ? sparse
          : result;
    }
    return result;
  }

  private static boolean isWorthThinning(Proof proof) {
    return proof.claim() != Proof.Claim.UNPROVED
        && proof.objective() > 0
        && (proof.wanted() == 0 || proof.claim() == Proof.Claim.OPTIMAL)
        && Ties.arePresent(proof);
  }

  private Result solve(
      Stages problem, int steps, int watched, int needed, Function<Candidate, Verdict> judge) {
    ConicForm form =
        new ConicForm(
            problem,
            new ConicForm.Span(
                steps,
                watched,
                needed,
                Double.POSITIVE_INFINITY,
                condensed && !problem.isLimited()),
            budget);
    CentralPath path = new CentralPath(form, budget);
    if (earlier != null) {
      path.warm(earlier);
      earlier = null;
    }
    Verdict best = null;
    for (double settled : SETTLED) {
      CentralPath.End end = follow(path, settled);
      if (end != CentralPath.End.PLAN) {
        return end == CentralPath.End.RAY
            ? new Result.NoPlan(path.multipliers(true), steps, 0)
            : new Result.GaveUp();
      }
      boolean last = settled == SETTLED[SETTLED.length - 1] || !path.hasSettled(settled);
      Rounding rounding = new Rounding(form, path, budget);
      Multipliers multipliers = FreeEnd.settled(problem, path.multipliers(false), budget);
      for (int c = 0; c < (last ? CAUTIONS.length : 1); c++) {
        Verdict verdict = judge.apply(rounding.plan(CAUTIONS[c], multipliers));
        if (Method.isFinal(verdict, watched)) {
          return new Result.Judged(verdict);
        }
        best = best instanceof Proof ? best : verdict;
      }
      if (last) {
        break;
      }
    }
    return new Result.Judged(Objects.requireNonNull(best));
  }

  private CentralPath.End follow(CentralPath path, double settled) {
    int before = path.iterations();
    CentralPath.End end = path.run(settled);
    tally.worked(EngineKind.INTERIOR_POINT, path.iterations() - before);
    return end;
  }

  /**
   * The least that the stages' penalties can be over a horizon if fuel is free, or null if none was
   * found.
   *
   * @param steepest penalties stop growing at this alpha^k. That only lowers the bound, and keeps
   *     late steps, which cost nothing, from swamping the early ones that do
   */
  public @Nullable Least leastPenalty(int steps, int watched, double steepest) {
    return budget.<@Nullable Least>briefly(
        () -> {
          ConicForm form =
              new ConicForm(stages, new ConicForm.Span(steps, watched, 0, steepest, false), budget);
          CentralPath path = new CentralPath(form, budget);
          return follow(path, ROUGHLY_SETTLED) == CentralPath.End.PLAN
              ? new Least(
                  form.cost(path.best()) / path.best().tau,
                  path.multipliers(false),
                  form.scales.fuel())
              : null;
        });
  }
}
