package io.handsoff.solver;

import static io.handsoff.solver.Cases.DOUBLING;
import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.SADDLE;
import static io.handsoff.solver.Cases.SADDLE_START;
import static io.handsoff.solver.Cases.SPACECRAFT;
import static io.handsoff.solver.Cases.SPACECRAFT_START;
import static io.handsoff.solver.Cases.advance;
import static io.handsoff.solver.Cases.analyze;
import static io.handsoff.solver.Cases.assertRefused;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.draw;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.rule;
import static io.handsoff.solver.Cases.scalar;
import static io.handsoff.solver.Cases.solve;
import static io.handsoff.solver.Cases.withInputs;
import static io.handsoff.solver.Cases.withTarget;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.solver.Cases.Drawn;
import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Target;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The closed loop. */
class ControllerTest {
  private static Controller open(Problem problem, Options options, double... tolerance) {
    return prepare(problem).open(options, new LoopSettings(tolerance, 3), FREE);
  }

  private static Controller open(Problem problem, double... tolerance) {
    return open(problem, Options.of(EngineKind.COMMONS_MATH), tolerance);
  }

  private static Command step(Controller controller, long step, double... state) {
    return controller.step(new Measurement(step, state, NO_ROWS), FREE);
  }

  /** A budget that stops the work at its given call. */
  private static Budget stopAt(int call) {
    return new Budget() {
      private int calls;

      @Override
      public void spend(long operations) {
        if (calls++ == call) {
          throw new IllegalStateException("stopped");
        }
      }

      @Override
      public void reserve(long bytes) {
        spend(bytes);
      }
    };
  }

  @ParameterizedTest
  @EnumSource(names = {"SELF_CHOSEN", "ADAPTIVE", "ZERO_INPUT_TIME"})
  void aNominalLoopFollowsThePlanAndRunsAnEngineOnce(HorizonRule rule) {
    Plant plant = analyze(SPACECRAFT).plant();
    double[][] planned = optimal(solve(SPACECRAFT, SPACECRAFT_START)).inputs();
    Controller controller = open(SPACECRAFT, rule(rule, 0, NO_ROWS));
    double[] state = SPACECRAFT_START;
    for (int k = 0; k < 300; k++) {
      Command command = step(controller, k, state);
      assertThat(command.outcome()).isEqualTo(Outcome.OPTIMAL);
      assertThat(command.warm()).isEqualTo(k > 0);
      assertThat(command.input())
          .containsExactly(k < 32 ? planned[k] : new double[2], within(k < 32 ? 1e-11 : 0));
      state = advance(plant, state, command.input());
    }
  }

  @ParameterizedTest
  @EnumSource
  void disturbedStepsCostWhatColdSolvesDo(EngineKind engine) {
    for (long seed = 0; seed < 12; seed++) {
      Drawn drawn = draw(seed);
      PreparedProblem problem = prepare(drawn.problem());
      Controller controller = problem.open(Options.of(engine), new LoopSettings(NONE, 0), FREE);
      Random random = new Random(seed);
      double[] state = Vectors.scaled(0.5, drawn.state());
      for (int k = 0; k < 40; k++) {
        Command command = step(controller, k, state);
        assertThat(command.costToGo().orElseThrow())
            .isCloseTo(
                optimal(problem.solve(state, Options.of(engine), Extras.NONE, FREE)).objective(),
                withinPercentage(1e-6));
        state =
            Vectors.plus(
                advance(drawn.problem().plant(), state, command.input()),
                1,
                random.doubles(state.length, -0.01, 0.01).toArray());
      }
    }
  }

  @Test
  void kIsKeptUntilADisturbanceBreaksItsBound() {
    Controller controller = open(DOUBLING, rule(HorizonRule.ZERO_INPUT_TIME, 0, NO_ROWS));
    // A cost of 2.4 gives K = 3 + 1, and 0.97 costs 5.08.
    assertThat(step(controller, 0, 0.8).stats().horizon()).isEqualTo(5);
    assertThat(step(controller, 1, 0.6).stats().horizon()).isEqualTo(5);
    assertThat(step(controller, 2, -0.1).stats().horizon()).isEqualTo(5);
    assertThat(step(controller, 3, 0.97).stats().horizon()).isEqualTo(8);
  }

  @Test
  void theRecedingBaselineNeverRests() {
    Plant plant = analyze(SADDLE).plant();
    Controller controller = open(SADDLE, rule(HorizonRule.FULL_STATE, 200, NO_ROWS));
    double[] state = SADDLE_START;
    double fuel = 0;
    for (int k = 0; k < 200; k++) {
      double[] input = step(controller, k, state).input();
      assertThat(input[0]).isNotZero();
      fuel += Math.abs(input[0]);
      state = advance(plant, state, input);
    }
    assertThat(fuel).isCloseTo(41.8, within(0.05));
  }

  @Test
  void aLostStateIsResistedAndTheLoopRecovers() {
    Problem twoInputs = problem(discrete(rows(of(2, 0), of(0, 0.5)), rows(of(1, 0), of(0, 1))), 1);
    Controller controller = open(twoInputs);
    Command lost = step(controller, 0, 1.2, 5);
    assertThat(lost.outcome()).isEqualTo(Outcome.INFEASIBLE);
    assertThat(lost.input()).containsExactly(-1, 0);
    assertThat(lost.lookahead()).isEmpty();
    assertThat(lost.costToGo()).isEmpty();
    assertThat(step(controller, 1, 0.4, 5).input()).containsExactly(of(-0.8, 0), within(1e-14));
  }

  @Test
  void resistingFollowsAModeThatTurns() {
    assertThat(step(open(scalar(-2, 1)), 0, 1.2).input()).containsExactly(1);
    Problem turning = problem(discrete(rows(of(0, 1.2), of(-1.2, 0)), rows(of(0), of(1))), 1);
    Controller controller = open(turning, rule(HorizonRule.FIXED, 2, NO_ROWS));
    double[] state = {1, 0.1};
    for (int k = 0; k < 10; k++) {
      state = advance(turning.plant(), state, step(controller, k, state).input());
    }
    assertThat(state).containsExactly(of(0, 0), within(1e-12));
  }

  @Test
  void resistingLeavesMoreReachThanIdling() {
    for (long seed = 0; seed < 40; seed++) {
      Drawn drawn = draw(seed);
      double reach = analyze(drawn.problem(), drawn.state()).reach()[0];
      if (reach < INF) {
        double[] lost = Vectors.scaled(1.2 * reach, drawn.state());
        double[] input = step(open(drawn.problem()), 0, lost).input();
        Plant plant = drawn.problem().plant();
        double[] after =
            analyze(
                    drawn.problem(),
                    advance(plant, lost, input),
                    advance(plant, lost, new double[input.length]))
                .reach();
        assertThat(after[0]).isGreaterThanOrEqualTo(after[1] * (1 - 1e-6));
      }
    }
  }

  @Test
  void aBaselineWithoutAPlanStillHoldsTheUnstableMode() {
    Problem unmoved = problem(discrete(rows(of(2, 0), of(0, 0.9)), rows(of(1), of(0))), 1);
    Command command = step(open(unmoved, rule(HorizonRule.FULL_STATE, 20, NO_ROWS)), 0, 0.7, 1);
    assertThat(command.outcome()).isEqualTo(Outcome.HORIZON_TOO_SHORT);
    assertThat(command.input()).containsExactly(-1);
  }

  @Test
  void tooShortABaselineDoesNotLoseThePlant() {
    Plant plant = analyze(SADDLE).plant();
    Controller controller = open(SADDLE, rule(HorizonRule.FULL_STATE, 10, NO_ROWS));
    double[] state = SADDLE_START;
    for (int k = 0; k < 300; k++) {
      state = advance(plant, state, step(controller, k, state).input());
    }
    assertThat(Vectors.norm(state)).isLessThan(0.5);
  }

  @Test
  void aKeptPushNeverOvershootsAOneWayPlant() {
    Controller controller = open(withInputs(scalar(1, 1.02), of(0), of(1), NONE), 0.2);
    step(controller, 0, -1.5);
    assertThat(step(controller, 1, -0.35).input()[0]).isCloseTo(0.35, within(1e-14));
  }

  @Test
  void underDelayTheToleranceAppliesToTheMeasurement() {
    Controller controller = open(DOUBLING, 0.01);
    // 0.1 -> 0.2 -> 0.4 -> 0, each measured 0.005 off, which two steps would make 0.02.
    double[] burn = controller.step(new Measurement(0, of(0.1), rows(of(0), of(0))), FREE).input();
    assertThat(controller.step(new Measurement(1, of(0.205), rows(of(0), burn)), FREE).replanned())
        .isFalse();
    assertThat(controller.step(new Measurement(2, of(0.395), rows(burn, of(0))), FREE).replanned())
        .isFalse();
    assertThat(controller.step(new Measurement(3, of(0.005), rows(of(0), of(0))), FREE).replanned())
        .isFalse();
    Command strayed = controller.step(new Measurement(4, of(0), rows(of(0), of(0.1))), FREE);
    assertThat(strayed.input()[0]).isCloseTo(-0.2, within(1e-14));
  }

  @Test
  void resistingWithoutABoundStaysFinite() {
    Problem mass =
        withInputs(
            problem(discrete(rows(of(1, 1), of(0, 1)), rows(of(0), of(1))), 1.02),
            NONE,
            of(INF),
            NONE);
    Command command = step(open(mass, rule(HorizonRule.FIXED, 1, NO_ROWS)), 0, 1, 0);
    assertThat(command.outcome()).isEqualTo(Outcome.HORIZON_TOO_SHORT);
    assertThat(command.input()[0]).isFinite();
  }

  @Test
  void aToleranceKeepsThePlanExceptNearTheEdge() {
    Controller controller = open(DOUBLING, 0.6);
    step(controller, 0, 0);
    Command kept = step(controller, 1, 0.1);
    assertThat(kept.replanned()).isFalse();
    assertThat(kept.input()).containsExactly(0);
    Command replanned = step(controller, 2, 0.4);
    assertThat(replanned.replanned()).isTrue();
    assertThat(replanned.input()[0]).isCloseTo(-0.8, within(1e-14));
  }

  @Test
  void noToleranceLosesAPlant() {
    for (long seed = 0; seed < 12; seed++) {
      Drawn drawn = draw(seed);
      Controller controller = open(drawn.problem(), Vectors.filled(drawn.state().length, INF));
      double[] state = Vectors.scaled(0.01, drawn.state());
      step(controller, 0, new double[state.length]);
      for (int k = 1; k < 150; k++) {
        Command command = step(controller, k, state);
        assertThat(command.outcome()).isEqualTo(Outcome.OPTIMAL);
        state = advance(drawn.problem().plant(), state, command.input());
      }
    }
  }

  @Test
  void aKeptPlanIsFollowedAcrossAGap() {
    Controller controller = open(DOUBLING, 0.01);
    step(controller, -9, 0.8);
    Command command = step(controller, -7, 0.201);
    assertThat(command.replanned()).isFalse();
    assertThat(command.input()[0]).isCloseTo(-0.4, within(1e-14));
    assertThat(command.costToGo().orElseThrow()).isCloseTo(0.4, within(1e-14));
    assertRefused(() -> step(controller, 5, 0), "step", "18446744073709551609");
    assertRefused(
        () -> controller.step(new Measurement(-1, of(0), rows(of(0))), FREE), "step", "2^64");
  }

  @Test
  void restIsExactButNoDeadZone() {
    Controller push = open(withInputs(DOUBLING, of(0), of(1), NONE));
    step(push, 0, -0.3);
    assertThat(step(push, 1, 1e-17).outcome()).isEqualTo(Outcome.OPTIMAL);
    Controller wide = open(withInputs(DOUBLING, NONE, of(INF), NONE));
    assertThat(step(wide, 0, 4e-12).input()[0]).isCloseTo(-8e-12, withinPercentage(1e-10));
    step(wide, 1, 1e20);
    assertThat(step(wide, 2, 0.4).input()[0]).isCloseTo(-0.8, within(1e-14));
    Controller held = open(withTarget(DOUBLING, of(0.3), NONE));
    assertThat(step(held, 0, 0.1 + 0.2).input()).isEqualTo(held.trim());
  }

  @Test
  void committedInputsAreTakenAsGiven() {
    // 1 -> 2 - 1.9 -> 0.2
    Command command = open(DOUBLING).step(new Measurement(7, of(1), rows(of(-1.9), of(0))), FREE);
    assertThat(command.step()).isEqualTo(9);
    assertThat(command.input()[0]).isCloseTo(-0.4, within(1e-14));
  }

  @Test
  void aNewTargetVoidsThePlanAndABadOneChangesNothing() {
    Controller controller = open(DOUBLING, 10);
    step(controller, 0, 0.2);
    controller.retarget(new Target(of(0.5), NONE), FREE);
    assertRefused(
        () -> controller.retarget(new Target(of(1.5), NONE), FREE),
        "target.state",
        "outside the bounds");
    assertThat(step(controller, 1, 0.6).input()[0]).isCloseTo(-0.7, within(1e-14));
  }

  @Test
  void outOfTimeGivesTheLastPlansInputThenTrim() {
    Controller controller = open(DOUBLING);
    step(controller, 0, 0.8);
    Command late = controller.outOfTime(new Measurement(2, of(0.9), NO_ROWS), FREE);
    assertThat(late.outcome()).isEqualTo(Outcome.OUT_OF_TIME);
    assertThat(late.input()[0]).isCloseTo(-0.4, within(1e-14));
    assertThat(controller.outOfTime(new Measurement(3, of(0.9), NO_ROWS), FREE).input())
        .containsExactly(0);
  }

  @Test
  void aStepThatIsStoppedAnywhereChangesNothing() {
    double[] kicked = {-300, 900, 2, 0};
    Controller controller = open(SPACECRAFT, 1, 1, 1, 1);
    step(controller, 0, SPACECRAFT_START);
    Command command = null;
    int stops = 0;
    while (command == null) {
      try {
        command = controller.step(new Measurement(1, kicked, NO_ROWS), stopAt(stops));
      } catch (IllegalStateException stopped) {
        stops++;
      }
    }
    assertThat(stops).isGreaterThan(10);
    assertThat(command.costToGo().orElseThrow())
        .isCloseTo(optimal(solve(SPACECRAFT, kicked)).objective(), withinPercentage(1e-8));
  }
}
