package io.handsoff.solver.certificate;

import static io.handsoff.solver.certificate.Claims.assertOptimal;
import static io.handsoff.solver.certificate.Claims.limit;
import static io.handsoff.solver.certificate.Claims.ofState;
import static io.handsoff.solver.certificate.Claims.proof;
import static io.handsoff.solver.certificate.Proof.Claim.OPTIMAL;
import static io.handsoff.solver.certificate.Proof.Claim.UNPROVED;
import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.every;
import static io.handsoff.solver.stage.Sketch.onState;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No verdict depends on the unit of the states and inputs, or on the length of a ray. */
class UnitsTest {

  @ParameterizedTest
  @ValueSource(doubles = {0x1p-40, 1, 0x1p40})
  void theBestPlanIsOptimal(double unit) {
    Stages stages = Sketch.diagonal(2).max(unit).stages(0.625 * unit);
    assertOptimal(proof(stages, ofState(stages, -4), -unit, -0.5 * unit), 1.5 * unit);
  }

  /** The inputs can bring back any first state up to 1, most of it after the first step. */
  @ParameterizedTest
  @ValueSource(doubles = {0x1p-40, 1, 0x1p40})
  void aRayRefutesOnlyWhatIsOutOfReach(double length) {
    Sketch periodic = Sketch.diagonal(2, 3).period(2).weightsAt(every(1), 2, 2);
    for (Sketch sketch : List.of(Sketch.diagonal(2, 3), periodic)) {
      for (double first : vector(0.999, 1.001)) {
        Stages stages = sketch.stages(first, 0);
        Multipliers ray = ofState(stages, vector(-length, 0));
        assertThat(Certificate.refute(stages, ray, UNLIMITED) != null).isEqualTo(first > 1);
      }
    }
  }

  /** From step 2 on, the inputs gain a quarter of what the multiplier is off by. */
  @ParameterizedTest
  @ValueSource(doubles = {0x1p-20, 1, 0x1p20})
  void aViolationIsSettledOnceLaterInputsGainAThousandthOfIt(double unit) {
    Stages stages =
        Sketch.diagonal(2)
            .max(unit)
            .keep(onState(Steps.ALL, -INF, 0.6 * unit, 1))
            .stages(0.875 * unit);
    Stages violating = Certificate.violating(stages, UNLIMITED);
    for (double off : vector(5.9e-4, 6.1e-4)) {
      Multipliers least = ofState(stages, -2 - off, limit(1, 1));
      assertThat(Certificate.isSettled(violating, least, 1, 0.15 * unit, 3 * unit, UNLIMITED))
          .isEqualTo(off / 4 < 0.001 * 0.15);
    }
  }

  /** The plan costs half a unit, and ends on a limit that is worth one unit to it. */
  @ParameterizedTest
  @ValueSource(doubles = {0x1p-20, 1, 0x1p20})
  void whatAFreeEndIsStillWorthCountsInTheGap(double unit) {
    double edge = 0x1p19 * unit;
    Stages stages =
        Sketch.diagonal(2)
            .max(unit)
            .window(20)
            .keep(onState(Steps.ALL, -edge, edge, 1))
            .stages(0.75 * unit);
    double[] last = stages.at(20).frame().of(vector(edge));
    for (double off : vector(0.4e-8, 0.6e-8)) {
      Multipliers y = ofState(stages, -2, limit(20, 0x1p-19 * (1 + off)));
      Candidate plan = new Candidate(Arrays.copyOf(vector(-0.5 * unit), 20), last, y);
      Proof proof = proof(Certificate.check(stages, plan, UNLIMITED));
      assertThat(proof.lowerBound()).isCloseTo((0.5 - off) * unit, within(1e-14 * unit));
      assertThat(proof.claim()).isEqualTo(off < 0.5e-8 ? OPTIMAL : UNPROVED);
    }
  }

  /** A dear input does little for a unit of fuel, but without a bound it still does anything. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 1e8})
  void anInputWithoutABoundLeavesNothingOutOfReachWhateverItsWeight(double weight) {
    Stages steady =
        Sketch.of(new double[][] {{2, 0}, {0, 3}}, vector(1, 1), vector(1, 0))
            .max(1, INF)
            .weights(1, weight)
            .stages(9, 0);
    assertThat(Certificate.refute(steady, ofState(steady, vector(-1, 0)), UNLIMITED)).isNull();
    Stages periodic =
        Sketch.of(new double[][] {{2}}, vector(1, 1 / weight))
            .max(1, INF)
            .period(2)
            .weightsAt(every(1), 2, 2)
            .stages(9);
    assertThat(Certificate.refute(periodic, ofState(periodic, -1), UNLIMITED)).isNull();
  }
}
