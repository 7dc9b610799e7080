package io.handsoff.solver;

import static io.handsoff.solver.Cases.DOUBLING;
import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.assertRefused;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.solve;
import static io.handsoff.solver.Loops.QUICK;
import static io.handsoff.solver.Loops.cart;
import static io.handsoff.solver.Loops.sensing;
import static io.handsoff.solver.Loops.steps;
import static io.handsoff.solver.Loops.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.Estimate;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Phase;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Sensors;
import io.handsoff.solver.problem.Steps;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Streams that follow the clock: phases, waypoints, long transfers, revisions and long gaps. */
class ClockStreamTest {
  private static final int[] ALL = {};

  /** Counts its operations, and stops at some number of them. */
  private static final class Meter implements Budget {
    private final long most;
    long spent;

    Meter(long most) {
      this.most = most;
    }

    @Override
    public void spend(long operations) {
      spent += operations;
      if (spent > most) {
        throw new IllegalStateException("stopped");
      }
    }

    @Override
    public void reserve(long bytes) {
      spend(bytes / 8);
    }
  }

  private static Measurement reading(long step, double... outputs) {
    return new Measurement(step, NONE, NO_ROWS, NO_ROWS, outputs, ALL);
  }

  /** The thruster rests for four steps in ten, and is half as strong for two more. */
  private static Problem eclipsed() {
    Phase dark =
        new Phase(
            new Steps(0, OptionalLong.of(3), true), NO_ROWS, NO_ROWS, NONE, NONE, of(0), NONE);
    Phase dusk =
        new Phase(
            new Steps(8, OptionalLong.of(9), true),
            NO_ROWS,
            rows(of(0), of(0.5)),
            NONE,
            NONE,
            NONE,
            NONE);
    return with(cart(1, 10).problem(), List.of(dark, dusk), 10);
  }

  @Test
  void sensorsALoadPulsesAndDelayFollowAPlantThatVaries() {
    LoopSettings plain = sensing(0.01, 1e-4, of(1e-5), 20, 0);
    LoopSettings settings =
        new LoopSettings(NONE, 4, plain.sensors(), plain.estimate(), false, of(0.02));
    Flight flight =
        new Flight(eclipsed(), QUICK, settings, 20, 0)
            .delayed(2)
            .losing(0.2)
            .loaded(0.005)
            .fly(400);
    assertThat(flight.commands).allMatch(command -> command.outcome() == Outcome.OPTIMAL);
    assertThat(IntStream.range(0, 400).filter(k -> k % 10 < 4))
        .allMatch(k -> flight.input(k)[0] == 0);
    assertThat(flight.last().estimate().load()[0]).isCloseTo(0.005, within(3e-4));
    assertThat(flight.states.subList(100, 400)).allMatch(x -> Math.abs(x[0]) < 1);
  }

  @Test
  void anotherStreamTakesOverInMidPeriod() {
    LoopSettings settings = sensing(0.01, 1e-4, NONE, 20, 0);
    Flight first = new Flight(eclipsed(), QUICK, settings, 20, 0).fly(9);
    Command last = first.last();
    Controller second =
        prepare(eclipsed())
            .open(
                Options.of(QUICK),
                new LoopSettings(NONE, 0, settings.sensors(), last.estimate(), false, NONE),
                FREE);
    Measurement next =
        new Measurement(10, NONE, NO_ROWS, rows(of(0.7), of(-0.2)), of(first.state()[0]), ALL);
    assertThat(second.step(next, FREE).estimate().state())
        .containsExactly(first.controller.step(next, FREE).estimate().state(), within(1e-10));
  }

  @Test
  void noiseNearAWaypointBuysNoMillimetres() {
    Problem via =
        cart(0.05, 5)
            .keep(with(Draft.between(2, of(1, 0), NONE, 2), steps(100, 100), 0, 0))
            .keep(with(Draft.between(0.4, of(0, 1), NONE, 0.4), steps(100, 100), 0, 0))
            .target(Draft.at(200, 4, 0))
            .problem();
    double least = optimal(solve(via, 0, 0.4)).fuel();
    for (int seed = 0; seed < 8; seed++) {
      Flight flight =
          new Flight(via, QUICK, sensing(0.005, 0.02, NONE, 0, 0.4), 0, 0.4).loaded(0.005);
      flight.random.setSeed(seed);
      flight.fly(120);
      assertThat(flight.commands).allMatch(command -> command.outcome() == Outcome.OPTIMAL);
      assertThat(flight.states.get(100)[0]).isCloseTo(2, within(0.04));
      assertThat(flight.fuel(80)).as("seed %d", seed).isLessThan(0.25 * least);
    }
  }

  @Test
  void anUndisturbedStepOfATransferCostsTheSameHoweverManyAreToGo() {
    long[] spent = new long[2];
    for (int i = 0; i < 2; i++) {
      Flight flight =
          new Flight(
                  cart(1, 5).target(Draft.at(i == 0 ? 100 : 50_000, 10, 0)).problem(), QUICK, 0, 0)
              .fly(2);
      Meter meter = new Meter(Long.MAX_VALUE);
      assertThat(flight.within(meter).fly(50).last().outcome()).isEqualTo(Outcome.OPTIMAL);
      spent[i] = meter.spent;
    }
    assertThat(spent[1]).isPositive().isEqualTo(spent[0]);
  }

  @Test
  void aRevisionKeepsTheEstimateAndHoldsFromTheNextMeasurement() {
    LoopSettings settings = sensing(0.01, 1e-4, NONE, 3, 0);
    Flight revised = new Flight(cart(1, 10).problem(), QUICK, settings, 3, 0).fly(5);
    Flight same = new Flight(cart(1, 10).problem(), QUICK, settings, 3, 0).fly(5);
    assertRefused(
        () -> prepare(DOUBLING).takeOver(revised.controller, FREE), "problem.plant", "states");
    assertRefused(
        () -> prepare(cart(2, 10).problem()).takeOver(revised.controller, FREE),
        "problem.plant.sample_period");

    prepare(cart(1, 10).forcing(0, 0.25).problem()).takeOver(revised.controller, FREE);
    assertThat(revised.controller.trim()).containsExactly(of(-0.25), within(1e-12));
    assertThat(revised.fly(1).last().estimate())
        .usingRecursiveComparison()
        .isEqualTo(same.fly(1).last().estimate());
    assertThat(revised.loaded(0.25).fly(1).fly(60).last().input())
        .containsExactly(of(-0.25), within(0.02));
  }

  @Test
  void filteringThatABudgetStopsIsNeverLost() {
    LoopSettings settings = sensing(0.01, 1e-6, NONE, 0, 0);
    Controller calm = new Flight(cart(1, 10).problem(), QUICK, settings, 0, 0).fly(3).controller;
    Controller hurried = new Flight(cart(1, 10).problem(), QUICK, settings, 0, 0).fly(3).controller;
    Command command = null;
    long step = 20_000;
    for (; command == null; step++) {
      assertThat(step).isLessThan(20_100);
      try {
        command = hurried.step(reading(step, 0.1), new Meter(1_000_000));
      } catch (IllegalStateException stopped) {
        Command late = hurried.outOfTime(reading(step, 0.1), FREE);
        assertThat(late.outcome()).isEqualTo(Outcome.OUT_OF_TIME);
        assertThat(late.input()).containsExactly(0);
      }
    }
    assertThat(step).isGreaterThan(20_003);
    Command unhurried = null;
    for (long k = 20_000; k < step; k++) {
      double[][] applied = rows(of(0));
      unhurried = calm.step(new Measurement(k, NONE, NO_ROWS, applied, of(0.1), ALL), FREE);
    }
    assertThat(command.estimate()).usingRecursiveComparison().isEqualTo(unhurried.estimate());
    assertThat(hurried.bytes()).isLessThan(2 * calm.bytes());
  }

  @Test
  void theActuatorErrorOfAGroupGoesByItsSize() {
    Problem pair =
        with(
            problem(discrete(Matrices.identity(2), Matrices.identity(2)), 1.1),
            List.of(),
            0,
            new int[] {0, 1});
    Sensors sensors = new Sensors(Matrices.identity(2), of(1, 1), NONE, of(0.1, 0.1), NONE, NONE);
    Estimate sure = new Estimate(OptionalLong.of(0), of(0, 0), NONE, Matrices.zeros(2, 2));
    Command command =
        prepare(pair)
            .open(Options.of(QUICK), new LoopSettings(NONE, 0, sensors, sure, false, NONE), FREE)
            .step(
                new Measurement(1, NONE, NO_ROWS, rows(of(0.5, 0)), of(0, 0), new int[] {0, 1}),
                FREE);
    assertThat(command.estimate().covariance()[1]).containsExactly(of(0, 0.0025), within(1e-15));
  }
}
