package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Plans of hundreds or thousands of steps, where the engines guess and sift. They are too long for
 * the plain programme, so weak duality judges them.
 */
class LongPlanTest {
  private int proved;
  private int longest;

  /** No plan costs less than this, whatever the costate is. */
  private static double lowerBound(Scenario scenario, double[] firstCostate) {
    ModalPlant modes = scenario.modes();
    Problem problem = scenario.problem();
    double[][] drive = Matrices.product(FREE, modes.inverse(), modes.b());
    double[][] backward = modes.backward();
    // The costate of the modes, times alpha^k.
    double[] costate =
        Vectors.scaled(modes.alpha(), modes.only(true, Matrices.times(firstCostate, modes.t())));
    double[] start =
        Matrices.times(
            modes.inverse(), Vectors.plus(scenario.state(), -1, problem.target().state()));
    double bound = Vectors.dot(costate, Matrices.times(modes.d(), start));
    for (double factor = 1;
        Vectors.norm(costate) * Matrices.frobenius(drive) > 1e-3 * factor;
        factor *= modes.alpha()) {
      double[] gains = Matrices.times(costate, drive);
      for (int i = 0; i < gains.length; i++) {
        double profit = Math.abs(gains[i]) - factor * problem.inputWeights()[i] * (1 + 1e-8);
        double room =
            (gains[i] > 0 ? problem.inputMin() : problem.inputMax())[i] - scenario.trim()[i];
        bound -= profit > 0 ? profit * Math.abs(room) : 0;
      }
      costate = Matrices.times(costate, backward);
    }
    return bound;
  }

  private void prove(Scenario scenario, EngineKind engine) {
    Solution solution =
        prepare(scenario.problem())
            .solve(scenario.state(), Options.of(engine), new Extras(5, true), FREE);
    if (solution.outcome() == Outcome.OPTIMAL && solution.plan().inputs().length > 0) {
      Audit.run(scenario, solution);
      assertThat(lowerBound(scenario, solution.plan().costates()[0]))
          .isCloseTo(solution.plan().objective(), withinPercentage(1e-4));
      proved++;
      longest = Math.max(longest, solution.plan().inputs().length);
    }
  }

  @ParameterizedTest
  @EnumSource
  void theCostateProvesEachPlan(EngineKind engine) {
    Trials.forSeeds(Trials.seeds(60), seed -> prove(Scenario.finelySampled(seed, false), engine));
    assertThat(proved).isGreaterThan(30);
    assertThat(longest).isGreaterThan(1000);
  }

  @Test
  void allEnginesKeepConstraintsAlongLongPlans() {
    Trials trials = new Trials();
    Trials.forSeeds(
        Trials.seeds(20), seed -> trials.onEveryEngine(Scenario.finelySampled(seed, true)));
    assertThat(trials.touching).isGreaterThan(5);
  }

  @Test
  void halfwayThroughALongLoopAStepCostsWhatAColdSolveDoes() {
    Trials.forSeeds(
        Trials.seeds(16),
        seed -> {
          Scenario scenario = Scenario.finelySampled(seed, false);
          EngineKind engine = EngineKind.values()[(int) seed % 2];
          Plan plan = Trials.attempt(scenario, engine).plan();
          if (plan != null) {
            Flight flight =
                new Flight(scenario.problem(), engine, scenario.state())
                    .losing(0.3)
                    .fly(plan.inputs().length / 2);
            for (double jolt : of(0, 1e-12, 1e-7, 1e-3)) {
              flight.losing(0).state()[0] += jolt;
              Solution cold = solve(scenario.problem(), flight.state(), Options.of(engine));
              Command command = flight.fly(1).last();
              if (cold.outcome() == Outcome.OPTIMAL) {
                assertThat(command.costToGo().orElseThrow())
                    .isCloseTo(cold.plan().objective(), within(1e-7 * (1 + plan.objective())));
                proved++;
              }
            }
          }
        });
    assertThat(proved).isGreaterThan(30);
  }
}
