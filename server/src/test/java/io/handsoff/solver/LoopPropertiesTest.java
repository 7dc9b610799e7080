package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.NONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Estimate;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Sensors;
import io.handsoff.solver.problem.Solution;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/** Random plants in closed loops that ride their limits, with delay, gaps and noise. */
class LoopPropertiesTest {
  private static final int STEPS = 30;
  private static final double NOISE = 1e-3;

  private int flown;
  private int onALimit;
  private int warm;
  private int compared;

  /** Flies those scenarios, holds and transfers in turn, that start with an optimal plan. */
  private void forScenarios(int count, BiConsumer<Scenario, EngineKind> flight) {
    Trials.forSeeds(
        Trials.seeds(count),
        seed -> {
          Scenario scenario = seed % 3 == 0 ? Scenario.transfer(seed) : Scenario.hold(seed);
          EngineKind engine = EngineKind.values()[(int) seed % 2];
          Solution first = Trials.attempt(scenario, engine);
          if (first.outcome() == Outcome.OPTIMAL && first.stats().activeRows() < 25) {
            flight.accept(scenario, engine);
            flown++;
          }
        });
    assertThat(flown).isGreaterThan(count / 3);
  }

  private static Flight flight(Scenario scenario, EngineKind engine, LoopSettings settings) {
    return new Flight(scenario.problem(), engine, settings, scenario.state())
        .after(scenario.previous())
        .losing(0.2);
  }

  private static int steps(Scenario scenario) {
    return scenario.arrival() > 0 ? scenario.arrival() : STEPS;
  }

  private static double worstExcess(Scenario scenario, Flight flight) {
    double worst = 0;
    for (Constraint row : scenario.problem().constraints()) {
      for (int k = 0; k < flight.step() && row.penalty().isEmpty(); k++) {
        worst =
            Math.max(
                worst,
                scenario.applies(row, k)
                    ? Audit.excess(row, flight.states.get(k), flight.input(k))
                    : 0);
      }
    }
    return worst;
  }

  @Test
  void aNominalLoopStaysOptimalAndWarmAndItsCostOnlyFalls() {
    forScenarios(
        60,
        (scenario, engine) -> {
          Flight flight = flight(scenario, engine, new LoopSettings(NONE, 4)).fly(steps(scenario));
          Command before = flight.commands.get(0);
          for (Command command : flight.commands.subList(1, flight.commands.size())) {
            assertThat(command.outcome())
                .as("step %d: %s", command.step(), command.detail())
                .isEqualTo(Outcome.OPTIMAL);
            double most =
                before.costToGo().orElseThrow()
                    / Math.pow(scenario.alpha(), command.step() - before.step());
            assertThat(command.costToGo().orElseThrow())
                .isLessThanOrEqualTo(most * (1 + 1e-6) + 1e-7);
            onALimit += command.stats().activeRows() > 0 ? 1 : 0;
            warm += command.stats().activeRows() > 0 && command.warm() ? 1 : 0;
            before = command;
          }
          assertThat(worstExcess(scenario, flight)).isLessThan(1e-7);
        });
    assertThat(warm).isGreaterThan(50).isGreaterThan(onALimit * 8 / 10);
  }

  @Test
  void aDisturbedAndDelayedStepCostsWhatAColdSolveDoes() {
    forScenarios(
        45,
        (scenario, engine) -> {
          int delay = scenario.arrival() > 0 ? 0 : flown % 3;
          Flight flight =
              flight(scenario, engine, new LoopSettings(NONE, 4)).delayed(delay).kicked(10 * NOISE);
          for (int k = 0; k < Math.min(10, steps(scenario)); k++) {
            Problem left =
                (scenario.arrival() > 0 ? scenario.arrivingAt(scenario.arrival() - k) : scenario)
                    .problem();
            Scenario now =
                new Scenario(
                    scenario.modes(), left, flight.predicted(), flight.input(k + delay - 1));
            Command command = flight.fly(1).last();
            if (command.step() == k + delay && k % 3 > 0) {
              requireSame(command, Trials.attempt(now, EngineKind.DUAL_SIMPLEX));
            }
          }
        });
    assertThat(compared).isGreaterThan(50);
  }

  @Test
  void aRetargetInMidFlightCostsWhatAColdSolveDoes() {
    forScenarios(
        45,
        (scenario, engine) -> {
          Flight flight = flight(scenario, engine, new LoopSettings(NONE, 4)).losing(0).fly(1);
          for (int left : new int[] {15, 9, 25}) {
            flight.controller.retarget(
                scenario.arrivingAt(flight.step() + left).problem().target(), FREE);
            for (int k = 0; k < 2; k++) {
              Scenario now =
                  new Scenario(
                      scenario.modes(),
                      scenario.arrivingAt(left - k).problem(),
                      flight.state(),
                      flight.input(flight.step() - 1));
              requireSame(flight.fly(1).last(), Trials.attempt(now, EngineKind.DUAL_SIMPLEX));
            }
          }
        });
    assertThat(compared).isGreaterThan(50);
  }

  private void requireSame(Command command, Solution cold) {
    if (cold.plan() != null
        && (cold.outcome() == Outcome.OPTIMAL ? cold.plan().objective() : cold.plan().violation())
            < 1e-9) {
      // The loop judges rounding by the motion that led here, which a cold solve cannot know.
      return;
    }
    if (command.outcome() != Outcome.ILL_CONDITIONED && cold.outcome() != Outcome.ILL_CONDITIONED) {
      assertThat(command.outcome()).as(command.detail()).isEqualTo(cold.outcome());
    }
    if (command.outcome() == Outcome.OPTIMAL && cold.plan() != null) {
      double cost = cold.plan().objective();
      assertThat(command.costToGo().orElseThrow()).isCloseTo(cost, within(1e-6 * (1 + cost)));
      compared++;
    }
  }

  @Test
  void sensorsAndLeastInputsKeepTheLimitsUpToTheirNoise() {
    forScenarios(
        45,
        (scenario, engine) -> {
          int n = scenario.state().length;
          Problem problem = scenario.problem();
          double[] least = new double[scenario.trim().length];
          Arrays.setAll(
              least,
              i ->
                  Math.min(
                      0.01,
                      Math.min(Math.abs(problem.inputMin()[i]), Math.abs(problem.inputMax()[i]))));
          double[] noise = Vectors.filled(n, NOISE);
          Sensors sensors = new Sensors(Matrices.identity(n), noise, NONE, NONE, noise, NONE);
          Estimate guess =
              new Estimate(
                  OptionalLong.empty(),
                  scenario.state(),
                  NONE,
                  Matrices.scaled(NOISE * NOISE, Matrices.identity(n)));
          Flight flight =
              flight(scenario, engine, new LoopSettings(NONE, 4, sensors, guess, false, least))
                  .kicked(NOISE)
                  .fly(steps(scenario));
          assertThat(flight.last().estimate().state())
              .containsExactly(flight.states.get((int) flight.last().step()), within(5 * NOISE));
          if (flight.commands.stream().allMatch(command -> command.outcome() == Outcome.OPTIMAL)) {
            assertThat(worstExcess(scenario, flight)).isLessThan(50 * NOISE);
            compared++;
          }
        });
    assertThat(compared).isGreaterThan(flown / 2);
  }
}
