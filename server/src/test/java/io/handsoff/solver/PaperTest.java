package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.SADDLE;
import static io.handsoff.solver.Cases.SADDLE_START;
import static io.handsoff.solver.Cases.SADDLE_T;
import static io.handsoff.solver.Cases.SPACECRAFT;
import static io.handsoff.solver.Cases.SPACECRAFT_START;
import static io.handsoff.solver.Cases.SPACECRAFT_T;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.rule;
import static io.handsoff.solver.Cases.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Analysis;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.ZeroInputTime;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The figures of Oishi, Iwata and Nagahara's two examples. */
class PaperTest {
  @ParameterizedTest
  @EnumSource
  void bothOptimalPlans(EngineKind engine) {
    Plan saddle = optimal(solve(SADDLE, SADDLE_START, Options.of(engine)));
    // The sum of the states, -0.3, needs 35 full steps and a share of one more.
    double share = (Math.exp(-0.35) - 0.7) / (Math.exp(-0.35) - Math.exp(-0.36));
    assertThat(saddle.objective()).isCloseTo(35 + share, within(1e-10));
    assertThat(saddle.inputs()).hasNumberOfRows(36);
    Plan spacecraft = optimal(solve(SPACECRAFT, SPACECRAFT_START, Options.of(engine)));
    assertThat(spacecraft.objective()).isCloseTo(37.5058958, within(1e-7));
    assertThat(spacecraft.inputs()).hasNumberOfRows(32);
  }

  @Test
  void theSaddleNeeds36StepsAndItsKIs37() {
    assertThat(solve(SADDLE, SADDLE_START, rule(HorizonRule.FIXED, 35, NO_ROWS)).outcome())
        .isEqualTo(Outcome.HORIZON_TOO_SHORT);
    optimal(solve(SADDLE, SADDLE_START, rule(HorizonRule.FIXED, 36, NO_ROWS)));
    ZeroInputTime time =
        prepare(SADDLE).analyze(rows(SADDLE_START), SADDLE_T, FREE).zeroInputTime();
    assertThat(List.of(time.k0(), time.k1())).containsExactly(37L, 0L);
    assertThat(
            solve(SADDLE, SADDLE_START, rule(HorizonRule.ZERO_INPUT_TIME, 0, SADDLE_T))
                .stats()
                .horizon())
        .isEqualTo(38);
  }

  @Test
  void aKBeyondTheLimitIsTooShort() {
    Solution solution =
        solve(SADDLE, SADDLE_START, rule(HorizonRule.ZERO_INPUT_TIME, 37, SADDLE_T));
    assertThat(solution.outcome()).isEqualTo(Outcome.HORIZON_TOO_SHORT);
    assertThat(solution.detail()).contains("K is 37");
  }

  @Test
  void theBaselineCosts111AndRestsFromStep5To91() {
    Plan plan = solve(SADDLE, SADDLE_START, rule(HorizonRule.FULL_STATE, 200, NO_ROWS)).plan();
    assertThat(plan.objective()).isCloseTo(111.2, within(0.05));
    assertThat(IntStream.range(0, 200).filter(k -> plan.inputs()[k][0] == 0).toArray())
        .isEqualTo(IntStream.rangeClosed(5, 91).toArray());
  }

  @Test
  void theSpacecraftsAdaptiveHorizonIs172() {
    Solution solution =
        solve(SPACECRAFT, SPACECRAFT_START, rule(HorizonRule.ADAPTIVE, 0, SPACECRAFT_T));
    optimal(solution);
    assertThat(solution.stats().horizon()).isEqualTo(172);
  }

  @Test
  void theSpacecraftContractsBy96HundredthsAndItsKIsAbout400() {
    Analysis analysis = prepare(SPACECRAFT).analyze(rows(SPACECRAFT_START), SPACECRAFT_T, FREE);
    assertThat(analysis.norm()).isEqualTo(1);
    assertThat(analysis.contraction()).isCloseTo(0.96, within(0.005));
    assertThat(analysis.zeroInputTime().k0()).isEqualTo((38 + 1) * 4);
    assertThat(analysis.zeroInputTime().steps()).isCloseTo(400, withinPercentage(2));
  }

  @Test
  void aShortFixedHorizonIsOnlyFeasible() {
    Solution solution = solve(SPACECRAFT, SPACECRAFT_START, rule(HorizonRule.FIXED, 25, NO_ROWS));
    assertThat(solution.outcome()).isEqualTo(Outcome.FEASIBLE);
    assertThat(solution.plan().objective()).isGreaterThan(37.6);
  }

  @Test
  void predictionsStayAccurateLongAfterThePlan() {
    double[][] states =
        prepare(SADDLE)
            .solve(
                SADDLE_START, Options.of(EngineKind.DUAL_SIMPLEX), new Extras(100_000, false), FREE)
            .plan()
            .states();
    // From step 36 on only the stable mode is left, and it decays by e in 100 steps.
    assertThat(states[3036][0]).isCloseTo(states[36][0] * Math.exp(-30), withinPercentage(1e-8));
    assertThat(Vectors.norm(states[99_999])).isLessThan(1e-300);
  }
}
