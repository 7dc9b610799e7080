package io.handsoff.solver.certificate;

import static io.handsoff.solver.certificate.Claims.MISSES;
import static io.handsoff.solver.certificate.Claims.OUT_OF_BOUNDS;
import static io.handsoff.solver.certificate.Claims.limit;
import static io.handsoff.solver.certificate.Claims.ofEnd;
import static io.handsoff.solver.certificate.Claims.ofState;
import static io.handsoff.solver.certificate.Claims.plan;
import static io.handsoff.solver.certificate.Claims.proof;
import static io.handsoff.solver.certificate.Proof.Claim.BREAKS_LEAST;
import static io.handsoff.solver.certificate.Proof.Claim.UNPROVED;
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
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A plan that breaks hard constraints is proved to break them within 1% of the least. */
class LeastViolationProofTest {
  private static final Constraint HALFWAY = onState(only(1), -INF, 0.5, 1);

  /** To be at 3 after two steps of at most 2, x(1) is at least 1. */
  private static Sketch hurried() {
    return Sketch.diagonal(1).max(2).reach(2, 3).keep(HALFWAY);
  }

  private static Verdict least(Stages stages, Multipliers bound, double... efforts) {
    return Certificate.breaksLeast(stages, plan(Multipliers.NONE, efforts), bound, UNLIMITED);
  }

  @Test
  void aTamperedPlanOrBoundIsNotProved() {
    Stages stages = hurried().stages(0);
    Multipliers bound = ofEnd(1, limit(1, 1));
    Proof best = proof(least(stages, bound, 1, 2));
    assertThat(best.claim()).isEqualTo(BREAKS_LEAST);
    assertThat(best.violation()).isEqualTo(0.5);
    assertThat(best.objective()).isEqualTo(3);
    assertThat(best.contacts()).extracting(Proof.Contact::excess).containsExactly(0.5);
    assertThat(proof(least(stages, bound, 1.0044, 1.9956)).claim()).isEqualTo(BREAKS_LEAST);
    assertThat(proof(least(stages, bound, 1.0046, 1.9954)).claim()).isEqualTo(UNPROVED);
    for (Multipliers wrong :
        List.of(Multipliers.NONE, ofEnd(2, limit(1, 2)), ofEnd(0.9, limit(1, 0.9)), ofEnd(1))) {
      assertThat(proof(least(stages, wrong, 1, 2)).claim()).isEqualTo(UNPROVED);
    }
    assertThat(least(stages, bound, 0.75, 2.25)).isEqualTo(OUT_OF_BOUNDS);
    assertThat(least(stages, bound, 0.75, 2)).isEqualTo(MISSES);
  }

  @Test
  void aPlanThatKeepsEverythingBreaksNothing() {
    Stages stages = hurried().reach(2, 2).stages(0);
    assertThat(proof(least(stages, Multipliers.NONE, 0.5, 1.5)).claim()).isEqualTo(UNPROVED);
    assertThat(proof(least(stages, ofEnd(1, limit(1, 1)), 1, 1)).claim()).isEqualTo(UNPROVED);
  }

  @Test
  void changeLimitsAreNeverBrokenAndPenaltiesDoNotCount() {
    Multipliers bound = ofEnd(1, limit(1, 1));
    assertThat(least(hurried().change(0.9).stages(0), bound, 1, 2))
        .isEqualTo(new Verdict.Breach(1));
    assertThat(least(hurried().change(1).after(-0.5).stages(0), bound, 1, 2))
        .isEqualTo(new Verdict.Breach(0));
    Proof fined =
        proof(
            least(hurried().keep(priced(onState(only(2), -INF, 1, 1), 5)).stages(0), bound, 1, 2));
    assertThat(fined.claim()).isEqualTo(BREAKS_LEAST);
    assertThat(fined.objective()).isEqualTo(13);
  }

  @Test
  void anInputMayBreakItsConstraintAtTheFirstStep() {
    Stages stages =
        Sketch.diagonal(1).reach(1, 1).keep(onInput(Steps.ALL, -INF, 0.75, 1)).stages(0);
    Proof proof = proof(least(stages, ofEnd(1, limit(0, 1)), 1));
    assertThat(proof.claim()).isEqualTo(BREAKS_LEAST);
    assertThat(proof.violation()).isEqualTo(0.25);
  }

  @Test
  void withoutAnEndWhatLaterInputsCouldGainCountsToo() {
    Stages stages = Sketch.diagonal(2).keep(onState(Steps.ALL, -INF, 0.6, 1)).stages(0.875);
    for (double off : vector(0, 0.005, 0.006)) {
      Multipliers bound = ofState(stages, -2 * (1 + off), limit(1, 1));
      Proof proof = proof(least(stages, bound, -1, -1, -1));
      assertThat(proof.violation()).isCloseTo(0.15, within(1e-12));
      assertThat(proof.claim()).isEqualTo(off < 0.0053 ? BREAKS_LEAST : UNPROVED);
    }
    Stages violating = Certificate.violating(stages, UNLIMITED);
    assertThat(
            Certificate.isSettled(
                violating, ofState(stages, -2.00056, limit(1, 1)), 1, 0.15, 3, UNLIMITED))
        .isTrue();
    assertThat(
            Certificate.isSettled(
                violating, ofState(stages, -2.00064, limit(1, 1)), 1, 0.15, 3, UNLIMITED))
        .isFalse();
  }

  @Test
  void violationCountsWithAlphaToTheStep() {
    Stages stages = Sketch.diagonal(1).alpha(2).keep(onState(Steps.ALL, -INF, 0.5, 1)).stages(3);
    Proof proof = proof(least(stages, ofState(stages, -6, limit(1, 1), limit(2, 1)), -1, -1, -1));
    assertThat(proof.claim()).isEqualTo(BREAKS_LEAST);
    assertThat(proof.violation()).isCloseTo(2 * 1.5 + 4 * 0.5, within(1e-12));
  }

  /**
   * Later inputs keep a trace of their price: 0.001 of the violation for a million times the cost.
   */
  @Test
  void inputsWithoutEndKeepATraceOfTheirPrice() {
    Stages stages =
        Sketch.diagonal(2)
            .max(INF)
            .boundsAt(between(0, 2), NONE, 1)
            .keep(onState(Steps.ALL, -INF, 0.6, 1))
            .stages(0.875);
    Stages violating = Certificate.violating(stages, UNLIMITED);
    double trace = 0.001 * 0.15 / (1e6 * 3);
    assertThat(
            Certificate.isSettled(
                violating, ofState(stages, -2 - 15 * trace, limit(1, 1)), 1, 0.15, 3, UNLIMITED))
        .isTrue();
    assertThat(
            Certificate.isSettled(
                violating, ofState(stages, -2 - 17 * trace, limit(1, 1)), 1, 0.15, 3, UNLIMITED))
        .isFalse();
    assertThat(
            proof(least(stages, ofState(stages, -2 - 15 * trace, limit(1, 1)), -1, -1, -1)).claim())
        .isEqualTo(BREAKS_LEAST);
    assertThat(
            proof(least(stages, ofState(stages, -2 - 33 * trace, limit(1, 1)), -1, -1, -1)).claim())
        .isEqualTo(UNPROVED);
  }

  /**
   * Two states move alike, and their multipliers y + 1 and -y cancel. The rounding of the worth is
   * 6 y epsilon, and that of the states root 3 times as much. Both count 16 times.
   */
  @Test
  void theRoundingOfTheMultipliersCountsAgainstTheBound() {
    Stages stages =
        Sketch.of(Matrices.identity(2), vector(1), vector(1))
            .max(2)
            .reach(2, 3, 3)
            .keep(onState(only(1), -INF, 0.5, 1, 0))
            .stages(0, 0);
    double allowed = (1 - 1 / 1.01 - 0.001) * 0.5;
    for (double share : vector(0.98, 1.02)) {
      double y = Math.rint(share * allowed / (16 * 6 * Vectors.EPSILON * (1 + Math.sqrt(3))));
      assertThat(proof(least(stages, ofEnd(vector(y + 1, -y), limit(1, 1)), 1, 2)).claim())
          .isEqualTo(share < 1 ? BREAKS_LEAST : UNPROVED);
    }
  }
}
