package io.handsoff.solver.planning;

import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Cycle;
import io.handsoff.solver.stage.Stages;

/** The horizons that one search tries, each from what the last has shown. */
final class Horizons {

  /** The first horizon adds this many times the fewest steps that may do to the usual length. */
  private static final double FIRST_MARGIN = 1.2;

  /** The horizon grows this much past the least that a ray proves needed. */
  private static final double GROWTH = 1.6;

  /** No first guess has more steps than this, however slow the plant. */
  private static final int LONGEST_GUESS = 4096;

  /** The most steps that may have inputs, and the most that may be looked at. */
  final int cap;

  final int longest;

  /** The steps that have inputs, and the last step whose constraints are kept. */
  int steps;

  int watched;

  /** No shorter horizon is known to have a plan. */
  int needed;

  private final Stages stages;

  Horizons(Stages stages, int cap, Limits limits) {
    this.stages = stages;
    Columns table = stages.table();
    longest =
        table != null
            ? table.maxSteps()
            : stages.isEndless()
                ? Columns.maxSteps(
                    Math.max(1, stages.growing()), stages.inputs(), stages.alpha(), limits)
                : stages.steps();
    this.cap = stages.isEndless() ? Math.min(cap, longest) : longest;
    reach(stages.isEndless() ? stages.forced() : longest);
  }

  /** Takes in at least that many steps, as far as the cap allows. */
  void reach(long wanted) {
    steps = (int) Math.max(Math.max(1, steps), Math.min(cap, wanted));
    watched = Math.max(watched, steps);
  }

  /** The first horizon of stages with a table, whose inputs need at least that many steps. */
  void guess(int fewest, int usual) {
    needed = Math.max(needed, fewest);
    reach(stages.growing() == 1 ? needed : usual + (long) (FIRST_MARGIN * needed));
  }

  /** The first horizon of any other stages. */
  void guess() {
    Cycle cycle = stages.cycle();
    reach(
        stages.states()
            + 1L
            + (cycle == null || stages.growing() == 0
                ? 0
                : (long) Math.min(LONGEST_GUESS, cycle.recurrence().halfLife())));
  }

  /** Goes on from an earlier plan. */
  void resume(Candidate earlier, int usual) {
    long length = earlier.steps(stages.inputs());
    reach(
        Math.max(
            usual,
            stages.isLimited() || stages.table() == null ? length + length / 4 + 2 : length + 2));
  }

  /** After a horizon without a plan. */
  void pass(int fewest) {
    needed = Math.max(steps, fewest);
    reach((long) (GROWTH * needed) + 1);
  }

  /** After a plan whose free motion passes a limit later on. */
  void watch(long step) {
    if (step >= longest) {
      throw new PrecisionException(
          "the stable modes would break a constraint after "
              + step
              + " steps, beyond the longest horizon",
          "Sample more slowly, or raise alpha");
    }
    watched = (int) Math.min(longest, step + step / 4 + 8);
    reach(watched);
  }

  /**
   * After a plan beyond whose horizon inputs are worth using. Where it has long been at rest on a
   * boundary, its last multipliers can be anything, and say nothing of the tail. The steps that are
   * added then keep no constraints, which ties them down.
   */
  void extend(Proof plan) {
    int before = watched;
    boolean resting = steps >= watched && 5L * plan.length() < 3L * steps;
    steps = plan.horizon();
    needed = Math.min(needed, plan.length());
    reach(
        resting
            ? steps + steps / 2 + 2
            : Math.max(steps + steps / 4 + 1, Math.min(plan.wanted(), 2L * steps)));
    watched = resting ? before : watched;
  }

  boolean isAtCap() {
    return steps >= cap;
  }

  /** What to do about the cap, for a person. */
  String remedy() {
    return cap < longest
        ? "raise the horizon."
        : "that is the most that this server's limits and the range of alpha^k allow. Sample more slowly, widen the input bounds"
            + (stages.alpha() > 1 ? ", or lower alpha." : ", or raise the limits.");
  }
}
