package io.handsoff.solver.certificate;

import static io.handsoff.solver.certificate.Claims.claim;
import static io.handsoff.solver.certificate.Claims.ofEnd;
import static io.handsoff.solver.certificate.Claims.ofState;
import static io.handsoff.solver.certificate.Proof.Claim.LOST_IN_ROUNDING;
import static io.handsoff.solver.certificate.Proof.Claim.OPTIMAL;
import static io.handsoff.solver.stage.Sketch.NONE;
import static io.handsoff.solver.stage.Sketch.every;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Phase;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.TimeDomain;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A plan is lost in rounding once the last digits of the plant could move its cost by a millionth.
 * Here two integrators move alike, and have costates of about y and -y. Each step at which a unit
 * of input or of state passes through the plant then puts y epsilon in doubt.
 */
class PlantDoubtTest {

  /**
   * One unit of input at the first of 100 steps, with that share of the largest costate allowed.
   */
  private static Proof.Claim earlyBurn(Sketch twins, double share) {
    double y = Math.rint(share * 1e-6 / (100 * Vectors.EPSILON));
    return claim(twins.reach(100, 1, 1).stages(0, 0), ofEnd(vector(y + 1, -y)), 1);
  }

  @Test
  void theInputAndEveryStepOfTheCoastAfterItCount() {
    Sketch twins = Sketch.of(Matrices.identity(2), vector(1), vector(1));
    assertThat(earlyBurn(twins, 0.995)).isEqualTo(OPTIMAL);
    assertThat(earlyBurn(twins, 1.005)).isEqualTo(LOST_IN_ROUNDING);
  }

  @Test
  void theErrorOfSamplingCountsToo() {
    Sketch sampled =
        new Sketch(
            new Plant(new double[2][2], new double[][] {{1}, {1}}, TimeDomain.CONTINUOUS, 1));
    assertThat(earlyBurn(sampled, 0.001)).isEqualTo(OPTIMAL);
    assertThat(earlyBurn(sampled, 0.995)).isEqualTo(LOST_IN_ROUNDING);
  }

  /**
   * Only the last of 256 steps tells the two apart, by d. A push at the first and a pull at the
   * last cost c, and y is c / d. So 257 epsilon / d of the cost is in doubt: a millionth at d =
   * 5.7e-8.
   */
  @ParameterizedTest
  @CsvSource({"-24,OPTIMAL", "-25,LOST_IN_ROUNDING"})
  void aPeriodicPlantIsJudgedWithAlphaToEachStep(int exponent, Proof.Claim expected) {
    double apart = Math.scalb(1.0, exponent);
    double[][] telling = {{1}, {1 + apart}};
    Stages stages =
        Sketch.of(Matrices.identity(2), vector(1), vector(1))
            .alpha(1.01)
            .period(256)
            .with(new Phase(every(255), new double[0][], telling, NONE, NONE, NONE, NONE))
            .stages(0, apart);
    double[] efforts = new double[256];
    efforts[0] = 1;
    efforts[255] = -1;
    double y = (1 + Math.pow(1.01, 255)) / apart;
    assertThat(claim(stages, ofState(stages, vector(y + 1, -y)), efforts)).isEqualTo(expected);
  }
}
