package io.handsoff.solver.certificate;

import static io.handsoff.solver.certificate.Claims.claim;
import static io.handsoff.solver.certificate.Claims.limit;
import static io.handsoff.solver.certificate.Claims.ofEnd;
import static io.handsoff.solver.certificate.Claims.ofState;
import static io.handsoff.solver.certificate.Proof.Claim.OPTIMAL;
import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.NONE;
import static io.handsoff.solver.stage.Sketch.every;
import static io.handsoff.solver.stage.Sketch.onState;
import static io.handsoff.solver.stage.Sketch.only;
import static io.handsoff.solver.stage.Sketch.priced;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import org.junit.jupiter.api.Test;

/** A ray proves that there is no plan only if the dual function says so. */
class RefutationTest {

  private static boolean refutes(Stages stages, Multipliers ray) {
    return Certificate.refute(stages, ray, UNLIMITED) != null;
  }

  private static boolean refutes(Stages stages, double... worth) {
    return refutes(stages, ofState(stages, worth));
  }

  /** Along a direction, the states beyond an edge are refuted and those within it are not. */
  private static void assertEdge(Sketch sketch, double[] edge, double... worth) {
    assertThat(refutes(sketch.stages(Vectors.scaled(1 + 1e-8, edge)), worth)).isTrue();
    assertThat(refutes(sketch.stages(Vectors.scaled(1 + 1e-10, edge)), worth)).isFalse();
    assertThat(refutes(sketch.stages(Vectors.scaled(0.5, edge)), worth)).isFalse();
    assertThat(refutes(sketch.stages(Vectors.scaled(2, edge)), Vectors.scaled(-1, worth)))
        .isFalse();
    assertThat(refutes(sketch.stages(Vectors.scaled(2, edge)), Vectors.scaled(0, worth))).isFalse();
    assertThat(refutes(sketch.stages(Vectors.scaled(2, edge)), Vectors.scaled(Double.NaN, worth)))
        .isFalse();
  }

  @Test
  void aGrowingModeIsLostBeyondAllThatTheInputsCanEverSupply() {
    assertEdge(Sketch.diagonal(2), vector(1), -1);
    assertEdge(Sketch.diagonal(2).min(-3).weights(7), vector(3), -5);
    assertEdge(Sketch.of(new double[][] {{2}}, vector(1, 3)).max(2, 5), vector(17), -1);
    assertEdge(Sketch.diagonal(-2).min(0), vector(2.0 / 3), -1);
    assertEdge(Sketch.diagonal(2, 1.01).min(-1, -3), vector(0, 300), 0, -1);
    assertEdge(
        Sketch.of(new double[][] {{2, 0}, {0, 4}}, vector(1), vector(1)),
        vector(1.0 / 3, 0),
        -1,
        2);
    assertEdge(Sketch.diagonal(2, 3).max(1, INF), vector(1, 5), -1, 0);
    assertThat(refutes(Sketch.diagonal(2, 3).max(1, INF).stages(9, 5), -1, -1e-9)).isFalse();
  }

  @Test
  void phasesPeriodsAndGroupsMoveThatEdge() {
    assertEdge(Sketch.diagonal(2).boundsAt(only(1), NONE, 0), vector(0.75), -1);
    assertEdge(Sketch.diagonal(2).plantAt(only(0), new double[0][], 1), vector(0.5), -1);
    assertEdge(Sketch.diagonal(2).period(2).boundsAt(every(1), NONE, 0), vector(2.0 / 3), -1);
    assertEdge(
        Sketch.diagonal(2).period(2).boundsAt(every(1), vector(-3), 0).clock(5),
        vector(7.0 / 3),
        -1);
    assertEdge(Sketch.diagonal(2, 2).group(0, 1), vector(0.6, 0.8), -3, -4);
    assertEdge(
        Sketch.diagonal(2, 3).max(1, INF).period(2).weightsAt(every(1), 2, 2), vector(1, 5), -1, 0);
    assertThat(
            refutes(
                Sketch.diagonal(2, 3).max(1, INF).period(2).weightsAt(every(1), 2, 2).stages(9, 5),
                -1,
                -1e-9))
        .isFalse();
  }

  @Test
  void underAlphaBoundsLeaveNoModeOutOfReachThatDoesNotGrow() {
    assertThat(refutes(Sketch.diagonal(1).alpha(2).stages(100), -1)).isFalse();
    assertThat(
            refutes(Sketch.diagonal(1).alpha(2).period(2).weightsAt(every(1), 2).stages(100), -1))
        .isFalse();
  }

  @Test
  void anInputThatActsOneWayCannotComeBack() {
    for (double sign : vector(-1, 1)) {
      Sketch oneWay = Sketch.diagonal(1).alpha(1.1).min(Math.min(0, sign)).max(Math.max(0, sign));
      assertThat(refutes(oneWay.stages(sign), -sign)).isTrue();
      assertThat(refutes(oneWay.stages(sign), sign)).isFalse();
      assertThat(refutes(oneWay.stages(-sign), sign)).isFalse();
      assertThat(refutes(oneWay.stages(0), -sign)).isFalse();
    }
    assertThat(refutes(Sketch.diagonal(-1).alpha(1.1).min(0).stages(1), -1)).isFalse();
    Sketch mixed = Sketch.diagonal(1, 1).alpha(1.1).min(0, -1);
    assertThat(refutes(mixed.stages(1, 1), -1, 0)).isTrue();
    assertThat(refutes(mixed.stages(1, 1), -1, -1e-6)).isFalse();
    assertThat(refutes(mixed.stages(2e-7, 1), -1e3, 0)).isTrue();
    assertThat(refutes(mixed.stages(0.5e-7, 1), -1e3, 0)).isFalse();
  }

  @Test
  void everyLaterPushOfAOneWayInputCounts() {
    Sketch mass = Sketch.mass().alpha(1.1).min(0);
    assertThat(refutes(mass.stages(0, 1), 0, -1)).isTrue();
    assertThat(refutes(mass.stages(-1, 0), 1, 0)).isTrue();
    // Only the pushes from step 5,000 on have a part along this direction.
    assertThat(refutes(mass.stages(0, 1), -1, -5000)).isFalse();
    double c = Math.cos(1e-3);
    double s = Math.sin(1e-3);
    Sketch swing =
        Sketch.of(new double[][] {{c, -s}, {s, c}}, vector(1), vector(0)).alpha(1.1).min(0);
    assertThat(refutes(swing.stages(1, 0), -1, 0)).isFalse();
    assertThat(refutes(Sketch.diagonal(0.999).alpha(1.1).min(0).stages(1), -1)).isTrue();
    Sketch spare = Sketch.of(new double[][] {{1, 1}, {0, 1}}, vector(0.5, 0), vector(1, 0));
    assertThat(refutes(spare.alpha(1.1).min(-1, 0).stages(1, 0), -1, -0.5)).isFalse();
    Sketch twoRates =
        Sketch.of(new double[][] {{1, 0}, {0, 0.999}}, vector(1), vector(1)).alpha(1.1).min(0);
    assertThat(refutes(twoRates.stages(-1, 0), 1, -1)).isTrue();
    assertThat(refutes(twoRates.stages(1, 0), -1, 1e-3)).isFalse();
  }

  @Test
  void aTransferIsRefutedWithinItsTimeOnly() {
    assertThat(refutes(Sketch.diagonal(1).reach(3, 3 + 1e-8).stages(0), ofEnd(1))).isTrue();
    assertThat(refutes(Sketch.diagonal(1).reach(3, 3 + 4e-9).stages(0), ofEnd(1))).isFalse();
    assertThat(refutes(Sketch.diagonal(1).reach(3, 4).stages(0), ofEnd(-1))).isFalse();
    assertThat(refutes(Sketch.diagonal(1).reach(3, 4).stages(0), ofEnd(vector(1, 0)))).isFalse();
    assertThat(refutes(Sketch.diagonal(1).max(INF).reach(3, 4).stages(0), ofEnd(1))).isFalse();
    assertThat(refutes(Sketch.diagonal(1).min(0.5).reach(3, 1.4).stages(0), ofEnd(-1))).isTrue();
    assertThat(refutes(Sketch.diagonal(1).min(0.5).reach(3, 1.6).stages(0), ofEnd(-1))).isFalse();
  }

  @Test
  void theRoundingOfTheStatesRefutesNothing() {
    Stages stages = Sketch.diagonal(1).min(0).forcing(0.1).reach(3, 0.3).stages(0);
    assertThat(claim(stages, Multipliers.NONE)).isEqualTo(OPTIMAL);
    assertThat(refutes(stages, ofEnd(-1))).isFalse();
  }

  @Test
  void aRayMayRestOnHardLimitsButNotOnPricedOnes() {
    Constraint slow = onState(only(1), -INF, 0.25, 1);
    Multipliers ray = ofEnd(2, limit(1, 2));
    Stages hard = Sketch.diagonal(1).reach(2, 1.5).keep(slow).stages(0);
    Refutation refutation = Certificate.refute(hard, ray, UNLIMITED);
    assertThat(refutation.ray().restOnConstraints(hard)).isTrue();
    assertThat(refutation.stages()).isSameAs(hard);
    assertThat(refutation.ray().limits()).isEqualTo(ray.limits());
    assertThat(refutes(Sketch.diagonal(1).reach(2, 1.2).keep(slow).stages(0), ray)).isFalse();
    assertThat(refutes(Sketch.diagonal(1).reach(2, 1.5).keep(priced(slow, 9)).stages(0), ray))
        .isFalse();
    assertThat(refutes(Sketch.diagonal(1).reach(2, 5.5).keep(priced(slow, 9)).stages(3), ray))
        .isTrue();
    Stages ramp = Sketch.diagonal(1).reach(1, 0.75).change(0.5).stages(0);
    assertThat(
            Certificate.refute(ramp, ofEnd(1, limit(0, 1)), UNLIMITED)
                .ray()
                .restOnConstraints(ramp))
        .isFalse();
  }

  @Test
  void aChangeLimitShortensTheReachOfAGrowingMode() {
    Sketch ramp = Sketch.diagonal(2).change(0.5);
    Stages lost = ramp.stages(0.751);
    Multipliers ray = ofState(lost, -2, limit(0, -1));
    assertThat(Certificate.refute(lost, ray, UNLIMITED).direction()).containsExactly(1);
    assertThat(refutes(ramp.stages(0.749), ray)).isFalse();
  }

  @Test
  void theDirectionOfEscapePointsWhereTheStartIsTooFarOut() {
    Stages stages = Sketch.diagonal(2, 2).stages(-3, 3);
    assertThat(Certificate.refute(stages, ofState(stages, vector(6, -8)), UNLIMITED).direction())
        .containsExactly(vector(-0.6, 0.8), within(1e-12));
    Stages timed = Sketch.mass().reach(3, 99).stages(0, 0);
    assertThat(Certificate.refute(timed, ofEnd(1), UNLIMITED).direction())
        .containsExactly(Vectors.unit(vector(-1, -3)), within(1e-12));
  }

  private static int stepsToSupply(Stages stages, int most) {
    double[] demand = stages.demand(UNLIMITED);
    return Support.stepsToSupply(
        stages.table(), stages.at(0).fuelBounds(), Vectors.unit(demand), demand, most, UNLIMITED);
  }

  @Test
  void noPlanIsShorterThanTheStepsThatSupplyItsDemand() {
    assertThat(stepsToSupply(Sketch.diagonal(2).stages(0.75), 99)).isEqualTo(2);
    assertThat(stepsToSupply(Sketch.diagonal(2).stages(0.76), 99)).isEqualTo(3);
    assertThat(stepsToSupply(Sketch.diagonal(2).stages(0.99), 4)).isEqualTo(5);
    assertThat(stepsToSupply(Sketch.diagonal(2).stages(1.01), 999)).isEqualTo(1000);
    assertThat(stepsToSupply(Sketch.diagonal(1.01).min(-3).max(0).stages(297), 999)).isEqualTo(463);
    assertThat(stepsToSupply(Sketch.diagonal(1.01).stages(99), 999)).isEqualTo(463);
    assertThat(stepsToSupply(Sketch.diagonal(1).alpha(1.1).stages(200.5), 999)).isEqualTo(201);
  }

  @Test
  void aRayMayRestOnALimitOfTheLastState() {
    Stages stages = Sketch.diagonal(1).reach(2, 2).keep(onState(only(2), -INF, 1, 1)).stages(0);
    assertThat(Certificate.refute(stages, ofEnd(2, limit(2, 1)), UNLIMITED).direction())
        .containsExactly(-1);
  }
}
