package io.handsoff.solver;

import static io.handsoff.solver.Cases.DOUBLING;
import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.SADDLE;
import static io.handsoff.solver.Cases.SPACECRAFT;
import static io.handsoff.solver.Cases.SPACECRAFT_START;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.rule;
import static io.handsoff.solver.Cases.scalar;
import static io.handsoff.solver.Cases.solve;
import static io.handsoff.solver.Cases.withInputs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Answers that can be worked out by hand, on each engine. */
class ClosedFormTest {
  private static Solution run(EngineKind engine, Problem problem, double... state) {
    return solve(problem, state, Options.of(engine));
  }

  @ParameterizedTest
  @EnumSource
  void saturatesUntilOneInputFinishes(EngineKind engine) {
    // 0.8 -> 0.6 -> 0.2 -> 0
    Solution solution = run(engine, DOUBLING, 0.8);
    double[][] inputs = optimal(solution).inputs();
    assertThat(inputs).hasNumberOfRows(3);
    assertThat(of(inputs[0][0], inputs[1][0])).containsExactly(-1, -1);
    assertThat(inputs[2][0]).isCloseTo(-0.4, within(1e-14));
    boolean closed = engine != EngineKind.INTERIOR_POINT;
    assertThat(solution.stats().engine()).isEqualTo(closed ? null : engine);
    assertThat(solution.stats().methods())
        .containsExactly(closed ? "closed-form" : "interior-point");
  }

  @ParameterizedTest
  @EnumSource
  void aPlanMayEndExactlyAtABound(EngineKind engine) {
    assertThat(optimal(run(engine, DOUBLING, 0.75)).inputs()).isDeepEqualTo(rows(of(-1), of(-1)));
  }

  @ParameterizedTest
  @EnumSource
  void alphaWeighsTheObjectiveAndNotTheFuel(EngineKind engine) {
    Plan plan = optimal(run(engine, scalar(1, 1.1), 2.5));
    assertThat(plan.objective()).isCloseTo(1 + 1.1 + 0.5 * 1.21, within(1e-13));
    assertThat(plan.fuel()).isCloseTo(2.5, within(1e-13));
  }

  @ParameterizedTest
  @EnumSource
  void anUnboundedMassTakesTwoImpulses(EngineKind engine) {
    Problem mass =
        withInputs(
            problem(discrete(rows(of(1, 1), of(0, 1)), rows(of(0), of(1))), 1.02),
            NONE,
            of(INF),
            NONE);
    // Coasting k steps at speed 10 / k costs (1 + alpha^k) 10 / k.
    double least =
        IntStream.range(1, 500)
            .mapToDouble(k -> (1 + Math.pow(1.02, k)) * 10 / k)
            .min()
            .orElseThrow();
    Plan plan = optimal(run(engine, mass, 10, 0));
    assertThat(plan.objective()).isCloseTo(least, withinPercentage(1e-9));
    assertThat(Arrays.stream(plan.inputs()).filter(input -> input[0] != 0)).hasSize(2);
  }

  @ParameterizedTest
  @EnumSource
  void theCheaperOfTwinInputsIsUsedAndAStuckOneIsNot(EngineKind engine) {
    Problem twins =
        withInputs(
            problem(discrete(rows(of(2)), rows(of(1, 1, 1))), 1), NONE, of(1, 1, 0), of(3, 2, 1));
    assertThat(optimal(run(engine, twins, 0.25)).inputs()[0])
        .containsExactly(of(0, -0.5, 0), within(1e-15));
  }

  @ParameterizedTest
  @EnumSource
  void aStateInTheStableModesNeedsNoInput(EngineKind engine) {
    Solution solution = run(engine, SADDLE, 3, -3);
    assertThat(optimal(solution).inputs()).isEmpty();
    assertThat(solution.stats().engine()).isNull();
  }

  @ParameterizedTest
  @EnumSource
  void aStateOutOfReachComesWithItsDirection(EngineKind engine) {
    // The sum of the two states grows, and can be held below 1.
    Solution solution = run(engine, SADDLE, 3, -1.99);
    assertThat(solution.outcome()).isEqualTo(Outcome.INFEASIBLE);
    assertThat(solution.plan()).isNull();
    assertThat(solution.escapeDirection())
        .containsExactly(of(Math.sqrt(0.5), Math.sqrt(0.5)), within(1e-12));
    assertThat(solution.detail()).contains("1.01 times");
  }

  @ParameterizedTest
  @EnumSource
  void aOneWayInputSavesOneSide(EngineKind engine) {
    for (double max : of(1, INF)) {
      Problem push = withInputs(DOUBLING, of(0), of(max), NONE);
      assertThat(optimal(run(engine, push, -0.3)).objective()).isCloseTo(0.6, within(1e-14));
      assertThat(run(engine, push, 1e-9).outcome()).isEqualTo(Outcome.INFEASIBLE);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anIdleOneWayAxisDoesNotSpoilTheOthers(EngineKind engine) {
    double[][] turn = {{0.6, 0.8}, {-0.8, 0.6}};
    double[][] a =
        Matrices.product(FREE, turn, rows(of(2, 0), of(0, 1.5)), Matrices.transpose(turn));
    Problem axes = withInputs(problem(discrete(a, turn), 1), of(-1, 0), of(1, 1), NONE);
    for (double x = 0.01; x < 0.5; x += 0.0137) {
      assertThat(optimal(run(engine, axes, 0.6 * x, -0.8 * x)).objective())
          .isCloseTo(2 * x, within(1e-12));
    }
  }

  @ParameterizedTest
  @EnumSource
  void theVeryEdgeIsNeverCalledOptimal(EngineKind engine) {
    assertThat(run(engine, DOUBLING, 1).outcome()).isEqualTo(Outcome.HORIZON_TOO_SHORT);
  }

  @ParameterizedTest
  @EnumSource
  void hopelessStatesSayWhatToChange(EngineKind engine) {
    assertThat(run(engine, DOUBLING, Double.MAX_VALUE).outcome()).isEqualTo(Outcome.INFEASIBLE);
    Solution far = run(engine, scalar(1, 1.05), 20_000);
    assertThat(far.outcome()).isEqualTo(Outcome.HORIZON_TOO_SHORT);
    assertThat(far.detail()).contains("lower alpha");
    assertThat(optimal(run(engine, scalar(1, 1.001), 20_000)).inputs()).hasNumberOfRows(20_000);
  }

  @ParameterizedTest
  @EnumSource
  void aMassThatCanOnlyBePushedHasNoPlan(EngineKind engine) {
    Problem mass =
        withInputs(
            problem(discrete(rows(of(1, 0.1), of(0, 1)), rows(of(0.005), of(0.1))), 1.02),
            of(0),
            of(INF),
            NONE);
    Solution solution = run(engine, mass, 10, 0);
    assertThat(solution.outcome()).isEqualTo(Outcome.HORIZON_TOO_SHORT);
    assertThat(solution.detail()).contains("one way");
  }

  @ParameterizedTest
  @EnumSource
  void aLongFixedHorizonIsFineWhileItsLateInputsAreIdle(EngineKind engine) {
    Solution solution =
        solve(
            SPACECRAFT, SPACECRAFT_START, new Options(HorizonRule.FIXED, 100_000, engine, NO_ROWS));
    assertThat(optimal(solution).inputs()).hasNumberOfRows(32);
    assertThat(solution.stats().horizon()).isEqualTo(100_000);
  }

  @ParameterizedTest
  @EnumSource
  void theBaselineWorksWithASingularA(EngineKind engine) {
    // The input reaches the doubling state one step late, so the plan must end a step early.
    Problem delayed = problem(discrete(rows(of(2, 1), of(0, 0)), rows(of(0), of(1))), 1);
    Options twoSteps = new Options(HorizonRule.FULL_STATE, 2, engine, NO_ROWS);
    Solution solution = solve(delayed, of(0.2, 0), twoSteps);
    assertThat(solution.outcome()).isEqualTo(Outcome.FEASIBLE);
    assertThat(solution.plan().inputs()).hasDimensions(1, 1);
    assertThat(solution.plan().objective()).isCloseTo(0.8, within(1e-13));
    assertThat(solve(delayed, of(0.3, 0), twoSteps).outcome()).isEqualTo(Outcome.HORIZON_TOO_SHORT);
    assertThat(solve(delayed, of(0.6, 0), twoSteps).outcome()).isEqualTo(Outcome.INFEASIBLE);
  }

  @Test
  void theDefaultEngineHandsManyModesOverAndSaysSo() {
    Problem many =
        problem(discrete(Matrices.scaled(2, Matrices.identity(81)), Matrices.identity(81)), 1);
    Solution solution = run(EngineKind.COMMONS_MATH, many, Vectors.filled(81, 0.8));
    assertThat(optimal(solution).objective()).isCloseTo(81 * 2.4, within(1e-10));
    assertThat(solution.stats().engine()).isEqualTo(EngineKind.DUAL_SIMPLEX);
    assertThat(solution.stats().methods()).containsExactly("dual-simplex");
  }

  @Test
  void theBaselineCannotZeroAModeThatNoInputMoves() {
    Problem unmoved = problem(discrete(rows(of(2, 0), of(0, 0.9)), rows(of(1), of(0))), 1);
    Options options = rule(HorizonRule.FULL_STATE, 10, NO_ROWS);
    assertThat(solve(unmoved, of(0.1, 1), options).outcome()).isEqualTo(Outcome.HORIZON_TOO_SHORT);
    assertThat(solve(unmoved, of(0.1, 0), options).outcome()).isEqualTo(Outcome.FEASIBLE);
  }
}
