package io.handsoff.solver.certificate;

import static io.handsoff.solver.certificate.Claims.MISSES;
import static io.handsoff.solver.certificate.Claims.check;
import static io.handsoff.solver.certificate.Claims.claim;
import static io.handsoff.solver.certificate.Claims.limit;
import static io.handsoff.solver.certificate.Claims.ofEnd;
import static io.handsoff.solver.certificate.Claims.ofState;
import static io.handsoff.solver.certificate.Proof.Claim.OPTIMAL;
import static io.handsoff.solver.certificate.Proof.Claim.OPTIMAL_WITHIN_HORIZON;
import static io.handsoff.solver.certificate.Proof.Claim.UNPROVED;
import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.NONE;
import static io.handsoff.solver.stage.Sketch.between;
import static io.handsoff.solver.stage.Sketch.every;
import static io.handsoff.solver.stage.Sketch.onInput;
import static io.handsoff.solver.stage.Sketch.onState;
import static io.handsoff.solver.stage.Sketch.only;
import static io.handsoff.solver.stage.Sketch.priced;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each allowance for rounding turns where it should. Two integrators under alpha = 2 make prices of
 * 2^30.
 */
class RoundingTest {

  private static Sketch integrators() {
    return Sketch.diagonal(1, 1).alpha(2).keep(onState(Steps.ALL, -1e30, 1e30, 1, 0));
  }

  /** The first input is full for 30 steps and half for one, but for the given first efforts. */
  private static double[] longBurn(double full, double... first) {
    double[] efforts = new double[62];
    Arrays.setAll(
        efforts, j -> j < first.length ? first[j] : j % 2 == 1 ? 0 : j < 60 ? full : full / 2);
    return efforts;
  }

  @Test
  void anInputMayMissItsBoundByTheRoundingOfItsWorth() {
    Stages stages = integrators().max(2, 2).stages(-61, 0);
    Multipliers y = ofState(stages, vector(0x1p30, 0));
    assertThat(claim(stages, y, longBurn(2, 2 - 1.9e-11))).isEqualTo(OPTIMAL);
    assertThat(claim(stages, y, longBurn(2, 2 - 2.1e-11))).isEqualTo(UNPROVED);
  }

  @Test
  void anIdleInputIsJudgedAtTheSizeOfTheDearestStep() {
    Stages stages = integrators().max(2, 10).weights(1, 4).stages(-61, 0);
    assertThat(claim(stages, ofState(stages, vector(0x1p30, 4 + 3.9e-6)), longBurn(2)))
        .isEqualTo(OPTIMAL);
    assertThat(claim(stages, ofState(stages, vector(0x1p30, 4 + 4.1e-6)), longBurn(2)))
        .isEqualTo(UNPROVED);
  }

  @Test
  void aLimitMayBeLeftByTheRoundingOfItsTermsOrAShareOfTheDearestStep() {
    Stages dear =
        Sketch.diagonal(1, 1).alpha(2).keep(onInput(only(0), -INF, 0.5, 1, 0)).stages(-30, 0);
    Multipliers y = ofState(dear, vector(0x1p30, 0), limit(0, 0x1p30 - 1));
    assertThat(claim(dear, y, longBurn(1, 0.5 - 1.4e-11))).isEqualTo(OPTIMAL);
    assertThat(claim(dear, y, longBurn(1, 0.5 - 1.6e-11))).isEqualTo(UNPROVED);
    Stages cheap =
        Sketch.diagonal(1, 1).alpha(2).keep(onInput(only(0), -INF, 0.5, 0, 1)).stages(-30.5, -1.25);
    y = ofState(cheap, vector(0x1p30, 2), limit(0, 1));
    assertThat(claim(cheap, y, longBurn(1, 1, 0.5 - 1.7e-6, 1, 0.75 + 1.7e-6))).isEqualTo(OPTIMAL);
    assertThat(claim(cheap, y, longBurn(1, 1, 0.5 - 1.8e-6, 1, 0.75 + 1.8e-6))).isEqualTo(UNPROVED);
  }

  @Test
  void aPenaltyWithoutAMultiplierMayBeAShareOfTheDearestStep() {
    Stages further =
        Sketch.diagonal(1, 1)
            .alpha(2)
            .keep(priced(onInput(only(0), -INF, 0.5 - 4e-7, 0, 1), 4))
            .stages(-30.5, -0.5);
    Stages nearer =
        Sketch.diagonal(1, 1)
            .alpha(2)
            .keep(priced(onInput(only(0), -INF, 0.5 - 3e-7, 0, 1), 4))
            .stages(-30.5, -0.5);
    Multipliers y = ofState(nearer, vector(0x1p30, 1));
    assertThat(claim(nearer, y, longBurn(1, 1, 0.5))).isEqualTo(OPTIMAL);
    assertThat(claim(further, y, longBurn(1, 1, 0.5))).isEqualTo(UNPROVED);
  }

  @Test
  void aLaterInputMayBeWorthAShareOfItsWeightTooMuch() {
    Stages stages = Sketch.diagonal(1).weights(3).reach(2, 1).stages(0);
    assertThat(claim(stages, ofEnd(3 + 2.9e-9), 1)).isEqualTo(OPTIMAL);
    assertThat(claim(stages, ofEnd(3 + 3.1e-9), 1)).isEqualTo(OPTIMAL_WITHIN_HORIZON);
  }

  @Test
  void theWorthOfAFreeGroupMayBeRounding() {
    Stages stages =
        Sketch.of(Matrices.identity(2), vector(1, 1, 1), vector(1, 1, 0))
            .group(0, 1)
            .weights(0, 0, 1)
            .max(INF, INF, 9)
            .reach(1, 1.5, 0.5)
            .stages(0, 0);
    assertThat(claim(stages, ofEnd(vector(1, 2.7e-8 - 1)), 0.25, 0.25, 1)).isEqualTo(OPTIMAL);
    assertThat(claim(stages, ofEnd(vector(1, 2.9e-8 - 1)), 0.25, 0.25, 1)).isEqualTo(UNPROVED);
  }

  /**
   * The second state stays at 2^20, and a multiplier on it makes its last digit worth something.
   */
  @Test
  void theLastDigitsOfTheStartWidenTheGap() {
    Stages stages =
        Sketch.of(Matrices.identity(2), vector(1), vector(0))
            .max(2)
            .reach(3, 1, 0x1p20)
            .stages(0, 0x1p20);
    double allowed = 1e-8 + 16 * Vectors.EPSILON * 3 * 0x1p20 * 16;
    assertThat(claim(stages, ofEnd(vector(1 - 0.98 * allowed, 16)), 1, 0, 0)).isEqualTo(OPTIMAL);
    assertThat(claim(stages, ofEnd(vector(1 - 1.02 * allowed, 16)), 1, 0, 0)).isEqualTo(UNPROVED);
  }

  /**
   * Multipliers of an end and of a limit that cancel each other leave their rounding in the worth.
   */
  @Test
  void theRoundingOfTheWorthMayBeOnePartInAMillionOfTheCost() {
    Stages stages =
        Sketch.diagonal(1).max(9).reach(1, 4).keep(onInput(only(0), -INF, 4, 1)).stages(0);
    double most = Math.rint(1e-6 / (32 * Vectors.EPSILON));
    assertThat(claim(stages, ofEnd(most - 9, limit(0, most - 10)), 4)).isEqualTo(OPTIMAL);
    assertThat(claim(stages, ofEnd(most + 11, limit(0, most + 10)), 4)).isEqualTo(UNPROVED);
  }

  /** The second step is a thousandth dearer, which is rounding beside these multipliers. */
  @ParameterizedTest
  @CsvSource({"3e-6,OPTIMAL", "5e-6,UNPROVED", "4,UNPROVED"})
  void onlyAnInputThatIsNextToFreeIsExcusedSoMuch(double weight, Proof.Claim expected) {
    Stages stages =
        Sketch.of(Matrices.identity(2), vector(1), vector(1))
            .max(INF)
            .weights(4)
            .reach(2, 4, 4)
            .stages(0, 0)
            .edited(
                0, (step, stage) -> stage.weighted(vector(weight * (1 + step * 1e-3))), UNLIMITED);
    assertThat(claim(stages, ofEnd(vector(weight * (1e6 + 1.001), -weight * 1e6)), 0, 4))
        .isEqualTo(expected);
  }

  @Test
  void theFreeMotionMayPassALimitByItsLastDigits() {
    for (double excess : vector(5e-12, 2e-11)) {
      Stages stages =
          Sketch.of(new double[][] {{0.9, 1}, {0, 0.9}}, vector(0), vector(1))
              .keep(onState(Steps.ALL, -INF, 900 * Math.pow(0.9, 8) - excess, 1, 0))
              .stages(0, 100);
      assertThat(check(stages, Multipliers.NONE) instanceof Proof).isEqualTo(excess < 1e-11);
    }
  }

  /** The mode that grows is the difference of the two states. */
  @Test
  void onlyAPlanWithAnEndMayLeaveTheRoundingOfTheStatesInAGrowingMode() {
    Sketch sketch =
        Sketch.of(new double[][] {{2, -1.5}, {0, 0.5}}, vector(1), vector(0))
            .keep(onState(Steps.ALL, -999, 999, 1, 0));
    assertThat(check(sketch.stages(64 + 1e-10, 64), Multipliers.NONE)).isEqualTo(MISSES);
    assertThat(check(sketch.arrive(20).stages(64 + 1e-10, 64), Multipliers.NONE))
        .isInstanceOf(Proof.class);
    assertThat(check(sketch.stages(64 + 1.5e-10, 64), Multipliers.NONE)).isEqualTo(MISSES);
  }

  @Test
  void theTableAllowsForTheRoundingOfItsPricesToo() {
    Stages stages = Sketch.diagonal(1).alpha(2).weights(4).stages(-30.5);
    double[] efforts = Vectors.filled(31, 1);
    efforts[30] = 0.5;
    efforts[0] = 1 - 0.9e-11;
    assertThat(claim(stages, ofState(stages, 0x1p32), efforts)).isEqualTo(OPTIMAL);
    efforts[0] = 1 - 1.1e-11;
    assertThat(claim(stages, ofState(stages, 0x1p32), efforts)).isEqualTo(UNPROVED);
  }

  @Test
  void inATailTheRoundingOfARayGivesNoHoldToAnInputWithoutABound() {
    Stages stages =
        Sketch.of(new double[][] {{2, 0}, {0, 2}}, vector(1, 0), vector(0, 1))
            .max(1, INF)
            .period(2)
            .weightsAt(every(1), 2, 2)
            .stages(9, 5);
    assertThat(Certificate.refute(stages, ofState(stages, vector(-1e3, -1e-11)), UNLIMITED))
        .isNotNull();
    assertThat(Certificate.refute(stages, ofState(stages, vector(-1e3, -1e-9)), UNLIMITED))
        .isNull();
  }

  @Test
  void aLaterInputGainsItsWorthLessItsWeightTimesItsRoom() {
    Stages stages = Sketch.diagonal(2).max(3).weights(4).stages(1);
    double[] costate = ofState(stages, -20).growing();
    assertThat(Tail.of(stages, costate, 0, 1, INF, UNLIMITED).gain())
        .isCloseTo((6 + 1) * 3, within(1e-12));
    assertThat(Tail.of(stages, costate, 0, 0.5, INF, UNLIMITED).gain())
        .isCloseTo((8 + 3 + 0.5) * 3, within(1e-12));
    Stages discounted =
        Sketch.diagonal(1, 1).group(0, 1).alpha(2).max(3, 3).weights(4, 4).stages(1, 1);
    assertThat(
            Tail.of(discounted, ofState(discounted, vector(6, 8)).growing(), 2, 1, INF, UNLIMITED)
                .gain())
        .isCloseTo(4 * (6 + 2 * 1) * 3, within(1e-12));
  }

  @Test
  void theFreeMotionIsHeldToThatFromItsFirstStep() {
    Sketch halving = Sketch.diagonal(0.5).keep(onState(Steps.ALL, -INF, 4 - 1e-10, 1));
    assertThat(check(halving.stages(8), Multipliers.NONE)).isEqualTo(new Verdict.Breach(1));
  }

  @Test
  void aPricedLimitThatIsPassedByRoundingAfterThePlanNeedsNoMultiplier() {
    Stages stages =
        Sketch.diagonal(1)
            .reach(3, 1)
            .keep(priced(onState(only(2), -INF, 1 - 1e-13, 1), 5))
            .stages(0);
    assertThat(claim(stages, ofEnd(1), 1)).isEqualTo(OPTIMAL);
  }

  /** The inputs begin at step 2, where a worth of 1 is the difference of two large terms. */
  @Test
  void theRoundingOfALateWorthCountsWithAlphaToItsStep() {
    Stages stages =
        Sketch.diagonal(1, 1)
            .alpha(2)
            .max(9, 9)
            .boundsAt(between(0, 1), NONE, 0, 0)
            .keep(onInput(only(2), -INF, 4, 1, 0))
            .stages(-4, 0);
    for (double share : vector(0.99, 1.01)) {
      double term = Math.rint(share * 1e-6 / (32 * Vectors.EPSILON));
      Multipliers y = ofState(stages, vector(4 * term, 0), limit(2, term - 1));
      assertThat(claim(stages, y, 0, 0, 0, 0, 4, 0))
          .isEqualTo(share < 1 ? OPTIMAL_WITHIN_HORIZON : UNPROVED);
    }
  }

  @Test
  void theRoundingOfALoadIsJudgedByTheLoadWhereTheStateIsZero() {
    Stages stages = Sketch.diagonal(2).loaded(vector(0.25), 1, 0);
    assertThat(claim(stages, ofState(stages, -2), -0.25 * (1 + 1e-10))).isEqualTo(OPTIMAL);
  }

  @Test
  void anIdleInputThatIsFreeIsHeldToItsOwnStepToo() {
    // At step 0 a free input could do what a dear one does: 5e-9 of the cost, but 5e-6 of a step's.
    Stages stages =
        Sketch.of(Matrices.identity(2), vector(1, 0, 0), vector(0, 1, 1))
            .weights(1, 1, 0)
            .max(1, 1, 0)
            .boundsAt(only(0), NONE, 1, 1, 5e-6)
            .reach(1000, 1000, 5e-6)
            .stages(0, 0);
    double[] efforts = new double[3000];
    Arrays.setAll(efforts, j -> j % 3 == 0 ? 1 : 0);
    efforts[1] = 5e-6;
    assertThat(claim(stages, ofEnd(vector(1, 1)), efforts)).isEqualTo(UNPROVED);
    efforts[1] = 0;
    efforts[2] = 5e-6;
    assertThat(claim(stages, ofEnd(vector(1, 1)), efforts)).isEqualTo(OPTIMAL);
  }
}
