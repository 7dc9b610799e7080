package io.handsoff.solver.planning;

import io.handsoff.solver.certificate.Refutation;
import io.handsoff.solver.certificate.Shortfall;
import io.handsoff.solver.method.Tally;
import io.handsoff.solver.method.condensed.Condensed;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Stats;
import io.handsoff.solver.stage.End;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Stages;
import org.jspecify.annotations.Nullable;

/**
 * Finds the first step at which a late transfer can arrive. Only a proof rules a step out.
 *
 * <p>A target that moves can be within reach at one step and not at the next, so the steps are
 * taken in turn, and the ray that rules out one rules out many after it. Where the plant can wait
 * at the target, bisection does.
 */
final class EarliestArrival {

  /** Steps are taken in turn until their programmes have had this many columns in all. */
  private static final long MAX_COLUMNS = 2_000_000;

  /** A column under limits, or of the interior point, counts as this many. */
  private static final int DEARER_COLUMN = 50;

  /** The search ends once trials that were lost in rounding have had this many steps in all. */
  private static final long MAX_WASTED = 1000;

  /** Limits may make the arrival this many times later before they count as lost. */
  private static final int LONGEST_DETOUR = 16;

  /** Which limits a trial keeps. */
  private enum Keeping {
    NONE,
    CHANGE_LIMITS,
    ALL
  }

  private final Stages late;
  private final End end;
  private final boolean canWait;
  private final Limits limits;
  private final Budget budget;
  private long columns;
  private long wasted;
  private boolean isEarliest = true;

  /**
   * The search after some stages that have no plan.
   *
   * @param canWait whether the plant can stay at the target, at every step from the start on
   */
  EarliestArrival(Stages late, End end, boolean canWait, Limits limits, Budget budget) {
    this.late = late;
    this.end = end;
    this.canWait = canWait;
    this.limits = limits;
    this.budget = budget;
  }

  Finding after(Refutation refuted, Stats stats) {
    int steps = late.steps();
    Finding.Planned later = first(ruledOut(refuted), limits.horizon(), Keeping.NONE);
    if (later != null && late.isLimited()) {
      // Being late is better than breaking a constraint.
      int least = later.proof().horizon() - 1;
      int most = (int) Math.min(limits.horizon(), LONGEST_DETOUR * (least + 4L));
      later = first(least, most, Keeping.ALL);
      later = later != null ? later : breaking(least, most);
    }
    String remedy =
        later == null
            ? "and none was found that arrives later: widen the input bounds, or choose another target."
            : "and "
                + (isEarliest ? "the earliest takes " : "one that does takes ")
                + later.proof().horizon()
                + ": arrive later, or widen the input bounds.";
    return new Finding.Late(
        "No plan arrives within " + steps + (steps == 1 ? " step, " : " steps, ") + remedy,
        later,
        later != null && isEarliest,
        stats);
  }

  private Finding.@Nullable Planned breaking(int least, int most) {
    Finding.Planned soonest =
        late.has(Limit::isHard) ? first(least, most, Keeping.CHANGE_LIMITS) : null;
    return soonest != null
            && solve(stages(soonest.proof().horizon()), true) instanceof Finding.Planned plan
        ? plan
        : null;
  }

  /** The first plan after a step up to which there is none. */
  private Finding.@Nullable Planned first(int none, int most, Keeping keeping) {
    // An input that cannot stop at once may carry the plant on, and constraints may come and go.
    boolean monotone =
        canWait
            && (keeping == Keeping.NONE
                || (!late.has(Limit::limitsChange)
                    && late.staging().constraints().isSteadyFrom(late.start().step())));
    int low = none;
    for (columns = 0;
        !monotone && isEarliest && wasted <= MAX_WASTED && low < most && columns < MAX_COLUMNS; ) {
      Trial trial = trial(low + 1, keeping);
      if (trial.plan() != null) {
        return trial.plan();
      }
      low = trial.ruledOut();
    }
    isEarliest &= monotone || low >= most;
    Finding.Planned best = null;
    long stride = 1;
    for (int high = most + 1; high - low > 1; stride *= 2) {
      if (wasted > MAX_WASTED) {
        isEarliest = false;
        break;
      }
      int steps = best == null ? (int) Math.min(most, low + stride) : (low + high) / 2;
      Trial trial = trial(steps, keeping);
      if (trial.plan() == null) {
        low = Math.min(high - 1, trial.ruledOut());
      } else {
        best = trial.plan();
        high = steps;
      }
    }
    return best;
  }

  /** A plan for some steps, or else the last step to pass over. */
  private record Trial(Finding.@Nullable Planned plan, int ruledOut) {}

  private Trial trial(int steps, Keeping keeping) {
    columns +=
        (long) steps
                * late.inputs()
                * (keeping == Keeping.NONE && Condensed.serves(late) ? 1 : DEARER_COLUMN)
            + 2000;
    return budget.briefly(
        () -> {
          Stages all = stages(steps);
          Finding finding =
              solve(
                  keeping == Keeping.ALL || !all.isLimited()
                      ? all
                      : all.edited(
                          stage ->
                              stage.withEach(
                                  limit ->
                                      limit.constraint() >= 0
                                              || (limit.limitsChange() && keeping == Keeping.NONE)
                                          ? limit.lifted()
                                          : limit),
                          budget),
                  false);
          Refutation refuted = finding instanceof Finding.Unplanned none ? none.refutation() : null;
          boolean settled = finding instanceof Finding.Planned || refuted != null;
          isEarliest &= settled;
          // A simplex without rows of limits hands over only where the plant is lost in rounding.
          boolean fragile =
              keeping == Keeping.NONE
                  && Condensed.serves(all)
                  && finding.stats().methods().contains(EngineKind.INTERIOR_POINT.label());
          wasted += settled && !fragile ? 0 : steps;
          return new Trial(
              finding instanceof Finding.Planned plan ? plan : null,
              refuted == null ? steps : ruledOut(refuted));
        });
  }

  private Stages stages(int steps) {
    return late.staging().finite(steps, end, late.start(), budget);
  }

  private Finding solve(Stages stages, boolean breaking) {
    return new Outcomes(
            stages, stages.steps(), limits, null, new Tally(EngineKind.DUAL_SIMPLEX), budget)
        .find(null, breaking);
  }

  private int ruledOut(Refutation refuted) {
    return Shortfall.lastRuledOut(refuted, limits.horizon(), budget);
  }
}
