package io.handsoff.solver;

import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Loops.QUICK;
import static io.handsoff.solver.Loops.cart;
import static io.handsoff.solver.Loops.least;
import static io.handsoff.solver.Loops.range;
import static io.handsoff.solver.Loops.sensing;
import static io.handsoff.solver.Loops.tank;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Loops against a lasting push, known or not. */
class LoadTest {
  @ParameterizedTest
  @CsvSource({"0.001, 0.2, 30", "-0.004, 0.3, 20", "0.01, 1, 30", "0.002, 0.1, 10"})
  void aTrimBelowTheLeastInputIsGivenInPulsesOfItsOwnSign(
      double drag, double pulse, double timeScale) {
    Flight flight =
        new Flight(cart(1, timeScale).forcing(0, -drag).problem(), QUICK, least(pulse), 0, 0)
            .fly(2000);
    assertThat(flight.fuel(0)).isLessThan(2.5 * 2000 * Math.abs(drag));
    // One pulse against the drag makes a parabola of that height.
    double height = pulse * pulse / 8 / Math.abs(drag);
    assertThat(flight.states).allMatch(x -> Math.abs(x[0]) < 3 * height);
  }

  @Test
  void thePulsesOfAStablePlantAddUpToItsTrim() {
    Flight flight = new Flight(tank(0.1, 1, 2, 100).problem(), QUICK, least(1), 2).fly(500);
    assertThat(flight.fuel(0)).isCloseTo(500 * 0.2, within(1.0));

    for (int k = 0; k < 100; k++) {
      Cases.prepare(tank(0.1, 1, 2, 100).problem()).takeOver(flight.fly(1).controller, Cases.FREE);
    }
    assertThat(flight.fuel(500)).as("revised at every step").isCloseTo(100 * 0.2, within(1.0));
  }

  @Test
  void aLimitBesideTheTargetLeavesNoOffset() {
    Problem limited = tank(0.02, 0.2, 2.05, 30).keep(Draft.between(2, of(1), NONE, INF)).problem();
    Flight flight =
        new Flight(limited, QUICK, sensing(0.002, 2e-4, of(1e-5), 2.05), 2.05)
            .loaded(-0.01)
            .fly(300);
    assertThat(range(flight, 0, 150).getMin()).isBetween(2.0, 2.07);
  }

  @Test
  void aStablePlantLeavesNoOffsetThoughNoBurstActsOnIt() {
    Flight flight =
        new Flight(tank(0.1, 1, 2, 100).problem(), QUICK, sensing(0.002, 2e-4, of(1e-4), 2), 2)
            .loaded(-0.05)
            .fly(400);
    assertThat(range(flight, 0, 200).getAverage()).isCloseTo(2, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHeaterThatIsTooWeakIsToldSo(boolean movesTrim) {
    LoopSettings plain = sensing(0.05, 0.01, of(1e-3), 20);
    LoopSettings settings =
        new LoopSettings(NONE, 0, plain.sensors(), plain.estimate(), movesTrim, NONE);
    Flight flight =
        new Flight(tank(0.05, 1.5, 20, 15).problem(), QUICK, settings, 20).loaded(-0.7).fly(200);
    assertThat(flight.commands.subList(180, 200).stream().map(Command::detail).distinct())
        .allSatisfy(
            detail ->
                assertThat(detail)
                    .containsPattern("be 1\\.[67].*input_max")
                    .doesNotContain("other way"));
    assertThat(flight.last().input()).containsExactly(1.5);
  }
}
