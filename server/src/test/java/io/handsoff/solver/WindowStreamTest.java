package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.solve;
import static io.handsoff.solver.Loops.QUICK;
import static io.handsoff.solver.Loops.cart;
import static io.handsoff.solver.Loops.range;
import static io.handsoff.solver.Loops.sensing;
import static io.handsoff.solver.Loops.window;
import static io.handsoff.solver.Loops.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Steps;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Streams that stay inside limits, with margins. */
class WindowStreamTest {
  private static final double TORQUE = 4e-6;
  private static final LoopSettings NOISY = sensing(1e-4, 2e-7, of(2e-8), 0, 0);

  private static Draft band(int steps, double margin) {
    return cart(1, 50)
        .bounds(NONE, of(1e-3))
        .keep(with(Draft.between(-0.01, of(1, 0), NONE, 0.01), Steps.ALL, margin, 0))
        .target(window(steps));
  }

  private static void assertInside(Flight flight, int from) {
    assertThat(flight.states.subList(from, flight.step()))
        .allMatch(x -> Math.abs(x[0]) <= 0.01 + 1e-8);
  }

  @ParameterizedTest
  @EnumSource
  void aBandIsHeldFromNoisyAnglesOnLittleMoreThanTheTorqueTakes(EngineKind engine) {
    Flight flight =
        new Flight(band(200, 0.003).problem(), engine, NOISY, 0, 0).loaded(TORQUE).fly(1500);
    assertInside(flight, 0);
    assertThat(flight.fuel(0)).isLessThan(1.15 * 1500 * TORQUE);
    assertThat(flight.firings(0)).isLessThan(75);
    assertThat(flight.commands)
        .allSatisfy(
            command -> {
              assertThat(command.outcome()).isEqualTo(Outcome.OPTIMAL);
              assertThat(command.detail())
                  .contains("window of 200 steps only")
                  .doesNotContain("short");
            });
    assertThat(
            flight.commands.stream()
                .mapToDouble(each -> each.proximity().orElseThrow())
                .max()
                .orElseThrow())
        .isBetween(0.05, 1.0);
  }

  @Test
  void aBandIsHeldWithPulsesDelayAndLostMeasurements() {
    LoopSettings coarse =
        new LoopSettings(NONE, 4, NOISY.sensors(), NOISY.estimate(), false, of(2e-4));
    Flight flight =
        new Flight(band(200, 0.003).problem(), QUICK, coarse, 0, 0)
            .delayed(2)
            .losing(0.2)
            .loaded(TORQUE)
            .fly(1500);
    assertInside(flight, 0);
    assertThat(flight.fuel(0)).isLessThan(1.4 * 1500 * TORQUE);
  }

  @Test
  void anUndisturbedPlanIsKeptForHalfOfItsWindow() {
    Flight flight = new Flight(band(100, 0).forcing(0, TORQUE).problem(), QUICK, 0, 0).fly(300);
    assertInside(flight, 0);
    assertThat(flight.commands.stream().filter(Command::replanned).map(Command::step))
        .containsExactly(0L, 50L, 100L, 150L, 200L, 250L);
  }

  @Test
  void aPlantThatIsThrownOutComesBackAndGoesOn() {
    Flight flight = new Flight(band(100, 0.003).problem(), QUICK, 0, 0).fly(10);
    flight.state()[0] = 0.03;
    assertThat(flight.fly(1).last().outcome()).isEqualTo(Outcome.CONSTRAINTS_BROKEN);
    assertThat(flight.last().proximity().orElseThrow()).isGreaterThan(1);
    assertInside(flight.fly(200), 20);
    assertThat(flight.last().outcome()).isEqualTo(Outcome.OPTIMAL);
  }

  @Test
  void aMarginIsEnteredByDegreesAndIsNoPartOfTheCost() {
    Flight flight = new Flight(band(200, 0.003).problem(), QUICK, 0.0099, 0).fly(1);
    double cost = flight.last().costToGo().orElseThrow();
    flight.fly(99);
    assertThat(flight.inputs).allMatch(input -> Math.abs(input[0]) < 0.5e-3);
    assertThat(Math.abs(flight.state()[0])).isLessThanOrEqualTo(0.0071);
    assertThat(cost).isBetween(flight.fuel(0) * (1 - 1e-9), 2 * flight.fuel(0));
  }

  @Test
  void aRetargetGoesFromATransferToAWindowAndBack() {
    Flight flight =
        new Flight(band(100, 0.002).target(Draft.at(20, 0.005, 1e-4)).problem(), QUICK, 0, 0)
            .fly(20);
    assertThat(flight.state()).containsExactly(of(0.005, 1e-4), within(1e-9));
    flight.controller.retarget(window(100), FREE);
    assertThat(flight.controller.trim()).containsExactly(0);
    assertInside(flight.fly(200), 0);
    flight.controller.retarget(Draft.at(260, -0.004, 0), FREE);
    assertThat(flight.fly(50).state()).containsExactly(of(-0.004, 0), within(1e-9));
  }

  @Test
  void aWindowThatIsTooShortToStopInSaysSo() {
    Problem far =
        cart(1, 5).keep(Draft.between(-INF, of(1, 0), NONE, 300)).target(window(10)).problem();
    assertThat(new Flight(far, QUICK, 0, 15).fly(1).last().detail())
        .contains("too short", "34 steps");
    assertThat(solve(far, 0, 15).detail()).contains("too short");
    assertThat(solve(far, 0, 4).detail()).doesNotContain("too short");
    assertThat(solve(far, 0, -15).detail()).doesNotContain("too short");
  }

  @Test
  void aKeptPlanStaysPassivelySafe() {
    Constraint wall = with(Draft.between(-INF, of(1, 0), NONE, 1), Steps.ALL, 0, 10);
    Flight flight =
        new Flight(cart(1, 5).keep(wall).problem(), QUICK, new LoopSettings(of(5, 5), 0), -30, 0)
            .fly(3);
    flight.state()[0] += 3;
    flight.fly(40);
    assertThat(flight.commands.get(3).replanned()).isTrue();
    assertThat(flight.states.subList(4, 43)).allMatch(x -> x[0] + 10 * x[1] <= 1 + 1e-7);
  }

  @Test
  void aMarginKeepsANoisyApproachInsideItsLimitAndGivesWayToTheTarget() {
    Draft approach =
        cart(0.1, 2)
            .keep(with(Draft.between(-INF, of(0, 1), NONE, 0.5), Steps.ALL, 0.1, 0))
            .keep(with(Draft.between(-INF, of(1, 0), NONE, 0.1), Steps.ALL, 0.3, 0));
    for (int seed = 0; seed < 5; seed++) {
      Flight flight =
          new Flight(approach.problem(), QUICK, sensing(0.002, 0.01, NONE, -5, 0), -5, 0);
      flight.random.setSeed(seed);
      flight.fly(200);
      assertThat(range(flight, 1, 0).getMax()).isBetween(0.38, 0.5);
      assertThat(range(flight, 0, 0).getMax()).isLessThan(0.1);
      assertThat(flight.state()[0]).isCloseTo(0, within(0.03));
    }
  }
}
