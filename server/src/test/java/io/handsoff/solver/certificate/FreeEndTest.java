package io.handsoff.solver.certificate;

import static io.handsoff.solver.certificate.Claims.MISSES;
import static io.handsoff.solver.certificate.Claims.assertOptimal;
import static io.handsoff.solver.certificate.Claims.assertUnproved;
import static io.handsoff.solver.certificate.Claims.limit;
import static io.handsoff.solver.certificate.Claims.ofState;
import static io.handsoff.solver.certificate.Claims.proof;
import static io.handsoff.solver.certificate.Proof.Claim.OPTIMAL;
import static io.handsoff.solver.certificate.Proof.Claim.UNPROVED;
import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.onState;
import static io.handsoff.solver.stage.Sketch.only;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.problem.TimeDomain;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ends that leave a growing mode free, so that a plan says where that ends up. */
class FreeEndTest {

  private static Verdict ending(Stages stages, double[] last, Multipliers y, double... first) {
    double[] z = Arrays.copyOf(stages.at(stages.steps()).frame().of(last), stages.growing());
    return Certificate.check(
        stages,
        new Candidate(Arrays.copyOf(first, stages.steps() * stages.inputs()), z, y),
        UNLIMITED);
  }

  /** A state that grows more than a million times is beyond the methods. */
  private static void assertRightOrDeclined(Solution solution, int steps, double cost) {
    if (steps <= 20 || solution.outcome() != Outcome.ILL_CONDITIONED) {
      assertThat(solution.outcome()).as("%d steps", steps).isEqualTo(Outcome.OPTIMAL);
      assertThat(solution.plan().objective()).as("%d steps", steps).isCloseTo(cost, within(1e-7));
    }
  }

  @Test
  void cancellingAModeThatMayDriftToItsLimitIsNotOptimal() {
    Stages stages = Sketch.diagonal(2).window(20).keep(onState(Steps.ALL, -1, 1, 1)).stages(0.25);
    double least = 0.5 - 0x1p-19;
    Multipliers y = ofState(stages, -2, limit(20, 0x1p-19));
    assertOptimal(proof(ending(stages, vector(1), y, -least)), least);
    assertUnproved(proof(ending(stages, vector(0), y, -0.5)), least, 0.5);
    assertUnproved(proof(ending(stages, vector(0), ofState(stages, -2), -0.5)), 0, 0.5);
    assertThat(ending(stages, vector(0.9), y, -least)).isEqualTo(MISSES);
    assertThat(
            proof(
                    ending(
                        stages,
                        vector(1),
                        ofState(stages, -2, limit(20, 0x1p-19 * (1 + 1.5e-8))),
                        -least))
                .claim())
        .isEqualTo(OPTIMAL);
    assertThat(
            proof(
                    ending(
                        stages,
                        vector(1),
                        ofState(stages, -2, limit(20, 0x1p-19 * (1 + 2.5e-8))),
                        -least))
                .claim())
        .isEqualTo(UNPROVED);
  }

  @Test
  void aModeThatRunsAwayExcusesNoEarlyBreachAndNoOtherStart() {
    Stages stages = Sketch.diagonal(2).arrive(60).keep(onState(only(2), -INF, 0.5, 1)).stages(0.25);
    assertThat(ending(stages, vector(0x1p58), Multipliers.NONE)).isEqualTo(new Verdict.Breach(2));
    assertThat(ending(stages, vector(-0x1p58), Multipliers.NONE)).isEqualTo(MISSES);
    assertOptimal(
        proof(ending(stages, vector(0x1p57), ofState(stages, -2, limit(2, 0.5)), -0.25)), 0.25);
  }

  @ParameterizedTest
  @EnumSource(EngineKind.class)
  @Tag("solves")
  void anEarlyLimitIsKeptThoughTheStateRunsAwayLater(EngineKind engine) {
    for (int steps : new int[] {12, 20, 35, 60}) {
      Solution solution =
          Sketch.diagonal(2).arrive(steps).keep(onState(only(2), -INF, 0.5, 1)).solve(engine, 0.25);
      assertRightOrDeclined(solution, steps, 0.25);
    }
  }

  @Test
  void aFastModeIsNotHiddenInTheRoundingOfASlowOne() {
    Stages stages = Sketch.diagonal(1.25, 2).reach(60, 0).stages(0.4, 0.25);
    Multipliers y =
        new Multipliers(
            ofState(stages, vector(-1.25, -2)).growing(), vector(-Math.pow(1.25, -59)), List.of());
    assertThat(proof(ending(stages, vector(0, 0), y, -0.5, -0.5)).claim()).isEqualTo(UNPROVED);
  }

  @ParameterizedTest
  @EnumSource(EngineKind.class)
  @Tag("solves")
  void noFuelIsSpentOnAModeThatNothingAsksAbout(EngineKind engine) {
    for (int steps : new int[] {12, 20, 35, 60}) {
      Solution solution = Sketch.diagonal(1.25, 2).reach(steps, 0).solve(engine, 0.4, 0.25);
      assertRightOrDeclined(solution, steps, 0.5);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 20, 40, 100, 400})
  @Tag("solves")
  void aGrowingModeIsKeptInItsBoxOverAnyWindow(int steps) {
    Solution solution =
        Sketch.diagonal(2)
            .window(steps)
            .keep(onState(Steps.ALL, -1, 1, 1))
            .solve(EngineKind.DUAL_SIMPLEX, 0.25);
    assertThat(solution.outcome()).isEqualTo(Outcome.OPTIMAL);
    assertThat(solution.plan().objective())
        .isCloseTo(0.5 - Math.scalb(1.0, 1 - steps), within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 100, 400, 1500})
  @Tag("solves")
  void soAreModesOfDifferentSpeedsAndAPendulumWhoseAngleAloneIsLimited(int steps) {
    Solution two =
        Sketch.diagonal(1.25, 2)
            .window(steps)
            .keep(onState(Steps.ALL, -1, 1, 1, 0))
            .keep(onState(Steps.ALL, -1, 1, 0, 1))
            .solve(EngineKind.DUAL_SIMPLEX, 0.4, 0.25);
    assertThat(two.outcome()).isEqualTo(Outcome.OPTIMAL);
    assertThat(two.plan().objective())
        .isCloseTo(1 - Math.pow(2, 1 - steps) - Math.pow(1.25, 1 - steps), within(1e-7));
    Sketch pendulum =
        new Sketch(
            new Plant(
                new double[][] {{0, 1}, {9, 0}},
                new double[][] {{0}, {1}},
                TimeDomain.CONTINUOUS,
                0.2));
    double forEver = pendulum.solve(EngineKind.DUAL_SIMPLEX, 0.05, 0).plan().objective();
    Solution upright =
        pendulum
            .window(steps)
            .keep(onState(Steps.ALL, -0.2, 0.2, 1, 0))
            .solve(EngineKind.DUAL_SIMPLEX, 0.05, 0);
    assertThat(upright.outcome()).isEqualTo(Outcome.OPTIMAL);
    assertThat(upright.plan().objective()).isCloseTo(forEver, within(1e-6));
  }
}
