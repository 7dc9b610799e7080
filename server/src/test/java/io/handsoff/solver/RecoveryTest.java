package io.handsoff.solver;

import static io.handsoff.solver.Cases.DOUBLING;
import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.SADDLE;
import static io.handsoff.solver.Cases.SADDLE_START;
import static io.handsoff.solver.Cases.SPACECRAFT;
import static io.handsoff.solver.Cases.continuous;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.mass;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.scalar;
import static io.handsoff.solver.Cases.solve;
import static io.handsoff.solver.Cases.withInputs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.Target;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Loops that must neither stick nor do harm, and answers that must not mislead. */
class RecoveryTest {
  /** Two masses. The first can only be pushed backward. */
  private static final Problem CANNOT_BRAKE =
      withInputs(
          problem(
              continuous(
                  rows(of(0, 0, 1, 0), of(0, 0, 0, 1), new double[4], new double[4]),
                  rows(of(0, 0), of(0, 0), of(-0.2, 0), of(0, 0.2)),
                  0.1),
              1.02),
          of(0, -1),
          of(1, 1),
          NONE);

  private static Controller open(Problem problem, EngineKind engine, double... tolerance) {
    return prepare(problem).open(Options.of(engine), new LoopSettings(tolerance, 2), FREE);
  }

  private static Measurement measured(long step, double... state) {
    return new Measurement(step, state, NO_ROWS);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e5, 1e9, 1e15, 1e100})
  void oneWildMeasurementIsForgotten(double wild) {
    double rate = 7.292e-5;
    Problem kilometres =
        withInputs(
            problem(
                continuous(
                    rows(
                        of(0, 0, 1, 0),
                        of(0, 0, 0, 1),
                        of(3 * rate * rate, 0, 0, 2 * rate),
                        of(0, 0, -2 * rate, 0)),
                    SPACECRAFT.plant().b(),
                    3600),
                1.02),
            NONE,
            of(INF, INF),
            NONE);
    double[] state = {0.01, 0.1, 0, 0};
    double cost = optimal(solve(kilometres, state)).objective();
    for (EngineKind engine : EngineKind.values()) {
      Controller controller = open(kilometres, engine);
      controller.step(measured(0, state), FREE);
      controller.step(measured(1, wild, 0, 0, 0), FREE);
      for (int k = 2; k < 5; k++) {
        assertThat(controller.step(measured(k, state), FREE).costToGo().orElseThrow())
            .isCloseTo(cost, withinPercentage(1e-5));
      }
    }
  }

  @Test
  void aWildMeasurementDoesNotHideALaterBreach() {
    Problem limited =
        new Draft(mass(1.2))
            .bounds(NONE, of(INF))
            .keep(Draft.between(-1, of(0, 1), NONE, 1))
            .problem();
    Controller controller = open(limited, EngineKind.DUAL_SIMPLEX);
    controller.step(measured(0, 0, 1e12), FREE);
    assertThat(controller.step(measured(1, 20, 0), FREE).input()[0]).isCloseTo(-1, within(1e-9));
  }

  @Test
  void theFallbackIsTheSameOnBothEnginesAndSparesAHealthyAxis() {
    Random random = new Random(3);
    for (int round = 0; round < 12; round++) {
      double[] state = {
        random.nextDouble(-1, 1), random.nextDouble(-2, 2), -random.nextDouble(), 0
      };
      List<Command> commands =
          Arrays.stream(EngineKind.values())
              .map(
                  engine ->
                      open(CANNOT_BRAKE, engine)
                          .step(measured(0, state), Trials.atMost(200_000_000)))
              .toList();
      assertThat(commands.get(0).outcome())
          .isIn(Outcome.INFEASIBLE, Outcome.HORIZON_TOO_SHORT)
          .isEqualTo(commands.get(1).outcome());
      assertThat(commands.get(0).input()).containsExactly(commands.get(1).input());
      assertThat(commands.get(0).input()[1] * state[1])
          .as("the push on the healthy axis")
          .isLessThanOrEqualTo(0);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aHealthyAxisStaysPutWhileTheOtherIsLost(EngineKind engine) {
    Flight flight = new Flight(CANNOT_BRAKE, engine, 1, -0.5, 0, 0).fly(15);
    assertThat(flight.states)
        .allSatisfy(state -> assertThat(Math.abs(state[1])).isLessThanOrEqualTo(0.5));
  }

  @ParameterizedTest
  @EnumSource
  void aOneWayInputOnModesThatDoNotGrowIsProvedInfeasible(EngineKind engine) {
    Problem tank = withInputs(scalar(1, 1.05), of(0), of(1), NONE);
    Problem pushed = withInputs(mass(1.05), of(0), of(1), NONE);
    assertThat(solve(tank, of(1), Options.of(engine)).escapeDirection()).containsExactly(1);
    optimal(solve(tank, of(-1), Options.of(engine)));
    for (double[] state : rows(of(-5, 0.1), of(3, 1), of(-1e-6, 1e-9))) {
      Solution lost = solve(pushed, state, Options.of(engine));
      assertThat(lost.outcome()).as(lost.detail()).isEqualTo(Outcome.INFEASIBLE);
      double[] d = lost.escapeDirection();
      assertThat(Vectors.dot(d, state)).isPositive();
      // What a push at step k could cancel is -A^-(k + 1) B = (k + 0.5, -1).
      assertThat(DoubleStream.of(0, 1, 10, 1000)).allMatch(k -> d[0] * (k + 0.5) - d[1] <= 1e-9);
    }
    optimal(solve(pushed, of(5, -1), Options.of(engine)));
  }

  @Test
  void aOneWayInputStillStopsAnOscillator() {
    Problem spring =
        withInputs(
            problem(continuous(rows(of(0, 1), of(-1, 0)), rows(of(0), of(1)), 0.3), 1.01),
            of(0),
            of(0.1),
            NONE);
    optimal(solve(spring, 2, 1));
  }

  @Test
  void aRetargetToTheSameTargetKeepsThePlan() {
    Target target = new Target(of(2, 0), NONE);
    Controller controller =
        open(new Draft(mass(1.1)).target(target).problem(), EngineKind.COMMONS_MATH, 0.1, 0.1);
    controller.step(measured(0, 2, 0), FREE);
    controller.retarget(new Target(of(2, 0), NONE), FREE);
    Command kept = controller.step(measured(1, 2.05, 0.01), FREE);
    assertThat(kept.replanned()).isFalse();
    assertThat(kept.input()).containsExactly(0);

    controller.retarget(new Target(of(2.01, 0), NONE), FREE);
    assertThat(controller.step(measured(2, 2.05, 0.01), FREE).replanned()).isTrue();
  }

  @Test
  void unfinishedWorkIsTakenUpByALaterStep() {
    Controller controller = open(SADDLE, EngineKind.COMMONS_MATH);
    assertThat(controller.outOfTime(measured(0, SADDLE_START), FREE).input()).containsExactly(0);
    controller.unfinished().finish(FREE);
    Plan plan = optimal(solve(SADDLE, SADDLE_START));

    Command same = controller.outOfTime(measured(1, SADDLE_START), FREE);
    assertThat(same.outcome()).isEqualTo(Outcome.OPTIMAL);
    assertThat(same.costToGo().orElseThrow()).isCloseTo(plan.objective(), within(1e-9));
  }

  @Test
  void aLateFirstPlanIsFlownButNotCalledOptimalOnceThePlantHasMoved() {
    Controller controller = open(SADDLE, EngineKind.COMMONS_MATH);
    controller.outOfTime(measured(0, SADDLE_START), FREE);
    controller.unfinished().finish(FREE);
    Command moved = controller.outOfTime(measured(1, 2.3, -2.61), FREE);
    assertThat(moved.outcome()).isEqualTo(Outcome.OUT_OF_TIME);
    assertThat(moved.input()).containsExactly(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.999, 0.99999, 0.999999})
  void aSlowlyFadingDisturbanceNeedsNoAlpha(double pole) {
    Problem problem = problem(discrete(rows(of(1, 0.1), of(0, pole)), rows(of(1), of(0))), 0);
    // All that it will ever add is 0.1 times its geometric sum, which is 10.
    assertThat(optimal(solve(problem, 1, 100 * (1 - pole))).fuel())
        .isCloseTo(11, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, 1e30, 1e300, Double.MAX_VALUE, INF})
  void aHugeBoundOnOneInputDoesNotHideThatAnotherFallsShort(double bound) {
    Problem problem =
        withInputs(
            problem(discrete(rows(of(1.2, 0), of(0, 1.1)), Matrices.identity(2)), 1),
            NONE,
            of(bound, 1),
            NONE);
    assertThat(solve(problem, 100, 11).outcome()).isEqualTo(Outcome.INFEASIBLE);
    optimal(solve(problem, 100, 9));
  }

  @Test
  void aSaddleThatIsSampledTooSlowlyIsToldToSampleFaster() {
    Problem slow = problem(continuous(SADDLE.plant().a(), SADDLE.plant().b(), 40), 1);
    String advice;
    try {
      advice = solve(slow, 0.1, 0.1).detail();
    } catch (InvalidRequestException refusal) {
      advice = refusal.detail();
    }
    assertThat(advice)
        .doesNotContainIgnoringCase("more slowly")
        .containsPattern("(?i)faster|shorter|more often");
  }

  @Test
  void onlyTheOtherEngineIsToldToUseTheDualSimplex() {
    for (EngineKind engine : EngineKind.values()) {
      String advice = open(DOUBLING, engine).outOfTime(measured(0, 0.4), FREE).detail();
      assertThat(advice.contains("dual-simplex"))
          .as(advice)
          .isEqualTo(engine == EngineKind.COMMONS_MATH);
    }
  }

  @Test
  void aModeThatNoInputMovesIsNamedByItsStates() {
    Plant plant =
        discrete(rows(of(1.1, 0, 0), of(0, 0.5, 0), of(0, 0, 1.3)), rows(of(1), of(1), of(0)));
    assertThatThrownBy(() -> prepare(problem(plant, 1)))
        .hasMessageContaining("1.3")
        .hasMessageContaining("state[2]")
        .hasMessageNotContaining("state[0]");
  }
}
