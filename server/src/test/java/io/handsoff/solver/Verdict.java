package io.handsoff.solver;

import static io.handsoff.solver.Cases.INF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.PlainProgramme.Aim;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Solution;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Judges the answers to a scenario against the plain programme. */
final class Verdict {
  private static final int SHORTEST = 25;
  private static final int LONGEST = 60;

  private Verdict() {}

  /** Fails on a wrong answer. Returns whether the plain programme came to the very same one. */
  static boolean confirms(Scenario scenario, Solution solution) {
    Plan plan = solution.plan();
    int length = plan == null ? LONGEST : plan.inputs().length + 8;
    int steps =
        scenario.arrival() > 0 ? scenario.arrival() : Math.max(SHORTEST, Math.min(LONGEST, length));
    return switch (solution.outcome()) {
      case OPTIMAL ->
          isLeast(plan.objective(), PlainProgramme.least(Aim.COST, scenario, steps), 2e-6);
      case CONSTRAINTS_BROKEN ->
          isLeast(plan.violation(), PlainProgramme.least(Aim.VIOLATION, scenario, steps), 0.0102);
      case INFEASIBLE, HORIZON_TOO_SHORT ->
          hasNoPlan(free(scenario), steps) && isEarliest(scenario, solution);
      case ILL_CONDITIONED -> isRightlyDeclined(scenario, solution, steps);
      default -> false;
    };
  }

  /** A decline is needless where the plain programme has a plan that keeps the constraints. */
  private static boolean isRightlyDeclined(Scenario scenario, Solution solution, int steps) {
    // Over many steps the plain programme may itself be lost in rounding.
    for (int horizon : new int[] {steps, scenario.arrival() > 0 ? steps : SHORTEST}) {
      double cost = PlainProgramme.least(Aim.COST, scenario, horizon);
      assertThat(Double.isFinite(cost))
          .as("declined, and a plan costs %s: %s", cost, solution.detail())
          .isFalse();
    }
    return false;
  }

  /** The audit has shown that the value is reached, so only a smaller one refutes it. */
  private static boolean isLeast(double value, double plain, double share) {
    assertThat(plain < value * (1 - share) - 1e-7)
        .as("%s is claimed least, and the plain programme has %s", value, plain)
        .isFalse();
    return plain <= value * (1 + share) + 1e-7;
  }

  private static Scenario free(Scenario scenario) {
    return scenario.with(scenario.draft().constraints(List.of()));
  }

  private static boolean hasNoPlan(Scenario scenario, int steps) {
    double cost =
        PlainProgramme.least(
            Aim.COST, scenario.arrival() == 0 ? scenario : scenario.arrivingAt(steps), steps);
    assertThat(Double.isFinite(cost)).as("a plan of %d steps costs %s", steps, cost).isFalse();
    return cost == INF;
  }

  private static boolean isEarliest(Scenario scenario, Solution solution) {
    if (scenario.arrival() == 0) {
      return true;
    }
    if (solution.outcome() == Outcome.INFEASIBLE) {
      return hasNoPlan(free(scenario), scenario.arrival() + 7);
    }
    long earliest = solution.earliestArrival().orElse(0);
    if (earliest == 0 || earliest > LONGEST) {
      return true;
    }
    assertThat(earliest).isGreaterThan(scenario.arrival());
    Solution then = scenario.arrivingAt(earliest).solve(EngineKind.DUAL_SIMPLEX);
    assertThat(then.outcome())
        .as("at the earliest arrival")
        .isNotIn(Outcome.HORIZON_TOO_SHORT, Outcome.INFEASIBLE);
    // An arrival that keeps the hard constraints is preferred to an earlier one that does not.
    Scenario earlier = then.outcome() == Outcome.OPTIMAL ? scenario : free(scenario);
    boolean first = then.plan() != null;
    for (int steps = scenario.arrival() + 1;
        first && steps < earliest;
        steps += 1 + (earliest - steps) / 4) {
      first = hasNoPlan(earlier, steps);
    }
    return first;
  }

  /** Two answers to the same problem. One may be declined only if the other is not optimal. */
  static void requireSame(Solution one, Solution other) {
    Set<Outcome> outcomes = EnumSet.of(one.outcome(), other.outcome());
    if (outcomes.contains(Outcome.ILL_CONDITIONED) && !outcomes.contains(Outcome.OPTIMAL)) {
      return;
    }
    assertThat(other.outcome())
        .as("%s against %s", other.detail(), one.detail())
        .isEqualTo(one.outcome());
    if (one.outcome() == Outcome.OPTIMAL) {
      assertThat(other.plan().objective())
          .as("the other objective")
          .isCloseTo(one.plan().objective(), within(1e-6 * (1 + one.plan().objective())));
    }
  }
}
