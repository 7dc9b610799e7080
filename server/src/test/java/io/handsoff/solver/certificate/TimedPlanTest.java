package io.handsoff.solver.certificate;

import static io.handsoff.solver.certificate.Claims.MISSES;
import static io.handsoff.solver.certificate.Claims.OUT_OF_BOUNDS;
import static io.handsoff.solver.certificate.Claims.assertOptimal;
import static io.handsoff.solver.certificate.Claims.assertUnproved;
import static io.handsoff.solver.certificate.Claims.check;
import static io.handsoff.solver.certificate.Claims.claim;
import static io.handsoff.solver.certificate.Claims.limit;
import static io.handsoff.solver.certificate.Claims.ofEnd;
import static io.handsoff.solver.certificate.Claims.plan;
import static io.handsoff.solver.certificate.Claims.proof;
import static io.handsoff.solver.certificate.Proof.Claim.OPTIMAL;
import static io.handsoff.solver.certificate.Proof.Claim.OPTIMAL_WITHIN_HORIZON;
import static io.handsoff.solver.certificate.Proof.Claim.UNPROVED;
import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.NONE;
import static io.handsoff.solver.stage.Sketch.ball;
import static io.handsoff.solver.stage.Sketch.onInput;
import static io.handsoff.solver.stage.Sketch.onState;
import static io.handsoff.solver.stage.Sketch.only;
import static io.handsoff.solver.stage.Sketch.priced;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Plans with an end, mostly of x+ = x + u from 0 to 1 in two steps, the second three times as dear.
 */
class TimedPlanTest {
  private static final Constraint HALFWAY = onState(only(1), -INF, 0.5, 1);

  private static Sketch twoSteps() {
    return Sketch.diagonal(1).max(2).weightsAt(only(1), 3).reach(2, 1);
  }

  /** The same in the plane, to (3, 4) with one engine. */
  private static Sketch oneEngine(double bound) {
    return Sketch.diagonal(1, 1)
        .group(0, 1)
        .max(bound, bound)
        .weightsAt(only(1), 3, 3)
        .reach(2, 3, 4);
  }

  @Test
  void aPlanForRowsThatAreATenthTooTightIsNotOptimal() {
    Stages stages = twoSteps().keep(HALFWAY).stages(0);
    assertOptimal(proof(stages, ofEnd(3, limit(1, 2)), 0.5, 0.5), 2);
    assertUnproved(proof(stages, ofEnd(3, limit(1, 2)), 0.45, 0.55), 2, 2.1);
    Stages mirrored = twoSteps().keep(onState(only(1), -0.5, 7, -1)).stages(0);
    assertOptimal(proof(mirrored, ofEnd(3, limit(1, -2)), 0.5, 0.5), 2);
    assertUnproved(proof(mirrored, ofEnd(3, limit(1, -2)), 0.45, 0.55), 2, 2.1);
  }

  @Test
  void aHardLimitMayBePassedByRoundingOnly() {
    Stages stages = twoSteps().reach(2, 100).max(200).keep(onState(only(1), -INF, 50, 1)).stages(0);
    Proof near = proof(stages, ofEnd(3, limit(1, 2)), 50 + 0.9e-6, 50 - 0.9e-6);
    assertThat(near.claim()).isEqualTo(OPTIMAL);
    assertThat(near.violation()).isZero();
    assertThat(near.lowerBound()).isEqualTo(near.objective());
    assertThat(near.contacts()).extracting(Proof.Contact::excess).containsExactly(0.0);
    assertThat(check(stages, ofEnd(3, limit(1, 2)), 50 + 1.1e-6, 50 - 1.1e-6))
        .isEqualTo(new Verdict.Breach(1));
  }

  @Test
  void passingALimitByRoundingExcusesNoOtherLoss() {
    Stages stages =
        Sketch.diagonal(1, 1)
            .reach(2, 1, 1e-3)
            .weightsAt(only(1), 1000, 2)
            .keep(onState(only(1), -INF, 0.999, 1, 0))
            .stages(0, 0);
    Multipliers y = ofEnd(vector(1000, 1), limit(1, 999));
    assertThat(claim(stages, y, 0.999 + 8e-10, 1e-3, 1e-3 - 8e-10, 0)).isEqualTo(OPTIMAL);
    assertThat(claim(stages, y, 0.999 + 8e-10, 1e-3 - 5e-7, 1e-3 - 8e-10, 5e-7))
        .isEqualTo(UNPROVED);
  }

  @Test
  void anArrivalMayBeMissedByRoundingOnly() {
    Stages stages = twoSteps().stages(0);
    Proof over = proof(stages, ofEnd(1), 1 + 0.9e-8, 0);
    assertThat(over.claim()).isEqualTo(OPTIMAL);
    assertThat(over.lowerBound()).isCloseTo(1, within(1e-14));
    assertThat(claim(stages, ofEnd(1), 1 - 1.9e-8, 0)).isEqualTo(UNPROVED);
    assertThat(check(stages, ofEnd(1), 1 - 2.1e-8, 0)).isEqualTo(MISSES);
    assertThat(check(Sketch.mass().arrive(1, 0.5, 0).stages(0, 0), Multipliers.NONE, 1))
        .isEqualTo(MISSES);
  }

  @Test
  void aPlanHasWholeStepsWithinItsTimeAndKeepsBoundsThatExcludeZero() {
    assertThat(check(twoSteps().stages(0), ofEnd(1), 1, 0, 0)).isEqualTo(OUT_OF_BOUNDS);
    assertThat(check(oneEngine(9).stages(0, 0), Multipliers.NONE, 3, 4, 0))
        .isEqualTo(OUT_OF_BOUNDS);
    assertThat(
            check(Sketch.diagonal(1, 1).reach(2, 0, 2).stages(0, 0), Multipliers.NONE, 0, 0, 0, 2))
        .isEqualTo(OUT_OF_BOUNDS);
    Stages forced = twoSteps().boundsAt(only(1), vector(0.25), 2).stages(0);
    assertThat(check(forced, ofEnd(1), 1)).isEqualTo(OUT_OF_BOUNDS);
    assertOptimal(proof(forced, ofEnd(1), 0.75, 0.25), 1.5);
    assertUnproved(proof(forced, ofEnd(1), 0.5, 0.5), 1.5, 2);
    Stages backward = twoSteps().boundsAt(only(1), vector(-2), -0.25).stages(0);
    assertOptimal(proof(backward, ofEnd(1), 1.25, -0.25), 2);
    assertUnproved(proof(backward, ofEnd(1), 1.5, -0.5), 2, 3);
  }

  @Test
  void aPlanThatStopsEarlyIsOptimalOnlyIfTheRestIsWorthNothing() {
    assertOptimal(proof(twoSteps().stages(0), ofEnd(1), 1), 1);
    Proof early = proof(twoSteps().weightsAt(only(1), 0.5).stages(0), ofEnd(1), 1);
    assertThat(early.claim()).isEqualTo(OPTIMAL_WITHIN_HORIZON);
    assertThat(early.wanted()).isEqualTo(2);
  }

  @Test
  void multipliersOfTheWrongShapeOrSignProveNothing() {
    Stages stages = twoSteps().keep(onState(Steps.ALL, -INF, 1, 1)).stages(0);
    assertOptimal(proof(stages, ofEnd(2, limit(1, 1)), 1, 0), 1);
    assertOptimal(proof(stages, ofEnd(3, limit(1, 1), limit(2, 1)), 1, 0), 1);
    for (Multipliers wrong :
        List.of(
            ofEnd(0.5, limit(1, -0.5)),
            ofEnd(3, limit(2, 1), limit(1, 1)),
            ofEnd(3, limit(1, 1), limit(1, 1)),
            ofEnd(1, limit(0, 1e-12)),
            ofEnd(1, limit(3, 1e-12)),
            ofEnd(2, limit(1, 1, 0)),
            ofEnd(2, limit(1, Double.NaN)),
            ofEnd(2, new Multipliers.OfLimit(1, 1, 1, NONE)),
            ofEnd(vector(1, 0)),
            new Multipliers(vector(0), vector(1), List.of()))) {
      assertThat(claim(stages, wrong, 1, 0)).as("%s", wrong).isEqualTo(UNPROVED);
    }
  }

  @Test
  void eachLimitOfAStepHasItsOwnMultiplier() {
    Stages stages = twoSteps().keep(onState(Steps.ALL, -9, 9, 1)).keep(HALFWAY).stages(0);
    Proof proof =
        proof(stages, ofEnd(3, limit(1, 0), new Multipliers.OfLimit(1, 1, 2, NONE)), 0.5, 0.5);
    assertOptimal(proof, 2);
    assertThat(proof.contacts())
        .containsExactly(new Proof.Contact(stages.at(1).limits()[1], 1, 2, 0));
  }

  @Test
  void aPricedLimitIsPassedAtItsPriceAndNoMultiplierMayBeHigher() {
    Stages stages = twoSteps().keep(priced(HALFWAY, 1.5)).stages(0);
    Proof best = proof(stages, ofEnd(2.5, limit(1, 1.5)), 1, 0);
    assertOptimal(best, 1.75);
    assertThat(best.contacts()).extracting(Proof.Contact::excess).containsExactly(0.5);
    assertUnproved(proof(stages, ofEnd(2, limit(1, 1)), 1, 0), 1.5, 1.75);
    assertUnproved(proof(stages, ofEnd(1), 1, 0), 1, 1.75);
    assertThat(claim(stages, ofEnd(3, limit(1, 2)), 0.5, 0.5)).isEqualTo(UNPROVED);
  }

  @Test
  void aHugePenaltyIsNotChargedForRounding() {
    Stages stages =
        twoSteps()
            .reach(2, 100)
            .max(200)
            .keep(priced(onState(only(1), -INF, 50, 1), 1e12))
            .stages(0);
    Proof near = proof(stages, ofEnd(3, limit(1, 2)), 50 + 0.9e-10, 50);
    assertThat(near.objective()).isCloseTo(200, within(1e-9));
    assertThat(proof(stages, ofEnd(3, limit(1, 2)), 50 + 1.1e-10, 50).objective())
        .isCloseTo(310, within(0.1));
  }

  @Test
  void aChangeLimitTiesAnInputToTheOneBefore() {
    Stages ramp = twoSteps().change(0.5).after(1).stages(0);
    assertOptimal(proof(ramp, ofEnd(2, limit(1, -1)), 0.75, 0.25), 1.5);
    assertUnproved(proof(ramp, ofEnd(2, limit(1, -1)), 0.5, 0.5), 1.5, 2);
    assertThat(check(ramp, ofEnd(1), 1, 0)).isEqualTo(new Verdict.Breach(1));
    Stages fromRest = twoSteps().change(0.6).stages(0);
    assertOptimal(proof(fromRest, ofEnd(3, limit(0, 2)), 0.6, 0.4), 1.8);
    assertThat(check(fromRest, ofEnd(3), 0.7, 0.3)).isEqualTo(new Verdict.Breach(0));
    assertThat(check(twoSteps().keep(onInput(only(0), -INF, 0.6, 1)).stages(0), ofEnd(3), 0.7, 0.3))
        .isEqualTo(new Verdict.Breach(0));
  }

  @Test
  void aGroupFiresAlongItsWorthWithinARoundBound() {
    Stages stages = oneEngine(4).stages(0, 0);
    Multipliers y = ofEnd(vector(1.8, 2.4));
    assertOptimal(proof(stages, y, 2.4, 3.2, 0.6, 0.8), 7);
    assertUnproved(proof(stages, y, 1.5, 2, 1.5, 2), 7, 10);
    assertUnproved(proof(stages, y, 0, 4, 3, 0), 7, 13);
    assertUnproved(proof(stages, ofEnd(vector(0.3, 0.4)), 2.4, 3.2, 0.6, 0.8), 2.5, 7);
    assertThat(check(stages, y, 3, 4, 0, 0)).isEqualTo(OUT_OF_BOUNDS);
    assertThat(check(stages, y, 0, 0, 3, 4)).isEqualTo(OUT_OF_BOUNDS);
    assertThat(check(stages, y, 2.4, 3.2 + 1e-14, 0.6, 0.8)).isEqualTo(OUT_OF_BOUNDS);
  }

  @Test
  void aBallIsPricedAlongADirectionNoLongerThanItsMultiplier() {
    Stages stages = oneEngine(9).keep(ball(only(1), 9, -3, -4)).stages(0, 0);
    double[] end = {1.8, 2.4};
    assertOptimal(proof(stages, ofEnd(end, limit(1, 2, 1.2, 1.6)), 2.4, 3.2, 0.6, 0.8), 7);
    assertUnproved(proof(stages, ofEnd(end, limit(1, 2, 1.2, 1.6)), 1.5, 2, 1.5, 2), 7, 10);
    // With this direction, the dearer plan would seem to lie on the ball.
    assertThat(claim(stages, ofEnd(end, limit(1, 2 * 7.5 / 9, 1.2, 1.6)), 1.5, 2, 1.5, 2))
        .isEqualTo(UNPROVED);
    assertThat(check(stages, ofEnd(end), 3, 4, 0, 0)).isEqualTo(new Verdict.Breach(1));
  }

  @Test
  void anInputWithoutABoundIsBoundedByWhatThePlanCosts() {
    Stages stages = twoSteps().max(INF).weights(2).stages(0);
    assertThat(claim(stages, ofEnd(2 + 1e-9), 1, 0)).isEqualTo(OPTIMAL);
    assertUnproved(proof(stages, ofEnd(3), 0, 1), 1.5, 3);
  }

  @Test
  void aFreeInputMustBeWorthNothingUnlessItIsAtItsBound() {
    Stages bounded = twoSteps().weights(0).boundsAt(only(0), NONE, 0.75).stages(0);
    assertOptimal(proof(bounded, ofEnd(3), 0.75, 0.25), 0.75);
    assertUnproved(proof(bounded, ofEnd(3), 0.5, 0.5), 0.75, 1.5);
    assertUnproved(proof(twoSteps().weights(0).max(INF).stages(0), ofEnd(3), 0.5, 0.5), 0, 1.5);
  }

  /**
   * The second input is free, and moves both states alike. Its worth is the sum of the multipliers.
   */
  @ParameterizedTest
  @CsvSource({
    "Infinity,1.9e-8,OPTIMAL",
    "Infinity,2.1e-8,UNPROVED",
    "1e18,1.5e-13,OPTIMAL",
    "1e18,2.5e-13,UNPROVED",
    "1e19,2.5e-13,UNPROVED"
  })
  void theWorthOfAFreeInputMayBeRounding(double bound, double worth, Proof.Claim expected) {
    Stages stages =
        Sketch.of(Matrices.identity(2), vector(1, 1), vector(0, 1))
            .weights(1, 0)
            .max(9, bound)
            .reach(1, 1.25, 0.25)
            .stages(0, 0);
    assertThat(claim(stages, ofEnd(vector(1, worth - 1)), 1, 0.25)).isEqualTo(expected);
  }

  @Test
  void multipliersThatCancelBeyondTheirDigitsProveNothing() {
    Stages stages = twoSteps().keep(onState(only(2), -INF, 1, 1)).stages(0);
    assertThat(claim(stages, ofEnd(0x1p20 + 1, limit(2, 0x1p20)), 1, 0)).isEqualTo(OPTIMAL);
    assertThat(claim(stages, ofEnd(0x1p50 + 3, limit(2, 0x1p50)), 0, 1)).isEqualTo(UNPROVED);
  }

  /** One input tells apart two modes that differ by that much, over 1,000 steps. */
  @ParameterizedTest
  @CsvSource({"-28,OPTIMAL", "-31,OPTIMAL", "-34,LOST_IN_ROUNDING", "-38,UNPROVED"})
  void aHoldThatIsOnlyRoundingIsNotCalledOptimal(int exponent, Proof.Claim expected) {
    double mode = 1 + Math.scalb(1.0, exponent);
    double grown = 1;
    for (int k = 1; k < 1000; k++) {
      grown *= mode;
    }
    Stages stages =
        Sketch.of(new double[][] {{1, 0}, {0, mode}}, vector(1), vector(1))
            .reach(1000, 0, grown - 1)
            .stages(0, 0);
    double[] efforts = new double[1000];
    efforts[0] = 1;
    efforts[999] = -1;
    double second = 2 / (grown - 1);
    assertThat(claim(stages, ofEnd(vector(-1 - second, second)), efforts)).isEqualTo(expected);
  }

  @Test
  void theTrimIsAProblemOfOneStageWithTheSameProof() {
    Sketch twoHeaters = Sketch.of(new double[][] {{0.5}}, vector(1, 2)).hold(5);
    Stages stages =
        Stages.single(
            new double[][] {{1, 2}},
            vector(2.5),
            twoHeaters.timetable().steady().actuators(),
            new Limit[0],
            UNLIMITED);
    assertOptimal(proof(stages, ofEnd(1), 0.5, 1), 1.5);
    assertUnproved(proof(stages, ofEnd(1), 1, 0.75), 1.5, 1.75);
    assertThat(check(stages, ofEnd(1), 0.4, 1)).isEqualTo(MISSES);
    assertThat(twoHeaters.prepared().trim()).containsExactly(vector(0.5, 1), within(1e-12));
    assertThat(twoHeaters.group(0, 1).max(2, 2).prepared().trim())
        .containsExactly(vector(0.5, 1), within(1e-6));
  }

  @Test
  void aGroupIsWorthWhatItsOwnStepMakesIt() {
    Stages stages = Sketch.diagonal(0.5, 0.5).group(0, 1).reach(3, 0.75, 1).stages(0, 0);
    assertOptimal(proof(stages, ofEnd(vector(1.2, 1.6)), 0, 0, 0.3, 0.4, 0.6, 0.8), 1.5);
    assertUnproved(proof(stages, ofEnd(vector(1.2, 1.6)), 0.6, 0.8, 0, 0, 0.6, 0.8), 1.5, 2);
  }

  @Test
  void anIdleGroupThatIsWorthUsingLeavesAGap() {
    // Firing a step later would do twice as much.
    Stages stages = Sketch.diagonal(0.5, 0.5).group(0, 1).reach(2, 0.15, 0.2).stages(0, 0);
    assertThat(claim(stages, ofEnd(vector(1.2, 1.6)), 0.3, 0.4, 0, 0))
        .isEqualTo(Proof.Claim.UNPROVED);
    assertOptimal(proof(stages, ofEnd(vector(0.6, 0.8)), 0, 0, 0.15, 0.2), 0.25);
  }

  @ParameterizedTest
  @CsvSource({"2e-10, OPTIMAL", "8e-10, UNPROVED"})
  void aPlanMayNotUndercutTheOptimumByPassingADearLimitWithinRounding(
      double excess, Proof.Claim expected) {
    // The first input is a thousand times weaker, so the limit on the second is worth 999.
    Stages stages =
        Sketch.diagonal(1e-3).reach(2, 0.5005).keep(onInput(only(1), -INF, 0.5, 1)).stages(0);
    Candidate plan = plan(ofEnd(1000, limit(1, 999)), 0.5 - 1000 * excess, 0.5 + excess);
    assertThat(proof(Certificate.check(stages, plan, UNLIMITED)).claim()).isEqualTo(expected);
    assertThat(proof(Certificate.checkWithinRounding(stages, plan, UNLIMITED)).claim())
        .isEqualTo(Proof.Claim.OPTIMAL);
  }
}
