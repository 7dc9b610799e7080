package io.handsoff.solver.formulation;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;

/** What the search found for one state. */
public sealed interface Finding {
  Stats stats();

  /**
   * A certified plan.
   *
   * @param optimal whether it is proved optimal over the infinite horizon, not only its own
   * @param note for a person, or empty
   */
  record Planned(Candidate candidate, boolean optimal, String note, Stats stats)
      implements Finding {
    public Outcome outcome() {
      return optimal ? Outcome.OPTIMAL : Outcome.FEASIBLE;
    }

    /** The same plan as the solution of a subproblem with another horizon. */
    public Planned withHorizon(int horizon, String otherNote) {
      return new Planned(candidate, optimal, otherNote, stats.withHorizon(horizon));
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
    Unplanned withHorizon(int horizon) {
      return new Unplanned(outcome, detail, escape, efforts, stats.withHorizon(horizon));
    }

    /** Double precision could not settle the problem, for the given reason. */
    public static Unplanned illConditioned(String reason, Stats stats) {
      return new Unplanned(
          Outcome.ILL_CONDITIONED,
          "No answer could be proved in double precision: "
              + reason
              + ". Try a larger sample period, another alpha, a smaller model, or an input that acts on the weakest mode.",
          new double[0],
          new double[0],
          stats);
    }
  }
}
