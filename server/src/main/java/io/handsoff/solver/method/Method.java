package io.handsoff.solver.method;

import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.certificate.Verdict;
import io.handsoff.solver.stage.Multipliers;

/**
 * One way to solve one problem, which may keep what it has learnt from one horizon for the next.
 */
public interface Method {

  /** How a try at one horizon ended. */
  sealed interface Result {

    /** The best plan of the horizon, as the certificate judged it. */
    record Judged(Verdict verdict) implements Result {}

    /**
     * The horizon seems to have no plan.
     *
     * @param steps the horizon, which the method may have chosen itself
     * @param needed no horizon shorter than this has one either
     */
    record NoPlan(Multipliers ray, int steps, int needed) implements Result {}

    /** The method cannot serve this problem, or made no more progress. */
    record GaveUp() implements Result {}
  }

  /**
   * Solves the problem whose inputs are idle from some step on.
   *
   * @param watched the last step whose constraints it must keep
   * @param needed no plan is known that is shorter than this, as a hint
   */
  Result solve(int steps, int watched, int needed);

  /** Whether a verdict is all that the horizon can give, so that another try at it is of no use. */
  static boolean isFinal(Verdict verdict, int watched) {
    return verdict instanceof Proof proof
        ? proof.claim() != Proof.Claim.UNPROVED
        : verdict instanceof Verdict.Breach breach && breach.step() > watched;
  }
}
