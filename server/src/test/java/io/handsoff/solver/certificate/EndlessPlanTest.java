package io.handsoff.solver.certificate;

import static io.handsoff.solver.certificate.Claims.MISSES;
import static io.handsoff.solver.certificate.Claims.OUT_OF_BOUNDS;
import static io.handsoff.solver.certificate.Claims.assertOptimal;
import static io.handsoff.solver.certificate.Claims.assertUnproved;
import static io.handsoff.solver.certificate.Claims.check;
import static io.handsoff.solver.certificate.Claims.claim;
import static io.handsoff.solver.certificate.Claims.limit;
import static io.handsoff.solver.certificate.Claims.ofEnd;
import static io.handsoff.solver.certificate.Claims.ofState;
import static io.handsoff.solver.certificate.Claims.proof;
import static io.handsoff.solver.certificate.Proof.Claim.OPTIMAL;
import static io.handsoff.solver.certificate.Proof.Claim.OPTIMAL_WITHIN_HORIZON;
import static io.handsoff.solver.certificate.Proof.Claim.UNPROVED;
import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.NONE;
import static io.handsoff.solver.stage.Sketch.ball;
import static io.handsoff.solver.stage.Sketch.between;
import static io.handsoff.solver.stage.Sketch.every;
import static io.handsoff.solver.stage.Sketch.onInput;
import static io.handsoff.solver.stage.Sketch.onState;
import static io.handsoff.solver.stage.Sketch.only;
import static io.handsoff.solver.stage.Sketch.priced;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Plans without an end, mostly of x+ = 2 x + u. From 0.625 the best is u = (-1, -0.5), and a unit
 * of x is worth -4. A limit that is far away makes the certificate sum by stages, not by its table.
 */
class EndlessPlanTest {

  private static Stages stages(Sketch sketch, boolean byStages, double... state) {
    if (byStages) {
      sketch.keep(onState(Steps.ALL, -1e30, 1e30, Vectors.axis(state.length, 0)));
    }
    return sketch.stages(state);
  }

  private static Stages doubling(boolean byStages, double state) {
    return stages(Sketch.diagonal(2), byStages, state);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void provesTheBestPlanAndBoundsADearerOne(boolean byStages) {
    Stages stages = doubling(byStages, 0.625);
    assertOptimal(proof(stages, ofState(stages, -4), -1, -0.5), 1.5);
    assertUnproved(proof(stages, ofState(stages, -4), -1, 0, -1), 1.5, 2);
    assertUnproved(proof(stages, ofState(stages, -8), -1, 0, -1), 1, 2);
    assertUnproved(proof(stages, ofState(stages, -1), -1, -0.5), 0.625, 1.5);
    assertUnproved(proof(stages, ofState(stages, 4), -1, -0.5), 0, 1.5);
    assertUnproved(proof(stages, Multipliers.NONE, -1, -0.5), 0, 1.5);
    Stages mirrored = doubling(byStages, -0.625);
    assertOptimal(proof(mirrored, ofState(mirrored, 4), 1, 0.5), 1.5);
    assertUnproved(proof(mirrored, ofState(mirrored, 1), 1, 0.5), 0.625, 1.5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void countsWeights(boolean byStages) {
    Stages stages = stages(Sketch.diagonal(2).weights(3), byStages, 0.625);
    assertOptimal(proof(stages, ofState(stages, -12), -1, -0.5), 4.5);
    assertUnproved(proof(stages, ofState(stages, -4), -1, -0.5), 2.5, 4.5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void atRestNothingIsCheaperThanNothing(boolean byStages) {
    assertOptimal(proof(doubling(byStages, 0), Multipliers.NONE), 0);
    assertThat(check(doubling(byStages, 1e-200), Multipliers.NONE)).isEqualTo(MISSES);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void boundsAreExact(boolean byStages) {
    Stages stages = doubling(byStages, 0.625);
    for (double first : vector(Math.nextDown(-1.0), Math.nextUp(1.0), Double.NaN)) {
      assertThat(check(stages, ofState(stages, -4), first, -0.5)).isEqualTo(OUT_OF_BOUNDS);
    }
    assertThat(check(stages(Sketch.diagonal(2).max(INF), byStages, 1), Multipliers.NONE, -INF))
        .isEqualTo(OUT_OF_BOUNDS);
    assertThat(
            Certificate.check(stages, new Candidate(NONE, vector(1), Multipliers.NONE), UNLIMITED))
        .isEqualTo(OUT_OF_BOUNDS);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPlanMayMissByOnePartInABillion(boolean byStages) {
    Stages stages = doubling(byStages, 0.625);
    for (double sign : vector(-1, 1)) {
      Proof near = proof(stages, ofState(stages, -4), -1, -0.5 + sign * 2e-9);
      assertThat(near.claim()).isEqualTo(OPTIMAL);
      assertThat(near.lowerBound()).isCloseTo(Math.min(1.5, near.objective()), within(1e-13));
      assertThat(check(stages, ofState(stages, -4), -1, -0.5 + sign * 3e-9)).isEqualTo(MISSES);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theGapMayBeOnePartInAHundredMillion(boolean byStages) {
    Stages stages = doubling(byStages, 0.625);
    for (double sign : vector(-1, 1)) {
      assertThat(claim(stages, ofState(stages, -4 * (1 + sign * 2.8e-8)), -1, -0.5))
          .isEqualTo(OPTIMAL);
      assertThat(claim(stages, ofState(stages, -4 * (1 + sign * 3.2e-8)), -1, -0.5))
          .isEqualTo(UNPROVED);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void multipliersThatAreNoNumbersProveNothing(boolean byStages) {
    Stages stages = doubling(byStages, 0.5);
    for (double y : vector(Double.NaN, INF, -INF)) {
      assertThat(claim(stages, Multipliers.of(vector(y)), -1)).isEqualTo(UNPROVED);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCheapModeMustBeCancelledToo(boolean byStages) {
    Stages stages = stages(Sketch.diagonal(2, 2).weights(1, 1e-12), byStages, 0.25, 0.25);
    Multipliers y = ofState(stages, vector(-2, -2e-12));
    assertThat(claim(stages, y, -0.5, -0.5 * (1 - 0.9e-6))).isEqualTo(OPTIMAL);
    assertThat(check(stages, y, -0.5, -0.5 * (1 - 1.1e-6)))
        .isEqualTo(new Verdict.Flaw(Verdict.Kind.LEAVES_A_CHEAP_MODE));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void laterInputsThatAreWorthUsingLeaveOnlyTheHorizonProved(boolean byStages) {
    Stages stages = doubling(byStages, 0.5);
    assertThat(claim(stages, ofState(stages, -4 * (1 + 0.5e-9)), -1)).isEqualTo(OPTIMAL);
    assertThat(claim(stages, ofState(stages, -4 * (1 + 2e-9)), -1))
        .isEqualTo(OPTIMAL_WITHIN_HORIZON);
    assertThat(proof(stages, ofState(stages, -7), -1).wanted()).isEqualTo(2);
    assertThat(proof(stages, ofState(stages, -15), -1).wanted()).isEqualTo(3);
    assertThat(proof(stages, ofState(stages, -15), -1).lowerBound()).isCloseTo(1, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anInputIsNotWantedInADirectionThatItLacks(boolean byStages) {
    for (double sign : vector(-1, 1)) {
      Sketch oneWay = Sketch.diagonal(-2).min(Math.min(0, sign)).max(Math.max(0, sign));
      Stages stages = stages(oneWay, byStages, sign * 0.5);
      assertOptimal(proof(stages, ofState(stages, -sign * 8 * (1 + 0.5e-9)), sign), 1);
      Proof tempted = proof(stages, ofState(stages, -sign * 8 * (1 + 2e-9)), sign);
      assertThat(tempted.claim()).isEqualTo(OPTIMAL_WITHIN_HORIZON);
      assertThat(tempted.wanted()).isEqualTo(3);
    }
  }

  /** The worth of the one input turns with the plant, and peaks only after a quarter turn. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theTailIsFollowedUntilNoInputCanBeWorthUsing(boolean byStages) {
    for (int quarter : new int[] {10, 100, 300}) {
      double radius = Math.pow(1.5, 1.0 / quarter);
      double c = radius * Math.cos(Math.PI / 2 / quarter);
      double s = radius * Math.sin(Math.PI / 2 / quarter);
      Stages stages =
          stages(
              Sketch.of(new double[][] {{c, -s}, {s, c}}, vector(c, 0), vector(s, 0)),
              byStages,
              -1e-3,
              0);
      for (double across : vector(0.5, -3)) {
        // Input k is worth (cos(k t) - across sin(k t)) / radius^k.
        boolean wanted = across < 0;
        Proof proof = proof(stages, ofState(stages, vector(1, across)), 1e-3, 0);
        assertThat(proof.claim()).isEqualTo(wanted ? OPTIMAL_WITHIN_HORIZON : OPTIMAL);
      }
      assertThat(proof(stages, ofState(stages, vector(1, 1.9)), 1e-3, 0).wanted())
          .isGreaterThan(quarter / 2);
    }
  }

  /** Two integrators under alpha = 2. The first needs 31 steps, which cost 1.6e9 in all. */
  private static double[] withEarly(double first, double second) {
    double[] efforts = new double[62];
    Arrays.setAll(efforts, j -> j % 2 == 1 ? 0 : j < 60 ? 1 : 0.5);
    efforts[1] = first;
    efforts[3] = second;
    return efforts;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEarlyInputIsJudgedAgainstItsOwnPrice(boolean byStages) {
    Stages stages = stages(Sketch.diagonal(1, 1).alpha(2), byStages, -30.5, -1.5);
    Multipliers y = ofState(stages, vector(0x1p30, 2));
    assertOptimal(proof(stages, y, withEarly(1, 0.5)), 1.5 * 0x1p30 + 1);
    assertUnproved(proof(stages, y, withEarly(0.5, 1)), 1.5 * 0x1p30 + 1, 1.5 * 0x1p30 + 1.5);
  }

  @Test
  void anEarlyInputMayMissItsPriceByOnePartInAMillion() {
    Stages stages = stages(Sketch.diagonal(1, 1).alpha(2), true, -30.5, -1.5);
    Multipliers y = ofState(stages, vector(0x1p30, 2));
    assertThat(claim(stages, y, withEarly(1 - 1.8e-6, 0.5 + 1.8e-6))).isEqualTo(OPTIMAL);
    assertThat(claim(stages, y, withEarly(1 - 2.2e-6, 0.5 + 2.2e-6))).isEqualTo(UNPROVED);
  }

  @Test
  void anEarlyLimitIsJudgedAgainstItsOwnPrice() {
    Constraint gentle = onInput(only(0), -INF, 0.5, 0, 1);
    double[] worth = {0x1p30, 2};
    Stages hard = Sketch.diagonal(1, 1).alpha(2).keep(gentle).stages(-30.5, -1.25);
    Multipliers y = ofState(hard, worth, limit(0, 1));
    assertThat(claim(hard, y, withEarly(0.5, 0.75))).isEqualTo(OPTIMAL);
    assertThat(claim(hard, y, withEarly(0.45, 0.8))).isEqualTo(UNPROVED);
    Stages soft = Sketch.diagonal(1, 1).alpha(2).keep(priced(gentle, 10)).stages(-30.5, -1.25);
    assertThat(claim(soft, y, withEarly(0.5, 0.75))).isEqualTo(OPTIMAL);
    assertThat(claim(soft, y, withEarly(1, 0.25))).isEqualTo(UNPROVED);
    assertThat(claim(soft, ofState(soft, worth), withEarly(1, 0.25))).isEqualTo(UNPROVED);
  }

  @Test
  void limitsAndPenaltiesCountWithAlphaToTheStep() {
    Constraint gentle = onInput(only(1), -INF, 0.25, 1);
    Stages hard = Sketch.diagonal(1).alpha(2).keep(gentle).stages(-1.75);
    Multipliers y = ofState(hard, 4, limit(1, 1));
    assertOptimal(proof(hard, y, 1, 0.25, 0.5), 3.5);
    assertUnproved(proof(hard, y, 1, 0.125, 0.625), 3.5, 3.75);
    Stages soft = Sketch.diagonal(1).alpha(2).keep(priced(gentle, 3)).stages(-1.75);
    assertUnproved(proof(soft, y, 1, 0.5, 0.25), 3.5, 4.5);
    Stages cheap = Sketch.diagonal(1).alpha(2).keep(priced(gentle, 0.5)).stages(-1.75);
    assertOptimal(proof(cheap, ofState(cheap, 3, limit(1, 0.5)), 1, 0.75), 3);
  }

  @Test
  void theStepBackToTheTrimKeepsTheChangeLimit() {
    Stages stages = Sketch.diagonal(2).change(0.5).after(-1).stages(0.5);
    assertThat(check(stages, ofState(stages, -2), -1)).isEqualTo(new Verdict.Breach(1));
  }

  @Test
  void afterAStepThatForgetsTheStateThePlanIsJudgedAtTheJunction() {
    Stages stages = Sketch.diagonal(2).plantAt(only(0), new double[][] {{0}}, 1.625).stages(77);
    assertThat(stages.junction()).isEqualTo(1);
    assertOptimal(proof(stages, ofState(stages, -4), -1, -1, -0.5), 2.5);
    assertUnproved(proof(stages, ofState(stages, -4), -0.875, -1, -1), 2.5, 2.875);
    assertThat(check(stages, ofState(stages, -4), -1, -1, -0.4)).isEqualTo(MISSES);
  }

  @Test
  void aMissAtALateJunctionCountsWithAlphaToItsStep() {
    Stages stages =
        Sketch.diagonal(1).alpha(2).plantAt(only(0), new double[][] {{0}}, 1.5).stages(77);
    Proof over = proof(stages, ofState(stages, -1), -1, -0.5 - 4e-10);
    assertThat(over.claim()).isEqualTo(OPTIMAL);
    assertThat(over.lowerBound()).isCloseTo(2, within(1e-13));
  }

  @Test
  void aCheapStepLateInThePeriodIsSeenFromAnyClock() {
    for (long clock : new long[] {0, 12L << 40, -16}) {
      Sketch tariff = Sketch.diagonal(2).period(12).clock(clock);
      Stages dear = tariff.weightsAt(every(11), 5e-4).stages(0.25);
      assertOptimal(proof(dear, ofState(dear, -2), -0.5), 0.5);
      Stages cheap = tariff.weightsAt(every(11), 4.8e-4).stages(0.25);
      Proof proof = proof(cheap, ofState(cheap, -2), -0.5);
      assertThat(proof.claim()).isEqualTo(OPTIMAL_WITHIN_HORIZON);
      assertThat(proof.wanted()).isEqualTo(12);
    }
  }

  @Test
  void aPeriodicTailFadesByAlphaToo() {
    Sketch tariff = Sketch.diagonal(1).alpha(2).period(8).clock(3);
    Stages dear = tariff.weightsAt(every(7), 0.063).stages(0.5);
    assertOptimal(proof(dear, ofState(dear, -1), -0.5), 0.5);
    Stages cheap = tariff.weightsAt(every(7), 0.062).stages(0.5);
    assertThat(proof(cheap, ofState(cheap, -1), -0.5).wanted()).isEqualTo(5);
  }

  @Test
  void aGroupInTheTailIsJudgedByTheLengthOfItsWorth() {
    Stages stages = Sketch.diagonal(2, 2).group(0, 1).weights(2, 2).stages(0.3, 0.4);
    assertOptimal(proof(stages, ofState(stages, vector(-0.6 * 7.9, -0.8 * 7.9)), -0.6, -0.8), 2);
    assertThat(proof(stages, ofState(stages, vector(-0.6 * 8.1, -0.8 * 8.1)), -0.6, -0.8).wanted())
        .isEqualTo(2);
  }

  /** The first state of this stable plant is k 0.9^(k - 1), at most 3.874 at steps 9 and 10. */
  private static Verdict coasting(Constraint constraint) {
    Sketch hump = Sketch.of(new double[][] {{0.9, 1}, {0, 0.9}}, vector(0), vector(1));
    return check(
        hump.period(constraint.steps().repeats() ? 5 : 0).keep(constraint).stages(0, 1),
        Multipliers.NONE);
  }

  @Test
  void theFreeMotionAfterAPlanKeepsEveryLimit() {
    double peak = 9 * Math.pow(0.9, 8);
    assertThat(coasting(onState(Steps.ALL, -INF, 3.8, 1, 0))).isEqualTo(new Verdict.Breach(8));
    assertThat(coasting(onState(Steps.ALL, -INF, peak - 1e-11, 1, 0)))
        .isEqualTo(new Verdict.Breach(9));
    assertOptimal(proof(coasting(onState(Steps.ALL, -INF, peak, 1, 0))), 0);
    assertThat(coasting(priced(onState(Steps.ALL, -INF, 3.8, 1, 0), 1)))
        .isEqualTo(new Verdict.Breach(8));
    assertThat(coasting(ball(Steps.ALL, 3.89, 0, 0))).isEqualTo(new Verdict.Breach(9));
    assertOptimal(proof(coasting(ball(Steps.ALL, 3.9, 0, 0))), 0);
    assertThat(coasting(onState(every(2), -INF, 3.75, 1, 0))).isEqualTo(new Verdict.Breach(12));
    assertOptimal(proof(coasting(onState(every(2), -INF, 3.77, 1, 0))), 0);
  }

  @Test
  void aPenaltyAfterTheHorizonNeedsItsMultiplier() {
    Stages stages =
        Sketch.diagonal(0.5).keep(priced(onState(between(1, 2), -INF, 1, 1), 0.25)).stages(8);
    assertThat(check(stages, Multipliers.NONE)).isEqualTo(new Verdict.Breach(2));
    assertThat(check(stages, Multipliers.NONE, 0)).isEqualTo(new Verdict.Breach(2));
    assertUnproved(proof(stages, Multipliers.NONE, 0, 0), 0, 1);
    assertOptimal(proof(stages, ofEnd(NONE, limit(1, 0.25), limit(2, 0.25))), 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLateInputLosesAlphaToItsStep(boolean byStages) {
    Stages stages = stages(Sketch.diagonal(1).alpha(2), byStages, -1.5);
    assertUnproved(proof(stages, ofState(stages, 2), 1, 0, 0.5), 2, 3);
  }

  @Test
  void theTailOfSeveralInputsBeginsAfterTheHorizon() {
    Stages stages = Sketch.diagonal(2, 2).stages(0.875, 0.875);
    assertOptimal(proof(stages, ofState(stages, vector(-15, -15)), -1, -1, -1, -1, -1, -1), 6);
  }

  @Test
  void aTailIsLookedAtForAsManyStepsAgainOnceItIsWanted() {
    Stages tabled = Sketch.diagonal(1.01).stages(100 * (1 - Math.pow(1.01, -100)));
    double[] full = Vectors.filled(100, -1);
    assertThat(proof(tabled, ofState(tabled, -Math.pow(1.01, 180.5)), full).wanted())
        .isEqualTo(180);
    assertThat(proof(tabled, ofState(tabled, -Math.pow(1.01, 900.5)), full).wanted())
        .isBetween(200, 265);
    Stages staged = stages(Sketch.diagonal(1.01), true, 100 * (1 - Math.pow(1.01, -100)));
    assertThat(proof(staged, ofState(staged, -Math.pow(1.01, 180.5)), full).wanted())
        .isEqualTo(180);
    assertThat(proof(staged, ofState(staged, -Math.pow(1.01, 900.5)), full).wanted())
        .isEqualTo(203);
  }
}
