package io.handsoff.solver;

import static io.handsoff.solver.Cases.DOUBLING;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.analyze;
import static io.handsoff.solver.Cases.assertRefused;
import static io.handsoff.solver.Cases.continuous;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.mass;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.rule;
import static io.handsoff.solver.Cases.solve;
import static io.handsoff.solver.Cases.withInputs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.Target;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Timed transfers, targets on outputs, forcing and the time scale, on cases worked by hand. */
class GoalTest {
  /** Two tanks in a row. The second settles at half the level of the first. */
  private static final Problem TANKS =
      problem(continuous(rows(of(-0.1, 0), of(0.1, -0.2)), rows(of(1), of(0)), 1), 1.3);

  private static Problem moving(Target target) {
    return new Draft(mass(1.1)).target(target).problem();
  }

  @ParameterizedTest
  @EnumSource
  void aPositionAtAnySpeedTakesOnePush(EngineKind engine) {
    Solution solution =
        solve(
            moving(Draft.at(10, Draft.outputs(rows(of(1, 0)), 1.9))), of(0, 0), Options.of(engine));
    assertThat(optimal(solution).inputs().length).isEqualTo(1);
    assertThat(solution.plan().objective()).isCloseTo(0.2, within(1e-12));
    assertThat(solution.target()).containsExactly(of(1.9, 0.2), within(1e-12));
    assertThat(solution.alpha()).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource
  void aLongTransferOnASaddleKeepsItsPrecision(EngineKind engine) {
    // The growing mode is cancelled at the first step, and the decaying one is filled at the last.
    Problem saddle = problem(discrete(rows(of(2, 0), of(0, 0.5)), Matrices.identity(2)), 1);
    Plan plan =
        optimal(
            solve(
                new Draft(saddle).target(Draft.at(5000, 0, 0.7)).problem(),
                of(0.3, 9),
                Options.of(engine)));
    assertThat(plan.objective()).isCloseTo(1.3, within(1e-12));
    assertThat(plan.inputs()[0]).containsExactly(of(-0.6, 0), within(1e-12));
    assertThat(plan.inputs()[4999]).containsExactly(of(0, 0.7), within(1e-12));
  }

  @ParameterizedTest
  @EnumSource
  void tooLittleTimeGivesTheEarliestArrival(EngineKind engine) {
    for (int half : new int[] {2, 7, 300}) {
      Solution late =
          solve(moving(Draft.at(3, half * half - 0.01, 0)), of(0, 0), Options.of(engine));
      assertThat(late.outcome()).isEqualTo(Outcome.HORIZON_TOO_SHORT);
      assertThat(late.earliestArrival()).hasValue(2L * half);
    }
  }

  @Test
  void aTargetThatComesRoundIsMetOnItsFirstPass() {
    // A quarter turn a step carries (1, 0) to (0, 1) at steps 3, 7, 11, and the input is too weak
    // to help.
    Problem wheel =
        withInputs(
            problem(discrete(rows(of(0, 1), of(-1, 0)), Matrices.identity(2)), 1.1),
            NONE,
            of(0.01, 0.01),
            NONE);
    assertThat(
            solve(new Draft(wheel).target(Draft.at(4, 0, 1.01)).problem(), 1, 0).earliestArrival())
        .hasValue(7);
  }

  @Test
  void aTransferToWhereAGrowingModeCannotBeKeptIsInfeasible() {
    assertThat(solve(new Draft(DOUBLING).target(Draft.at(5, 0)).problem(), 1.2).outcome())
        .isEqualTo(Outcome.INFEASIBLE);
    assertThat(optimal(solve(new Draft(DOUBLING).target(Draft.at(5, 38.4)).problem(), 1.2)).fuel())
        .isLessThan(1e-12);
  }

  @Test
  void anOutputPicksItsEquilibrium() {
    Solution solution =
        solve(new Draft(TANKS).target(Draft.outputs(rows(of(0, 1)), 1)).problem(), 0, 0);
    optimal(solution);
    assertThat(solution.target()).containsExactly(of(2, 1), within(1e-9));
    assertThat(solution.trim()).containsExactly(of(0.2), within(1e-9));
  }

  @Test
  void ofTheEquilibriaWithAnOutputTheCheapestWithinTheConstraintsIsTaken() {
    // The sum of two levels is 3. The first is the cheaper to keep, and may be at most 1.
    Draft draft =
        new Draft(problem(discrete(rows(of(0.9, 0), of(0, 0.8)), Matrices.identity(2)), 1))
            .target(Draft.outputs(rows(of(1, 1)), 3));
    assertThat(solve(draft.problem(), 0, 0).target()).containsExactly(of(3, 0), within(1e-9));
    Solution limited = solve(draft.keep(Draft.between(-INF, of(1, 0), NONE, 1)).problem(), 0, 0);
    assertThat(limited.target()).containsExactly(of(1, 2), within(1e-9));
    assertThat(limited.trim()).containsExactly(of(0.1, 0.4), within(1e-9));
  }

  @Test
  void forcingIsBalancedByTheTrimAndMovesTheBounds() {
    Solution solution = solve(new Draft(mass(1.1)).forcing(-0.2, -0.4).problem(), 30, 0);
    assertThat(solution.trim()).containsExactly(of(0.4), within(1e-12));
    assertThat(optimal(solution).objective())
        .isCloseTo(
            optimal(solve(withInputs(mass(1.1), of(-1.4), of(0.6), NONE), 30, 0)).objective(),
            within(1e-9));
  }

  @Test
  void aConstantStateIsPointedToForcing() {
    Problem withGravityAsAState =
        problem(discrete(rows(of(1, 0.1), of(0, 1)), rows(of(1), of(0))), 1.1);
    assertThatThrownBy(() -> prepare(withGravityAsAState)).hasMessageContaining("forcing");
  }

  @Test
  void aTimeScaleGivesTheSameManoeuvreAtAnyRate() {
    double[] impulses =
        DoubleStream.of(1, 0.1)
            .map(
                period -> {
                  Problem slew =
                      new Draft(
                              problem(
                                  continuous(rows(of(0, 1), of(0, 0)), rows(of(0), of(1)), period),
                                  0))
                          .timeScale(40)
                          .problem();
                  assertThat(analyze(slew).alpha()).isCloseTo(Math.exp(period / 40), within(1e-15));
                  assertThat(analyze(slew).timeScale()).isCloseTo(40, within(1e-9));
                  return period * optimal(solve(slew, 10, 0)).fuel();
                })
            .toArray();
    assertThat(impulses[0]).isCloseTo(impulses[1], withinPercentage(3));
  }

  @Test
  void badTargetsAndPacesAreRefusedByTheirField() {
    Problem both =
        new Problem(
            TANKS.plant(),
            TANKS.alpha(),
            NONE,
            of(1),
            NONE,
            null,
            List.of(),
            NONE,
            OptionalDouble.of(5));
    assertRefused(() -> prepare(both), "problem.time_scale");
    for (double seconds : of(0, -1, Double.NaN)) {
      assertRefused(
          () -> prepare(new Draft(TANKS).timeScale(seconds).problem()), "problem.time_scale");
    }
    assertRefused(
        () -> prepare(new Draft(DOUBLING).timeScale(5).problem()),
        "problem.time_scale",
        "sample_period");
    assertRefused(() -> prepare(new Draft(TANKS).forcing(1).problem()), "problem.plant.forcing");
    assertRefused(
        () -> prepare(new Draft(TANKS).forcing(1, INF).problem()), "problem.plant.forcing[1]");
    assertRefused(
        () -> prepare(moving(Draft.outputs(rows(of(1)), 1))), "problem.target.output_matrix[0]");
    assertRefused(
        () -> prepare(moving(Draft.outputs(rows(of(1, 0)), 1, 2))), "problem.target.outputs");
    assertRefused(
        () -> prepare(moving(Draft.outputs(rows(of(0, 1)), 1))), "problem.target.outputs");
    assertRefused(
        () -> prepare(moving(Draft.outputs(rows(of(1, 0), of(2, 0)), 1, 3))),
        "problem.target.outputs");
    assertRefused(() -> solve(moving(Draft.at(0, 1, 0)), 0, 0), "problem.target.arrival_step");
    assertRefused(
        () -> solve(moving(Draft.at(100_001, 1, 0)), 0, 0), "problem.target.arrival_step");
    assertRefused(
        () -> solve(moving(Draft.at(9, 1, 0)), of(0, 0), rule(HorizonRule.ADAPTIVE, 0, NO_ROWS)),
        "options.horizon_rule");
  }
}
