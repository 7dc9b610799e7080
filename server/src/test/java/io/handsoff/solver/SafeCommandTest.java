package io.handsoff.solver;

import static io.handsoff.solver.Cases.DOUBLING;
import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.assertRefused;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Loops.QUICK;
import static io.handsoff.solver.Loops.cart;
import static io.handsoff.solver.Loops.least;
import static io.handsoff.solver.Loops.range;
import static io.handsoff.solver.Loops.tank;
import static io.handsoff.solver.Loops.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Problem;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No fallback and no rounding breaks a hard constraint that some input would keep. */
class SafeCommandTest {
  private static Controller capped(Problem problem, int horizon) {
    return prepare(problem)
        .open(
            new Options(HorizonRule.SELF_CHOSEN, horizon, QUICK, NO_ROWS),
            new LoopSettings(NONE, 0),
            FREE);
  }

  private static Measurement at(long step, double... state) {
    return new Measurement(step, state, NO_ROWS);
  }

  private static double[] moved(double[] x, double u) {
    return of(x[0] + x[1] + u / 2, x[1] + u);
  }

  @Test
  void tooShortAHorizonPushesOnlyUpToTheSpeedLimit() {
    Controller controller =
        capped(cart(1, 5).keep(Draft.between(-0.5, of(0, 1), NONE, 0.5)).problem(), 15);
    Command first = controller.step(at(0, 10, 0), FREE);
    assertThat(first.outcome()).isEqualTo(Outcome.HORIZON_TOO_SHORT);
    assertThat(first.input()[0]).isCloseTo(-0.5, within(1e-9));
  }

  @Test
  void aPushBrakesInTimeForAWallThatIsManyStepsAway() {
    Controller controller =
        capped(cart(1, 5).keep(Draft.between(-1, of(1, 0), NONE, INF)).problem(), 15);
    double[] x = {400, 0};
    for (int k = 0; k < 80; k++) {
      x = moved(x, controller.step(at(k, x), FREE).input()[0]);
      assertThat(x[0]).as("after step %d", k).isGreaterThan(-1 - 1e-7);
    }
    assertThat(x[0]).isLessThan(5);
  }

  @Test
  void aStepOutOfTimeDoesNotFlyAnOldPlanThroughALimit() {
    Controller controller =
        capped(cart(1, 2).keep(Draft.between(-2.5, of(0, 1), NONE, 2.5)).problem(), 0);
    controller.step(at(0, 100, 0), FREE);
    Command late = controller.outOfTime(at(1, 99.5, -2.25), FREE);
    assertThat(late.outcome()).isEqualTo(Outcome.OUT_OF_TIME);
    assertThat(late.input()[0]).isCloseTo(-0.25, within(1e-9));
  }

  @Test
  void anOnOffJetStaysUnderItsSpeedLimitAlsoOnItsLookahead() {
    Problem jet = cart(0.1, 2).keep(Draft.between(-INF, of(0, 1), NONE, 0.47)).problem();
    Flight flight = new Flight(jet, QUICK, least(1), -5, 0).losing(0.5).fly(250);
    assertThat(range(flight, 1, 0).getMax()).isCloseTo(0.4, within(1e-9));
    assertThat(Math.abs(flight.state()[0])).isLessThan(0.3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.5, 1})
  void roundedBrakingStopsShortOfAWall(double pulse) {
    Problem walled = cart(0.2, 2).keep(Draft.between(-INF, of(1, 0), NONE, 0.01)).problem();
    for (double start : of(-1.3, -3.7, -9.1)) {
      Flight flight = new Flight(walled, QUICK, least(pulse), start, 0.03).fly(120);
      assertThat(range(flight, 0, 0).getMax()).as("from %s", start).isBetween(-0.5, 0.01 + 1e-9);
    }
  }

  @Test
  void anOnOffHeaterNeverPassesItsLimit() {
    Problem heater =
        tank(0.005, 1.1, 54.8, 20)
            .forcing(0.1)
            .keep(Draft.between(-INF, of(1), NONE, 55))
            .problem();
    Flight flight = new Flight(heater, QUICK, least(1.1), 50).fly(300);
    assertThat(range(flight, 0, 20).getMax()).isLessThanOrEqualTo(55);
    assertThat(range(flight, 0, 20).getMin()).isGreaterThan(53.5);
  }

  @Test
  void aSlowActuatorResistsAsFastAsItMay() {
    Command command = capped(new Draft(DOUBLING).change(0.25).problem(), 0).step(at(0, 0.8), FREE);
    assertThat(command.outcome()).isEqualTo(Outcome.INFEASIBLE);
    assertThat(command.input()).containsExactly(-0.25);
  }

  @Test
  void aPreviousInputOutsideTheBoundsIsRemarked() {
    Flight flight = new Flight(cart(1, 5).change(0.25).problem(), QUICK, 0, 0);
    Command command =
        flight.controller.step(
            new Measurement(0, of(0, 0), NO_ROWS, rows(of(3)), NONE, new int[0]), FREE);
    assertThat(command.input()).containsExactly(1);
    assertThat(command.detail()).contains("previous", "change limit");
  }

  @Test
  void oneEnginePushesBackWithItsWholeThrustAndRoundsItsSize() {
    Problem pair =
        with(
            problem(discrete(Matrices.scaled(2, Matrices.identity(2)), Matrices.identity(2)), 1),
            List.of(),
            0,
            new int[] {0, 1});
    Command lost = new Flight(pair, QUICK, 1.2, 1.6).fly(1).last();
    assertThat(lost.outcome()).isEqualTo(Outcome.INFEASIBLE);
    assertThat(Vectors.norm(lost.input())).isCloseTo(1, within(1e-12));
    assertThat(Vectors.dot(lost.input(), of(0.6, 0.8))).isLessThan(-0.9);

    assertThat(new Flight(pair, QUICK, least(0.5, 0.5), 0.12, 0.16).fly(1).last().input())
        .containsExactly(of(-0.3, -0.4), within(1e-6));
    assertThat(new Flight(pair, QUICK, least(0.5, 0.5), 0.06, 0.08).fly(1).last().input())
        .containsExactly(0, 0);
    assertRefused(() -> new Flight(pair, QUICK, least(0.5, 0.4), 0, 0), "least_input[1]", "group");

    Flight turning =
        new Flight(
                with(new Draft(pair).change(0.5, 0.1).problem(), List.of(), 0, new int[] {0, 1}),
                QUICK,
                -3,
                0)
            .after(0, 1)
            .fly(12);
    assertThat(turning.inputs).allMatch(input -> Vectors.norm(input) <= 1 + 1e-12);
  }
}
