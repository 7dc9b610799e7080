package io.handsoff.solver;

import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.assertRefused;
import static io.handsoff.solver.Cases.continuous;
import static io.handsoff.solver.Cases.mass;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Sensors;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Loops with noisy sensors, loads that the model lacks, and actuators with a least input. */
class RealPlantTest {
  private static final double DRAG = 0.002;
  private static final Problem CRAFT = new Draft(mass(0)).timeScale(60).problem();

  /** Senses the given outputs of a plant with one input, and estimates its load. */
  private static LoopSettings sensing(
      double[][] c, double noise, boolean movesTrim, double... least) {
    int n = c[0].length;
    double[][] covariance = Matrices.identity(n + 1);
    covariance[n][n] = 1e-2;
    Sensors sensors =
        new Sensors(c, Vectors.filled(c.length, noise), of(1e-5), of(0.01), NONE, of(1e-7));
    return new LoopSettings(
        NONE, 5, sensors, KalmanFilterTest.guess(new double[n], covariance), movesTrim, least);
  }

  private static DoubleSummaryStatistics course(Flight flight, int from, int state) {
    return flight.states.stream().skip(from).mapToDouble(x -> x[state]).summaryStatistics();
  }

  @ParameterizedTest
  @EnumSource
  void aThrusterMeetsALoadWithRareBurstsAndNoDrift(EngineKind engine) {
    Flight flight =
        new Flight(CRAFT, engine, sensing(rows(of(1, 0)), 0.05, false), 0, 0)
            .loaded(DRAG)
            .fly(3000);
    assertThat(flight.last().estimate().load()[0]).isCloseTo(DRAG, withinPercentage(2));
    assertThat(flight.fuel(1000)).isBetween(0.95 * 2000 * DRAG, 1.3 * 2000 * DRAG);
    assertThat(flight.firings(1000)).isLessThan(2000 / 10);
    // Left alone for one time scale, the load would move it this far.
    double sag = DRAG * 60 * 60 / 2;
    assertThat(Math.abs(course(flight, 1000, 0).getAverage())).isLessThan(sag / 4);
    assertThat(course(flight, 1000, 0).getMax() - course(flight, 1000, 0).getMin())
        .isLessThan(sag / 2);
  }

  @Test
  void noiseAloneDoesNotFire() {
    Flight flight =
        new Flight(CRAFT, EngineKind.COMMONS_MATH, sensing(rows(of(1, 0)), 0.05, false), 0, 0)
            .fly(3000);
    assertThat(flight.firings(1000)).isLessThan(2000 / 10);
    assertThat(flight.fuel(1000)).isLessThan(0.1);
    assertThat(
            flight.commands.stream()
                .skip(1000)
                .mapToDouble(command -> command.innovation().orElseThrow())
                .average()
                .orElseThrow())
        .isBetween(0.8, 1.2);
  }

  @ParameterizedTest
  @EnumSource
  void aValveBalancesALeakAndSeldomMoves(EngineKind engine) {
    Problem tanks =
        new Draft(
                problem(continuous(rows(of(-0.02, 0), of(0.02, -0.01)), rows(of(1), of(0)), 1), 0))
            .timeScale(40)
            .bounds(of(0), of(0.1))
            .target(Draft.outputs(rows(of(0, 1)), 2))
            .problem();
    Flight flight =
        new Flight(tanks, engine, sensing(Matrices.identity(2), 0.005, true), 1, 2)
            .loaded(-0.005)
            .fly(3000);
    assertThat(course(flight, 1500, 1).getAverage()).isCloseTo(2, within(0.005));
    assertThat(flight.fuel(1500) / 1500).isCloseTo(0.025, withinPercentage(1));
    assertThat(
            IntStream.range(1500, 3000)
                .filter(k -> flight.input(k)[0] != flight.input(k - 1)[0])
                .count())
        .isLessThan(150);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.3, 1})
  void aLeastInputWorksWithoutSensors(double least) {
    Problem jets =
        new Draft(problem(continuous(rows(of(0, 1), of(0, 0)), rows(of(0), of(1)), 0.02), 0))
            .timeScale(3)
            .problem();
    Flight flight =
        new Flight(
                jets,
                EngineKind.COMMONS_MATH,
                new LoopSettings(NONE, 8, null, null, false, of(least)),
                2,
                0)
            .fly(1500);
    // One least pulse, left uncorrected for two time scales.
    double deadBand = least * 0.02 * 6;
    assertThat(of(course(flight, 1000, 0).getMin(), course(flight, 1000, 0).getMax()))
        .containsExactly(of(0, 0), within(deadBand));
    assertThat(flight.firings(1000)).isLessThan(25);
    assertThat(flight.commands.get(0).costToGo())
        .as("the cost before rounding")
        .hasValue(optimal(solve(jets, 2, 0)).objective());
  }

  @Test
  void aTrimBelowTheLeastInputIsGivenInPulses() {
    Problem hover = new Draft(CRAFT).forcing(-0.05, -0.1).bounds(of(0), of(1)).problem();
    Flight flight =
        new Flight(
                hover,
                EngineKind.COMMONS_MATH,
                new LoopSettings(NONE, 8, null, null, false, of(1)),
                0,
                0)
            .fly(1000);
    assertThat(flight.firings(0)).isBetween(98L, 102L);
    assertThat(flight.states).allMatch(state -> Math.abs(state[0]) < 60);
  }

  @ParameterizedTest
  @EnumSource
  void allOfItTogetherDocksOnTimeWithinTheLimits(EngineKind engine) {
    Problem docking =
        new Draft(CRAFT)
            .keep(Draft.between(-0.6, of(0, 1), NONE, 0.6))
            .change(0.1)
            .target(Draft.at(100, 50, 0))
            .problem();
    Flight flight =
        new Flight(docking, engine, sensing(Matrices.identity(2), 0.002, false, 0.01), 0, 0)
            .loaded(DRAG)
            .delayed(1)
            .losing(0.1)
            .fly(300);
    assertThat(course(flight, 0, 1).getMax()).isBetween(0.5, 0.62);
    assertThat(flight.states.get(100)).containsExactly(of(50, 0), within(0.1));
    assertThat(course(flight, 100, 0).getAverage()).isCloseTo(50, within(1.0));
    assertThat(flight.firings(100)).isLessThan(40);
  }

  @Test
  void aConstraintIsJudgedOnTheStatesPredictedWithTheLoad() {
    Problem walled = new Draft(CRAFT).keep(Draft.between(-INF, of(1, 0), NONE, 0.1)).problem();
    LoopSettings sensors = sensing(rows(of(1, 0)), 0.002, false);
    assertThat(
            course(
                    new Flight(CRAFT, EngineKind.DUAL_SIMPLEX, sensors, 0, 0).loaded(DRAG).fly(600),
                    200,
                    0)
                .getMax())
        .isGreaterThan(0.15);
    assertThat(
            course(
                    new Flight(walled, EngineKind.DUAL_SIMPLEX, sensors, 0, 0)
                        .loaded(DRAG)
                        .fly(600),
                    200,
                    0)
                .getMax())
        .isLessThan(0.11);
  }

  @Test
  void combinationsThatCannotHoldAreRefused() {
    Map.of(
            of(1.5),
            "least_input[0]",
            of(0.6),
            "least_input[0]",
            of(-1),
            "least_input[0]",
            of(0.1, 0.1),
            "least_input")
        .forEach(
            (least, field) ->
                assertRefused(
                    () ->
                        new Flight(
                            new Draft(CRAFT).change(0.5).problem(),
                            EngineKind.COMMONS_MATH,
                            new LoopSettings(NONE, 0, null, null, false, least)),
                    field));
    assertRefused(
        () ->
            new Flight(
                CRAFT, EngineKind.COMMONS_MATH, new LoopSettings(NONE, 0, null, null, true, NONE)),
        "load_moves_trim");
  }
}
