package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.prepare;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random plants under random constraints and change limits, over the infinite horizon. */
class ConstraintPropertiesTest {
  private final Trials trials = new Trials();

  @Test
  void thePlainProgrammeFindsNothingBetter() {
    Trials.forSeeds(Trials.seeds(24), seed -> trials.againstThePlainProgramme(Scenario.hold(seed)));
    assertThat(trials.confirmed).isGreaterThan(trials.runs * 3 / 4);
    assertThat(trials.outcomes)
        .containsKeys(Outcome.OPTIMAL, Outcome.CONSTRAINTS_BROKEN, Outcome.INFEASIBLE);
  }

  @Test
  void allEnginesGivePlansThatKeepWhatTheyClaim() {
    Trials.forSeeds(Trials.seeds(120), seed -> trials.onEveryEngine(Scenario.hold(1000 + seed)));
    assertThat(trials.declined).isLessThan(trials.runs / 30);
    assertThat(trials.declinedByTheInteriorPoint).isLessThan(trials.runs / 15);
    assertThat(trials.touching).isGreaterThan(trials.runs / 4);
    assertThat(trials.unaided).isGreaterThan(trials.touching / 2);
  }

  @Test
  void theVerdictFailsOnADearerPlanAndOnANeedlessDecline() {
    Scenario scenario =
        LongStream.range(0, 100)
            .mapToObj(Scenario::hold)
            .filter(
                each ->
                    each.solve(EngineKind.DUAL_SIMPLEX).outcome() == Outcome.OPTIMAL
                        && each.solve(EngineKind.DUAL_SIMPLEX).plan().objective() > 1)
            .findFirst()
            .orElseThrow();
    Solution right = scenario.solve(EngineKind.DUAL_SIMPLEX);
    Plan plan = right.plan();
    Plan dearer =
        new Plan(
            plan.inputs(),
            1.00001 * plan.objective(),
            plan.fuel(),
            plan.states(),
            plan.costates(),
            plan.contacts(),
            0,
            plan.lowerBound());
    assertThat(Verdict.confirms(scenario, right)).isTrue();
    for (Solution wrong :
        List.of(
            answer(Outcome.OPTIMAL, dearer, right), answer(Outcome.ILL_CONDITIONED, null, right))) {
      assertThatThrownBy(() -> Verdict.confirms(scenario, wrong))
          .isInstanceOf(AssertionError.class);
      assertThatThrownBy(() -> Verdict.requireSame(right, wrong))
          .isInstanceOf(AssertionError.class);
    }
  }

  private static Solution answer(Outcome outcome, Plan plan, Solution like) {
    return new Solution(
        outcome,
        "",
        like.alpha(),
        like.trim(),
        like.target(),
        plan,
        like.escapeDirection(),
        like.earliestArrival(),
        like.stats());
  }

  @Test
  void aTransferThatMustBreakAHardConstraintSaysSo() {
    for (long seed : new long[] {89, 92, 204, 218}) {
      trials.againstThePlainProgramme(Scenario.transfer(seed));
    }
    assertThat(trials.outcomes).containsOnlyKeys(Outcome.CONSTRAINTS_BROKEN);
  }

  @Test
  void aPlanThatAFixedHorizonCutsShortStillKeepsTheConstraintsForEver() {
    Trials.forSeeds(
        Trials.seeds(100),
        seed -> {
          Scenario scenario = Scenario.hold(seed);
          Options options =
              new Options(
                  HorizonRule.FIXED, 3 + seed % 8, EngineKind.values()[(int) seed % 2], NO_ROWS);
          Solution cut =
              prepare(scenario.problem())
                  .solve(scenario.state(), scenario.previous(), options, Extras.NONE, FREE);
          trials.outcomes.merge(cut.outcome(), 1, Integer::sum);
          if (cut.plan() != null) {
            Audit.run(scenario, cut);
            assertThat(cut.plan().inputs().length).isLessThanOrEqualTo((int) options.horizon());
          }
          if (cut.outcome() != Outcome.FEASIBLE && cut.outcome() != Outcome.HORIZON_TOO_SHORT) {
            Verdict.requireSame(Trials.attempt(scenario, EngineKind.DUAL_SIMPLEX), cut);
          }
        });
    assertThat(trials.outcomes)
        .containsKeys(Outcome.OPTIMAL, Outcome.FEASIBLE, Outcome.HORIZON_TOO_SHORT);
  }

  @Test
  void unitsAndRepeatedScaledOrIdleRowsChangeNothing() {
    Trials.forSeeds(Trials.seeds(60), seed -> trials.againstItsDisguise(Scenario.hold(seed), seed));
    assertThat(trials.confirmed).isGreaterThan(30);
  }

  @ParameterizedTest
  @ValueSource(longs = {110, 119, 205, 291})
  void anInputThatActsOneWayIsNotBlamedForWhatTheConstraintsDo(long seed) {
    Scenario scenario = Scenario.hold(seed);
    Problem free = scenario.draft().constraints(List.of()).problem();
    assertThat(
            Trials.attempt(
                    new Scenario(scenario.modes(), free, scenario.state(), scenario.previous()),
                    EngineKind.DUAL_SIMPLEX)
                .outcome())
        .isEqualTo(Outcome.OPTIMAL);
    assertThat(Trials.attempt(scenario, EngineKind.INTERIOR_POINT).detail())
        .doesNotContain("one way");
  }

  @ParameterizedTest
  @ValueSource(longs = {656, 694, 977, 1122})
  void aViolationThatFadesWithTheHorizonEndsInAnOptimalPlan(long seed) {
    Scenario scenario = Scenario.hold(seed);
    Solution solution = scenario.solve(EngineKind.DUAL_SIMPLEX);
    assertThat(solution.outcome()).isEqualTo(Outcome.OPTIMAL);
    Audit.run(scenario, solution);
  }

  @ParameterizedTest
  @ValueSource(longs = {1123, 1377, 1405})
  void noEngineUndercutsTheOptimumByPassingADearLimitWithinRounding(long seed) {
    Scenario scenario = Scenario.hold(seed);
    double bound = scenario.solve(EngineKind.DUAL_SIMPLEX).plan().lowerBound().orElseThrow();
    Plan other = scenario.solve(EngineKind.INTERIOR_POINT).plan();
    assertThat(other == null ? bound : other.objective()).isGreaterThan(bound * (1 - 1e-6));
  }
}
