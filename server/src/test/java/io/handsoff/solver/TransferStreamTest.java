package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.assertRefused;
import static io.handsoff.solver.Cases.continuous;
import static io.handsoff.solver.Cases.mass;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Timed transfers in a closed loop. */
class TransferStreamTest {
  /** Ten ahead and at rest after 21 steps: a push of 0.5 at each end. */
  private static final Problem MOVE = new Draft(mass(1.1)).target(Draft.at(21, 10, 0)).problem();

  @ParameterizedTest
  @EnumSource
  void theHorizonShrinksWithWarmStepsAndThenTheTargetIsHeld(EngineKind engine) {
    Flight flight = new Flight(MOVE, engine, 0, 0).fly(30);
    for (int k = 0; k < 30; k++) {
      Command command = flight.commands.get(k);
      assertThat(command.outcome()).isEqualTo(Outcome.OPTIMAL);
      assertThat(command.warm()).as("step %d is warm", k).isEqualTo(k > 0);
      assertThat(command.input()[0])
          .isCloseTo(k == 0 ? 0.5 : k == 20 ? -0.5 : 0, within(k % 20 == 0 ? 1e-12 : 0));
      assertThat(command.costToGo().orElseThrow())
          .isCloseTo(k == 0 ? 1 : k <= 20 ? 0.5 : 0, within(1e-12));
    }
    assertThat(flight.commands.get(18).lookahead()[1]).containsExactly(of(-0.5), within(1e-12));

    flight.state()[0] += 1;
    flight.fly(1);
    assertThat(flight.last().costToGo().orElseThrow())
        .as("a hold counts with alpha")
        .isCloseTo(optimal(solve(mass(1.1), 1, 0)).objective(), within(1e-9));
  }

  @ParameterizedTest
  @EnumSource
  void waypointsAreMetOnTimeDespiteDelayAndGaps(EngineKind engine) {
    Flight flight =
        new Flight(new Draft(MOVE).target(Draft.at(10, 4, 0.5)).problem(), engine, 0, 0)
            .delayed(2)
            .fly(8);
    flight.controller.retarget(Draft.at(25, Draft.outputs(rows(of(1, 0)), -3)), FREE);
    flight.fly(1).losing(0.4).fly(14).losing(0);
    flight.controller.retarget(Draft.at(40, 0, 0), FREE);
    flight.fly(22);
    assertThat(flight.states.get(10)).containsExactly(of(4, 0.5), within(1e-9));
    assertThat(flight.states.get(25)[0]).isCloseTo(-3, within(1e-9));
    assertThat(flight.states.get(40)).containsExactly(of(0, 0), within(1e-9));
    assertThat(flight.firings(40)).isZero();
    assertThat(flight.commands).allMatch(command -> command.outcome() == Outcome.OPTIMAL);
  }

  @ParameterizedTest
  @EnumSource
  void aWaypointThatCannotBeMetExactlyStillGetsItsLastBurn(EngineKind engine) {
    // Passing 10 at a speed of 1.2 takes a push at each end.
    Flight flight =
        new Flight(new Draft(MOVE).target(Draft.at(21, 10, 1.2)).problem(), engine, 0, 0).fly(20);
    flight.state()[0] += 1e-3;
    flight.fly(1);
    assertThat(flight.last().outcome()).isEqualTo(Outcome.HORIZON_TOO_SHORT);
    assertThat(flight.last().detail()).contains("last plan");
    assertThat(flight.state()).containsExactly(of(10.001, 1.2), within(1e-9));
  }

  @ParameterizedTest
  @EnumSource
  void aBurnThatEndsOnItsChangeLimitIsNotLateByARounding(EngineKind engine) {
    Scenario scenario = Scenario.transfer(390);
    Flight flight = new Flight(scenario.problem(), engine, scenario.state()).fly(20);
    assertThat(flight.commands).allMatch(command -> command.outcome() == Outcome.OPTIMAL);
  }

  @Test
  void aTargetThatCannotBeHeldEndsTheLoopUntilARetarget() {
    Flight flight =
        new Flight(
                new Draft(MOVE).target(Draft.at(5, 2, 1)).problem(), EngineKind.COMMONS_MATH, 0, 0)
            .fly(5);
    assertRefused(() -> flight.fly(1), "step", "retarget");
    flight.controller.retarget(new Target(of(4, 0), NONE), FREE);
    assertThat(flight.fly(40).state()).containsExactly(of(4, 0), within(1e-9));
  }

  @ParameterizedTest
  @EnumSource
  void aLateTransferFliesTheEarliestArrival(EngineKind engine) {
    // At full thrust, 2 n steps cover n squared.
    Flight flight =
        new Flight(new Draft(MOVE).target(Draft.at(6, 24.5, 0)).problem(), engine, 0, 0).fly(6);
    assertThat(flight.commands)
        .allSatisfy(command -> assertThat(command.outcome()).isEqualTo(Outcome.HORIZON_TOO_SHORT));
    assertThat(flight.commands.get(0).detail()).contains("earliest takes 10");
    assertThat(
            solve(new Draft(MOVE).target(Draft.at(4, 24.5, 0)).problem(), flight.state()).outcome())
        .isEqualTo(Outcome.OPTIMAL);
    assertThat(flight.fly(60).state()).containsExactly(of(24.5, 0), within(1e-9));
  }

  @ParameterizedTest
  @EnumSource
  void aMillimetreOffAtTheEndNeverGetsFullThrust(EngineKind engine) {
    Flight flight = new Flight(MOVE, engine, 0, 0).kicked(1e-3).fly(21);
    assertThat(flight.last().outcome()).isEqualTo(Outcome.HORIZON_TOO_SHORT);
    assertThat(flight.fuel(0)).isLessThan(1.1);
    assertThat(flight.state()).containsExactly(of(10, 0), within(0.02));
  }

  @Test
  void anotherStreamTakesOverWithTheSameArrival() {
    Flight first = new Flight(MOVE, EngineKind.COMMONS_MATH, 0, 0).fly(12);
    Controller second =
        prepare(MOVE).open(Options.of(EngineKind.DUAL_SIMPLEX), new LoopSettings(NONE, 9), FREE);
    Command command = second.step(new Measurement(12, first.state(), NO_ROWS), FREE);
    assertThat(command.lookahead()[7]).containsExactly(of(-0.5), within(1e-12));
    assertThat(command.costToGo().orElseThrow()).isCloseTo(0.5, within(1e-12));
  }

  @Test
  void anArrivalCountsAgainstTheHorizonFromTheCurrentStep() {
    long far = 1L << 63;
    Problem problem = new Draft(MOVE).target(Draft.at(far + 21, 10, 0)).problem();
    Controller controller =
        prepare(problem).open(Options.of(EngineKind.DUAL_SIMPLEX), new LoopSettings(NONE, 0), FREE);
    assertRefused(() -> controller.step(new Measurement(0, of(0, 0), NO_ROWS), FREE), "step");
    assertThat(controller.step(new Measurement(far, of(0, 0), NO_ROWS), FREE).input())
        .containsExactly(of(0.5), within(1e-12));
    assertRefused(
        () -> controller.retarget(Draft.at(far + 1_000_000, 0, 0), FREE), "target.arrival_step");
  }

  @Test
  void aLandingUnderGravityKeepsAboveGroundAndThenHovers() {
    Problem lander =
        new Draft(problem(continuous(rows(of(0, 1), of(0, 0)), rows(of(0), of(1)), 0.5), 1.1))
            .forcing(0, -1.62)
            .bounds(of(0), of(4))
            .keep(Draft.between(0, of(1, 0), NONE, INF))
            .keep(Draft.between(-6, of(0, 1), NONE, INF))
            .target(Draft.at(40, 0, 0))
            .problem();
    Flight flight = new Flight(lander, EngineKind.COMMONS_MATH, 80, -2).fly(50);
    assertThat(flight.commands).allMatch(command -> command.outcome() == Outcome.OPTIMAL);
    assertThat(flight.states).allMatch(state -> state[0] > -1e-8 && state[1] > -6 - 1e-8);
    assertThat(flight.states.get(40)).containsExactly(of(0, 0), within(1e-8));
    // The thrust makes up for 20 s of gravity and the first speed.
    assertThat(0.5 * (flight.fuel(0) - flight.fuel(40))).isCloseTo(20 * 1.62 + 2, within(1e-8));
    assertThat(flight.last().input()).containsExactly(of(1.62), within(1e-9));
  }
}
