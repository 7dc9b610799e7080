package io.handsoff.solver.formulation;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.plan.Optimum;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import org.jspecify.annotations.Nullable;

/** What the search found for one state. */
public sealed interface Finding {
  Outcome outcome();

  /** For a person, or empty. */
  String detail();

  Stats stats();

  /** A certified plan. */
  record Planned(Optimum optimum, Outcome outcome, String detail, Stats stats) implements Finding {
    public Candidate candidate() {
      return optimum.candidate();
    }

    /** Whether it is proved optimal among all plans, not only those of its own horizon. */
    public boolean optimal() {
      return outcome == Outcome.OPTIMAL;
    }

    /** The same plan as the solution of a subproblem with another horizon. */
    public Planned withHorizon(int horizon, String otherDetail) {
      return new Planned(optimum, outcome, otherDetail, stats.withHorizon(horizon));
    }
  }

  /**
   * No plan, and why.
   *
   * @param escape with INFEASIBLE, the direction that proves it, and otherwise empty
   * @param efforts per input, the effort that would best resist, or empty if none is known
   */
  record Unplanned(Outcome outcome, String detail, double[] escape, double[] efforts, Stats stats)
      implements Finding {
    /** No plan, and nothing to say about the inputs. */
    public static Unplanned of(Outcome outcome, String detail, Stats stats) {
      return new Unplanned(outcome, detail, new double[0], new double[0], stats);
    }

    /** Double precision could not settle the problem. */
    public static Unplanned illConditioned(PrecisionException cause, Stats stats) {
      return of(Outcome.ILL_CONDITIONED, cause.detail(), stats);
    }

    static Unplanned uncertified(Stats stats) {
      return illConditioned(
          new PrecisionException(
              "no engine's plan passed the certificate",
              "Try another sample period or alpha, a smaller model, or an input that acts on the weakest mode"),
          stats);
    }

    Unplanned withHorizon(int horizon) {
      return new Unplanned(outcome, detail, escape, efforts, stats.withHorizon(horizon));
    }
  }

  /**
   * A timed transfer that cannot be on time.
   *
   * @param later the soonest plan that was found to arrive
   * @param isEarliest whether every sooner step has been ruled out
   */
  record Late(String detail, @Nullable Planned later, boolean isEarliest, Stats stats)
      implements Finding {
    @Override
    public Outcome outcome() {
      return Outcome.HORIZON_TOO_SHORT;
    }
  }
}
