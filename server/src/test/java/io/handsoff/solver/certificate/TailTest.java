package io.handsoff.solver.certificate;

import static io.handsoff.solver.certificate.Claims.ofState;
import static io.handsoff.solver.certificate.Claims.proof;
import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.every;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import org.junit.jupiter.api.Test;

/** The inputs after a plan. Under x+ = 2 x + u, each is worth half as much as the one before. */
class TailTest {

  private static Tail tail(Stages stages, int from, double... worth) {
    return Tail.of(stages, ofState(stages, worth).growing(), from, 1, INF, UNLIMITED);
  }

  @Test
  void itIsFollowedForAsLongAsAnInputIsWorthItsWeight() {
    assertThat(tail(Sketch.diagonal(2).stages(1), 0, 1.5 * 0x1p70).wanted()).isEqualTo(70);
  }

  @Test
  void itIsTheSameHoweverLateItBegins() {
    Tail late = tail(Sketch.diagonal(2).stages(1), 30_000_000, 10);
    assertThat(late.wanted()).isEqualTo(30_000_003);
    assertThat(late.gain()).isCloseTo(4 + 1.5 + 0.25, within(1e-12));
  }

  @Test
  void eachOfSeveralInputsMayBeWorthABillionthTooMuch() {
    Stages stages = Sketch.diagonal(2, 2).stages(1, 1);
    assertThat(tail(stages, 0, 2 * (1 + 0.9e-9), 2).isIdle()).isTrue();
    assertThat(tail(stages, 0, 2 * (1 + 1.1e-9), 2).gain()).isCloseTo(1.1e-9, within(1e-14));
  }

  @Test
  void theStepThatIsWantedIsThatOfTheLastInputWorthUsing() {
    Stages stages = Sketch.diagonal(2, 2).stages(0.5, 0.5);
    assertThat(proof(stages, ofState(stages, vector(-7, -17)), -1, -1).wanted()).isEqualTo(4);
    assertThat(proof(stages, ofState(stages, vector(-33, -7)), -1, -1).wanted()).isEqualTo(5);
  }

  @Test
  void aTailThatStaysWorthUsingMoreThanDoublesTheHorizon() {
    for (int horizon : new int[] {63, 64, 65}) {
      Stages stages = Sketch.diagonal(1.01).stages(100 * (1 - Math.pow(1.01, -horizon)));
      Multipliers y = ofState(stages, -Math.pow(1.01, 900.5));
      assertThat(proof(stages, y, Vectors.filled(horizon, -1)).wanted()).isGreaterThan(2 * horizon);
    }
  }

  @Test
  void theRoundingOfARayInASlowModeGivesNoHoldToAnInputWithoutABound() {
    Stages stages =
        Sketch.diagonal(2, 1.01).max(1, INF).period(2).weightsAt(every(1), 2, 2).stages(9, 0);
    assertThat(Certificate.refute(stages, ofState(stages, vector(-1, -1e-15)), UNLIMITED))
        .isNotNull();
    assertThat(Certificate.refute(stages, ofState(stages, vector(-1, -1e-10)), UNLIMITED)).isNull();
  }
}
