package io.handsoff.solver.certificate;

import static io.handsoff.solver.certificate.Claims.limit;
import static io.handsoff.solver.certificate.Claims.ofEnd;
import static io.handsoff.solver.certificate.Claims.ofState;
import static io.handsoff.solver.certificate.Claims.proof;
import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.NONE;
import static io.handsoff.solver.stage.Sketch.between;
import static io.handsoff.solver.stage.Sketch.onInput;
import static io.handsoff.solver.stage.Sketch.onState;
import static io.handsoff.solver.stage.Sketch.only;
import static io.handsoff.solver.stage.Sketch.priced;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.planning.Finding;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.problem.Target;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

/** Who can make a proof, and what it tells of its plan. */
class ProofTest {

  private static Proof doubling(Sketch sketch) {
    Stages stages = sketch.stages(0.625);
    return proof(stages, ofState(stages, -4), -1, -0.5, 0);
  }

  @Test
  void onlyTheCertificateMakesProofsAndRefutations() {
    for (Class<?> type : List.of(Proof.class, Refutation.class)) {
      assertThat(type).isFinal();
      assertThat(type.getConstructors()).isEmpty();
      assertThat(type.getDeclaredMethods()).noneMatch(method -> method.getReturnType() == type);
    }
  }

  @Test
  void noOutcomeClaimsWhatWasNotProved() {
    Stages stages = Sketch.diagonal(2).stages(0.625);
    Proof unproved = proof(stages, Multipliers.NONE, -1, -0.5);
    assertThatThrownBy(() -> new Finding.Planned(unproved, false, "", Stats.NONE))
        .isInstanceOf(IllegalArgumentException.class);
    Refutation timed =
        Certificate.refute(Sketch.diagonal(1).reach(1, 2).stages(0), ofEnd(1), UNLIMITED);
    assertThatThrownBy(() -> new Finding.Unplanned(Outcome.INFEASIBLE, "", timed, NONE, Stats.NONE))
        .isInstanceOf(IllegalArgumentException.class);
    for (Outcome outcome : List.of(Outcome.OPTIMAL, Outcome.INFEASIBLE)) {
      assertThatThrownBy(() -> Finding.Unplanned.of(outcome, "", Stats.NONE))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }

  @Test
  void tellsItsLengthStatesAndCostates() {
    Proof proof = doubling(Sketch.diagonal(2));
    assertThat(proof.horizon()).isEqualTo(3);
    assertThat(proof.length()).isEqualTo(2);
    assertThat(proof.plan().efforts()).containsExactly(-1, -0.5, 0);
    assertThat(proof.stages().isEndless()).isTrue();
    assertThat(proof.next(0, vector(0.625), UNLIMITED)[0]).isCloseTo(0.25, within(1e-15));
    assertThat(proof.next(3, vector(1e-17), UNLIMITED)[0]).isZero();
    assertThat(proof.costates(4, UNLIMITED).plain(4)[0]).isCloseTo(0.25, within(1e-15));
    Proof decaying = proof(Sketch.diagonal(0.5).stages(8), Multipliers.NONE);
    assertThat(decaying.next(0, vector(8), UNLIMITED)[0]).isCloseTo(4, within(1e-14));
    Proof timed = proof(Sketch.diagonal(0.5).reach(2, 1).stages(0), ofEnd(1), 0, 1);
    assertThat(timed.costates(0, UNLIMITED).plain(1)).containsExactly(-0.5);
    assertThat(timed.next(5, vector(1), UNLIMITED)).containsExactly(0.5);
  }

  @Test
  void inputsAreExactlyTheTrimOrABound() {
    double trim = 0.2;
    Target held =
        new Target(
            vector(0, 0, 0), vector(trim, trim, trim), new double[0][], NONE, OptionalLong.of(2));
    double[] efforts = {0, 0, 0, 0.9 - trim, -0.5 - trim, 0.25};
    Stages stages =
        Sketch.diagonal(1, 1, 1)
            .min(-0.5, -0.5, -0.5)
            .max(0.9, 0.9, 0.9)
            .target(held)
            .stages(-1.1, 0.3, -0.65);
    Proof proof = proof(stages, Multipliers.NONE, efforts);
    assertThat(proof.input(0)).containsExactly(trim, trim, trim);
    assertThat(proof.input(1)).containsExactly(0.9, -0.5, trim + 0.25);
    assertThat(proof.input(2)).containsExactly(trim, trim, trim);
  }

  @Test
  void theCostToGoCountsFromItsOwnStep() {
    Stages stages =
        Sketch.diagonal(1)
            .alpha(2)
            .weights(3)
            .keep(priced(onState(only(2), -0.25, INF, 1), 5))
            .keep(priced(onInput(only(1), -INF, 0.5, 1), 7))
            .stages(-2.5);
    Proof proof = proof(stages, Multipliers.NONE, 1, 1, 0.5);
    assertThat(proof.costToGo(3, UNLIMITED)).isZero();
    assertThat(proof.costToGo(4, UNLIMITED)).isZero();
    assertThat(proof.costToGo(2, UNLIMITED)).isCloseTo(1.5, within(1e-12));
    assertThat(proof.costToGo(1, UNLIMITED)).isCloseTo(3 + 3.5 + 2 * (1.5 + 1.25), within(1e-12));
    assertThat(proof.costToGo(0, UNLIMITED)).isCloseTo(3 + 2 * 12, within(1e-12));
    Stages coasting =
        Sketch.diagonal(0.5).keep(priced(onState(between(1, 2), -INF, 1, 1), 0.25)).stages(8);
    assertThat(proof(coasting, ofEnd(NONE, limit(1, 0.25), limit(2, 0.25))).costToGo(1, UNLIMITED))
        .isCloseTo(0.25, within(1e-12));
  }

  @Test
  void whatIsLeftOfAPlanHoldsOnlyForThePlannedState() {
    Proof tabled = doubling(Sketch.diagonal(2));
    assertThat(tabled.holdsAt(1, vector(0.25 * (1 + 0.9e-12)), vector(0.625), UNLIMITED)).isTrue();
    assertThat(tabled.holdsAt(1, vector(0.25 * (1 + 1.1e-12)), vector(0.625), UNLIMITED)).isFalse();
    assertThat(tabled.holdsAt(9, vector(0), vector(0.625), UNLIMITED)).isTrue();
    assertThat(tabled.holdsAt(9, vector(1e-30), vector(0.625), UNLIMITED)).isFalse();
    Proof limited = doubling(Sketch.diagonal(2).keep(onState(Steps.ALL, -9, 9, 1)));
    assertThat(limited.holdsAt(1, vector(0.25 + 6e-11), vector(0.625), UNLIMITED)).isTrue();
    assertThat(limited.holdsAt(1, vector(0.25 + 7e-11), vector(0.625), UNLIMITED)).isFalse();
    assertThat(limited.holdsAt(1, vector(0.25 + 3e-11), NONE, UNLIMITED)).isFalse();
    assertThat(limited.holdsAt(4, vector(0), vector(0.625), UNLIMITED)).isTrue();
    assertThat(limited.holdsAt(5, vector(0), vector(0.625), UNLIMITED)).isFalse();
  }

  @Test
  void aSmallStateIsAsPlannedOnlyToItsOwnSize() {
    Stages stages = Sketch.diagonal(2, 2).weights(1, 1e-12).stages(0.625, 0);
    Proof proof = proof(stages, ofState(stages, vector(-4, 0)), -1, 0, -0.5, 0);
    assertThat(proof.holdsAt(1, vector(0.25, 0), NONE, UNLIMITED)).isTrue();
    assertThat(proof.holdsAt(1, vector(0.25, 1e-3), NONE, UNLIMITED)).isFalse();
    assertThat(proof.isNear(1, vector(0.25, 1.9e-9), vector(2, 0), 1e-3, UNLIMITED)).isTrue();
    assertThat(proof.isNear(1, vector(0.25, 2.1e-9), vector(2, 0), 1e-3, UNLIMITED)).isFalse();
  }

  @Test
  void aContactIsOnItsLimitAndHasAMultiplierThatMatters() {
    Stages stages =
        Sketch.diagonal(1).max(200).reach(2, 100).keep(onState(only(1), -INF, 50, 1)).stages(0);
    assertThat(proof(stages, ofEnd(1, limit(1, 6e-10)), 50, 50).contacts()).hasSize(1);
    assertThat(proof(stages, ofEnd(1, limit(1, 4e-10)), 50, 50).contacts()).isEmpty();
    assertThat(proof(stages, ofEnd(1, limit(1, 1)), 50 - 0.9e-5, 50 + 0.9e-5).contacts())
        .hasSize(1);
    assertThat(proof(stages, ofEnd(1, limit(1, 1)), 50 - 1.1e-5, 50 + 1.1e-5).contacts()).isEmpty();
    Stages wall = Sketch.diagonal(2).keep(onState(Steps.ALL, 0, INF, 1)).stages(0.25);
    assertThat(proof(wall, ofState(wall, -2, limit(1, -1), limit(2, -1)), -0.5).contacts())
        .extracting(Proof.Contact::step)
        .containsExactly(1);
  }

  @Test
  void noCommandPassesAGroupsBoundByEvenADigit() {
    Stages stages = Sketch.diagonal(1, 1).group(0, 1).max(5, 5).reach(2, 3.6, 4.8).stages(0, 0);
    Proof proof = proof(stages, ofEnd(vector(0.6, 0.8)), 0.6, 0.8, 3, 4 + 2e-15);
    assertThat(Math.hypot(proof.input(1)[0], proof.input(1)[1])).isLessThanOrEqualTo(5);
    assertThat(proof.costToGo(1, UNLIMITED)).isCloseTo(5, within(1e-12));
  }
}
