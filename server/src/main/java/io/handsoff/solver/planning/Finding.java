package io.handsoff.solver.planning;

import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.certificate.Refutation;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import org.jspecify.annotations.Nullable;

/**
 * What the search found for one state. An outcome that claims a proof cannot be built without it.
 */
public sealed interface Finding {

  Outcome outcome();

  /** For a person, or empty. */
  String detail();

  Stats stats();

  /**
   * A proved plan. A baseline is optimal only among the plans that bring the whole state to rest on
   * time.
   */
  record Planned(Proof proof, boolean baseline, String detail, Stats stats) implements Finding {

    /** Refuses a plan of which nothing is proved. */
    public Planned {
      if (proof.claim() == Proof.Claim.UNPROVED || proof.claim() == Proof.Claim.LOST_IN_ROUNDING) {
        throw new IllegalArgumentException("a plan without a proof");
      }
    }

    @Override
    public Outcome outcome() {
      return proof.claim() == Proof.Claim.BREAKS_LEAST
          ? Outcome.CONSTRAINTS_BROKEN
          : proof.claim() == Proof.Claim.OPTIMAL && !baseline ? Outcome.OPTIMAL : Outcome.FEASIBLE;
    }

    /** Whether it is proved optimal among all plans, not only those of its own horizon. */
    public boolean optimal() {
      return outcome() == Outcome.OPTIMAL;
    }

    /** The same plan as the solution of a subproblem with another horizon. */
    public Planned withHorizon(int horizon, String otherDetail) {
      return new Planned(proof, baseline, otherDetail, stats.withHorizon(horizon));
    }
  }

  /**
   * No plan, and why.
   *
   * @param refutation the proof that there is none: in any time with INFEASIBLE, and else within
   *     the steps of a problem that ends
   * @param efforts per input, the effort that would best resist, or empty if none is known
   */
  record Unplanned(
      Outcome outcome,
      String detail,
      @Nullable Refutation refutation,
      double[] efforts,
      Stats stats)
      implements Finding {

    /** Refuses an outcome that has a plan, or lacks its proof. */
    public Unplanned {
      if (outcome.hasPlan()
          || (outcome == Outcome.INFEASIBLE
              && (refutation == null || !refutation.stages().isEndless()))) {
        throw new IllegalArgumentException(outcome + " without its proof");
      }
    }

    /** No plan, and nothing to say about the inputs. */
    public static Unplanned of(Outcome outcome, String detail, Stats stats) {
      return new Unplanned(outcome, detail, null, Vectors.NONE, stats);
    }

    /** Double precision could not settle the problem. */
    public static Unplanned illConditioned(PrecisionException cause, Stats stats) {
      return of(Outcome.ILL_CONDITIONED, cause.detail(), stats);
    }

    /** With INFEASIBLE, the direction that proves it, and otherwise empty. */
    public double[] escape() {
      return outcome == Outcome.INFEASIBLE && refutation != null
          ? refutation.direction()
          : Vectors.NONE;
    }

    Unplanned withHorizon(int horizon) {
      return new Unplanned(outcome, detail, refutation, efforts, stats.withHorizon(horizon));
    }
  }

  /**
   * A timed transfer that cannot be on time.
   *
   * @param later the soonest plan that was found to arrive
   * @param isEarliest whether a proof has ruled out every sooner step
   */
  record Late(String detail, @Nullable Planned later, boolean isEarliest, Stats stats)
      implements Finding {

    @Override
    public Outcome outcome() {
      return Outcome.HORIZON_TOO_SHORT;
    }
  }
}
