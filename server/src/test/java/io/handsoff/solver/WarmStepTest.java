package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.SPACECRAFT;
import static io.handsoff.solver.Cases.SPACECRAFT_START;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.stage.Sketch;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What is left of an earlier plan is called optimal only once it has been proved so again. */
class WarmStepTest {
  private static Command second(Problem problem, Options options, double[] first, double[] then) {
    Controller controller = prepare(problem).open(options, new LoopSettings(NONE, 0), FREE);
    controller.step(new Measurement(0, first, NO_ROWS), FREE);
    return controller.step(new Measurement(1, then, NO_ROWS), FREE);
  }

  @ParameterizedTest
  @EnumSource
  void theRestOfAPlanThatTheHorizonCutShortIsNotOptimal(EngineKind engine) {
    Options cutShort = new Options(HorizonRule.FIXED, 25, engine, NO_ROWS);
    double[] next =
        prepare(SPACECRAFT)
            .solve(SPACECRAFT_START, cutShort, new Extras(2, false), FREE)
            .plan()
            .states()[1];
    Command command = second(SPACECRAFT, cutShort, SPACECRAFT_START, next);
    assertThat(command.outcome()).isEqualTo(Outcome.FEASIBLE);
    assertThat(command.costToGo().orElseThrow())
        .isCloseTo(solve(SPACECRAFT, next, cutShort).plan().objective(), within(1e-9))
        .isGreaterThan(1.01 * optimal(solve(SPACECRAFT, next)).objective());
  }

  @Test
  void aWarmStepCostsWhatAColdSolveDoesAfterAJoltOfAnySize() {
    int[] warm = {0};
    Trials.forSeeds(
        Trials.seeds(150),
        seed -> {
          Scenario scenario = Scenario.hold(seed);
          Problem free = scenario.draft().constraints(List.of()).change().problem();
          Problem problem =
              seed % 3 == 0 ? new Draft(free).target(Draft.at(12, free.target())).problem() : free;
          Options options = Options.of(EngineKind.values()[(int) seed % 2]);
          Plan plan =
              prepare(free).solve(scenario.state(), options, new Extras(2, false), FREE).plan();
          Random random = new Random(seed);
          for (int digits = 0; plan != null && digits < 8; digits++) {
            double[] next =
                Vectors.plus(
                    plan.states()[1],
                    Math.pow(10, -digits),
                    random.doubles(scenario.state().length, -1, 1).toArray());
            Solution cold =
                solve(
                    problem == free
                        ? free
                        : new Draft(free).target(Draft.at(11, free.target())).problem(),
                    next,
                    options);
            if (cold.outcome() == Outcome.OPTIMAL) {
              Command command = second(problem, options, scenario.state(), next);
              assertThat(command.outcome()).isEqualTo(Outcome.OPTIMAL);
              assertThat(command.costToGo().orElseThrow())
                  .isCloseTo(
                      cold.plan().objective(), within(1e-7 * (cold.plan().objective() + 1e-2)));
              warm[0] += command.warm() ? 1 : 0;
            }
          }
        });
    assertThat(warm[0]).isGreaterThan(100);
  }

  @Test
  void aTailTooSlowToSettleIsNotCalledOptimal() {
    // A quarter turn a step: the costate is as long as the diagonal, and no price is above its
    // side.
    Problem wheel = problem(discrete(rows(of(0, 1), of(-1, 0)), rows(of(0), of(1))), 1 + 1.2e-8);
    Solution cold = solve(wheel, of(1.5, 1.5), Options.of(EngineKind.DUAL_SIMPLEX));
    assertThat(cold.outcome()).as(cold.detail()).isEqualTo(Outcome.FEASIBLE);
    assertThat(cold.detail()).contains("raise alpha");
    assertThat(
            second(wheel, Options.of(EngineKind.DUAL_SIMPLEX), of(1.5, 1.5), of(1.5, -0.5))
                .outcome())
        .isEqualTo(Outcome.FEASIBLE);
  }

  @Test
  void aPlanThatRidesAWallToItsApexBringsAllItsRowsAlong() {

    Sketch corridor =
        Sketch.orbit(10)
            .alpha(1.008)
            .max(0.02, 0.02)
            .keep(Sketch.onState(Steps.ALL, -Sketch.INF, 0, 1, 0.2, 0, 0))
            .keep(Sketch.onState(Steps.ALL, -Sketch.INF, 0, -1, 0.2, 0, 0));
    PreparedProblem prepared = corridor.prepared();
    Options options = Options.of(EngineKind.DUAL_SIMPLEX);
    Controller controller = prepared.open(options, new LoopSettings(NONE, 0), FREE);
    Random random = new Random(1);
    double[] state = of(20, -250, 0.1, 0);
    int[] pivots = new int[2];
    for (int k = 0; k < 30; k++) {
      Solution cold = prepared.solve(state, options, new Extras(2, false), FREE);
      Command command = controller.step(new Measurement(k, state, NO_ROWS), FREE);
      assertThat(cold.stats().activeRows()).isGreaterThan(30);
      assertThat(command.costToGo().orElseThrow()).isCloseTo(cold.plan().objective(), within(1e-7));
      pivots[0] += k == 0 ? 0 : command.stats().iterations();
      pivots[1] += cold.stats().iterations();
      state = Vectors.plus(cold.plan().states()[1], 1e-3, random.doubles(4, -1, 1).toArray());
    }
    assertThat(pivots[0]).isPositive().isLessThan(pivots[1] / 10);
  }
}
