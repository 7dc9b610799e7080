package io.handsoff.solver.certificate;

import static io.handsoff.solver.certificate.Claims.limit;
import static io.handsoff.solver.certificate.Claims.ofEnd;
import static io.handsoff.solver.certificate.Claims.ofState;
import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.NONE;
import static io.handsoff.solver.stage.Sketch.onState;
import static io.handsoff.solver.stage.Sketch.only;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The earliest arrival: only a proof rules a step out. */
class ShortfallTest {

  private static int lastRuledOut(Stages stages, int most, double... end) {
    return Shortfall.lastRuledOut(
        Certificate.refute(stages, ofEnd(end), UNLIMITED), most, UNLIMITED);
  }

  @Test
  void aRayRulesOutLaterArrivalsUpToTheFirstThatItCannot() {
    assertThat(lastRuledOut(Sketch.diagonal(1).reach(3, 10.5).stages(0), 99, 1)).isEqualTo(10);
    assertThat(lastRuledOut(Sketch.diagonal(1).reach(3, 10.5).stages(0), 11, 1)).isEqualTo(10);
    assertThat(lastRuledOut(Sketch.diagonal(1).reach(3, 10.5).stages(0), 7, 1)).isEqualTo(7);
    assertThat(lastRuledOut(Sketch.diagonal(1).reach(3, 3.5).stages(0), 99, 1)).isEqualTo(3);
    assertThat(lastRuledOut(Sketch.diagonal(1).min(-2).arrive(3, 1).stages(11.5), 99, -1))
        .isEqualTo(5);
    assertThat(lastRuledOut(Sketch.diagonal(1).forcing(0.5).reach(3, 11).stages(1), 99, 1))
        .isEqualTo(6);
    assertThat(lastRuledOut(Sketch.mass().reach(3, 50).stages(0, 1), 99, 1)).isEqualTo(9);
    assertThat(
            lastRuledOut(
                Sketch.diagonal(1, 1).group(0, 1).max(2, 2).reach(2, 9, 12).stages(0, 0), 99, 3, 4))
        .isEqualTo(7);
    assertThat(
            lastRuledOut(
                Sketch.diagonal(1, 1).max(1, INF).reach(2, 9.5, 12).stages(0, 0), 99, 1, 0))
        .isEqualTo(9);
  }

  @Test
  void anArrivalThatIsShortByRoundingOnlyIsNotRuledOut() {
    Sketch drifting = Sketch.diagonal(1).forcing(1);
    assertThat(lastRuledOut(drifting.reach(3, 20 + 3.8e-8).stages(10), 99, 1)).isEqualTo(4);
    assertThat(lastRuledOut(drifting.reach(3, 20 + 4.2e-8).stages(10), 99, 1)).isEqualTo(5);
  }

  @Test
  void aRaySaysNothingOfLaterStepsThatDiffer() {
    Sketch far = Sketch.diagonal(1).reach(3, 10.4);
    assertThat(lastRuledOut(far.loaded(vector(-0.5), 3, 0), 99, 1)).isEqualTo(3);
    assertThat(lastRuledOut(far.loaded(vector(-0.5), 99, 0), 99, 1)).isEqualTo(20);
    assertThat(lastRuledOut(far.boundsAt(only(3), NONE, 9).stages(0), 99, 1)).isEqualTo(3);
  }

  @Test
  @Tag("solves")
  void aStepThatOneMethodDeclinesIsNotRuledOut() {
    Sketch mass = Sketch.mass().alpha(INF).change(0.01).limits(1000, 40);
    Solution late = mass.arrive(5, 0, 0).solve(EngineKind.DUAL_SIMPLEX, 30, 0);
    assertThat(late.outcome()).isEqualTo(Outcome.HORIZON_TOO_SHORT);
    assertThat(late.earliestArrival())
        .isEqualTo(mass.limits(1000, 1000).solve(EngineKind.DUAL_SIMPLEX, 30, 0).earliestArrival());
    long earliest = late.earliestArrival().orElseThrow();
    assertThat(earliest).isLessThanOrEqualTo(45);
    assertThat(mass.arrive(earliest, 0, 0).solve(EngineKind.INTERIOR_POINT, 30, 0).outcome())
        .isEqualTo(Outcome.OPTIMAL);
    assertThat(mass.arrive(earliest - 1, 0, 0).solve(EngineKind.INTERIOR_POINT, 30, 0).outcome())
        .isEqualTo(Outcome.HORIZON_TOO_SHORT);
  }

  @Test
  void soDoesTheRayOfAGrowingMode() {
    Stages stages = Sketch.diagonal(2).arrive(20, 1.5 * 0x1p24).stages(0);
    Refutation late = Certificate.refute(stages, ofState(stages, 1), UNLIMITED);
    assertThat(Shortfall.lastRuledOut(late, 99, UNLIMITED)).isEqualTo(24);
  }

  /** The difference of the two states doubles, so k steps bring it to 2^k - 1 at most. */
  @Test
  void aGrowingModeNeedNotBeAStateOfItsOwn() {
    Stages stages =
        Sketch.of(new double[][] {{2, -1.5}, {0, 0.5}}, vector(1), vector(0))
            .arrive(20, 2.5 * 0x1p24, 0x1p24)
            .stages(0, 0);
    Refutation late = Certificate.refute(stages, ofState(stages, vector(1, -1)), UNLIMITED);
    assertThat(Shortfall.lastRuledOut(late, 99, UNLIMITED)).isEqualTo(24);
  }

  @Test
  void aRayThatRestsOnALimitRulesOutItsOwnArrival() {
    Stages stages =
        Sketch.diagonal(1).reach(2, 1.5).keep(onState(only(1), -INF, 0.25, 1)).stages(0);
    Refutation slow = Certificate.refute(stages, ofEnd(1, limit(1, 1)), UNLIMITED);
    assertThat(Shortfall.lastRuledOut(slow, 99, UNLIMITED)).isEqualTo(2);
  }
}
