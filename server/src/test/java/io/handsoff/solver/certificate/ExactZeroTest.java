package io.handsoff.solver.certificate;

import static io.handsoff.solver.certificate.Claims.assertOptimal;
import static io.handsoff.solver.certificate.Claims.limit;
import static io.handsoff.solver.certificate.Claims.ofEnd;
import static io.handsoff.solver.certificate.Claims.proof;
import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.NONE;
import static io.handsoff.solver.stage.Sketch.onInput;
import static io.handsoff.solver.stage.Sketch.onState;
import static io.handsoff.solver.stage.Sketch.only;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import org.junit.jupiter.api.Test;

/** Where a size, a bound or a multiplier is exactly zero, so is the allowance for its rounding. */
class ExactZeroTest {

  @Test
  void aPlanAtRestMeetsItsEndAndKeepsALimitThatItLiesOn() {
    Stages stages = Sketch.diagonal(1).reach(2, 0).keep(onState(only(1), -INF, 0, 1)).stages(0);
    Proof proof = proof(stages, ofEnd(1, limit(1, 1)));
    assertOptimal(proof, 0);
    assertThat(proof.contacts()).isEmpty();
    assertThat(proof.holdsAt(1, vector(0), NONE, UNLIMITED)).isTrue();
    assertThat(proof.holdsAt(1, vector(1e-200), NONE, UNLIMITED)).isFalse();
  }

  @Test
  void aGroupThatIsSwitchedOffIsIdleWithinItsBoundAndNeverWanted() {
    Stages stages =
        Sketch.diagonal(1, 1)
            .group(0, 1)
            .max(5, 5)
            .boundsAt(only(1), NONE, 0, 0)
            .reach(2, 3, 4)
            .stages(0, 0);
    Multipliers y = ofEnd(vector(1.2, 1.6));
    assertOptimal(proof(stages, y, 3, 4, 0, 0), 5);
    assertOptimal(proof(stages, y, 3, 4), 5);
  }

  @Test
  void aGroupWithoutABoundGainsNothingIfItIsWorthJustItsWeight() {
    Stages stages =
        Sketch.diagonal(1, 1).group(0, 1).weights(5, 5).max(INF, INF).reach(2, 3, 4).stages(0, 0);
    assertOptimal(proof(stages, ofEnd(vector(3, 4)), 3, 4, 0, 0), 25);
  }

  @Test
  void aMultiplierOfZeroLeavesTheProofAsItIs() {
    Stages stages = Sketch.diagonal(1).reach(2, 1).keep(onState(only(1), -9, INF, 1)).stages(0);
    assertOptimal(proof(stages, ofEnd(1, limit(1, 0)), 1, 0), 1);
  }

  @Test
  void aRayOfZerosRefutesNothing() {
    Stages stages = Sketch.diagonal(1).reach(2, 1).stages(0);
    assertThat(Certificate.refute(stages, ofEnd(0), UNLIMITED)).isNull();
    assertThat(Certificate.refute(stages, Multipliers.NONE, UNLIMITED)).isNull();
  }

  @Test
  void multipliersOfZeroLeaveLaterInputsNothingToGain() {
    assertThat(
            Certificate.isSettled(
                Sketch.diagonal(2).stages(0.5), Multipliers.NONE, 1, 0, 1, UNLIMITED))
        .isTrue();
  }

  @Test
  void aConflictAmongTheInputsHasNoDirectionAndSaysNothingOfTheEnd() {
    Stages stages =
        Sketch.diagonal(1).min(0.5).reach(2, 1).keep(onInput(only(0), -INF, 0.25, 1)).stages(0);
    Refutation refutation = Certificate.refute(stages, ofEnd(0, limit(0, 1)), UNLIMITED);
    assertThat(refutation.direction()[0]).isCloseTo(0, within(0.0));
    assertThat(Shortfall.lastRuledOut(refutation, 99, UNLIMITED)).isEqualTo(2);
  }
}
