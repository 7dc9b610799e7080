package io.handsoff.solver;

import static io.handsoff.solver.Cases.DOUBLING;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.OMEGA;
import static io.handsoff.solver.Cases.SADDLE;
import static io.handsoff.solver.Cases.SPACECRAFT;
import static io.handsoff.solver.Cases.assertRefused;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.solve;
import static io.handsoff.solver.Cases.withInputs;
import static io.handsoff.solver.Cases.withTarget;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Problem;
import org.junit.jupiter.api.Test;

/** Targets and their trims. */
class TargetTest {
  @Test
  void theTrimIsTheCheapestWithinTheBounds() {
    Problem three =
        withInputs(
            problem(discrete(rows(of(2)), rows(of(1, -1, -1))), 1),
            of(0, 0, 0),
            of(1, 1, 1),
            of(1, 3, 1));
    assertThat(prepare(withTarget(three, of(1.25), NONE)).trim())
        .containsExactly(of(0, 0.25, 1), within(1e-15));
  }

  @Test
  void boundsMayExcludeZeroAroundATarget() {
    Problem lifted = withTarget(withInputs(DOUBLING, of(0.2), of(1), NONE), of(-0.5), NONE);
    assertThat(prepare(lifted).trim()).containsExactly(of(0.5), within(1e-15));
    // The deviation goes 0.2 -> 0.1 -> 0, with 0.3 of room below the trim.
    Plan plan = optimal(solve(lifted, -0.3));
    assertThat(plan.inputs()[0]).containsExactly(0.2);
    assertThat(plan.fuel()).isCloseTo(0.5, within(1e-14));
  }

  @Test
  void aHoldPointTakesARadialTrim() {
    assertThat(prepare(withTarget(SPACECRAFT, of(500, -200, 0, 0), NONE)).trim())
        .containsExactly(of(-1500 * OMEGA * OMEGA, 0), within(1e-17));
  }

  @Test
  void nineDigitsAreEnoughEvenAtABound() {
    assertThat(prepare(withTarget(DOUBLING, of(1 + 1e-9), NONE)).trim()).containsExactly(-1);
    assertThat(prepare(withTarget(DOUBLING, of(1.0 / 3), of(-0.333333333))).trim())
        .containsExactly(-0.333333333);
    assertRefused(
        () -> prepare(withTarget(DOUBLING, of(1.0 / 3), of(-0.333333))),
        "problem.target.trim",
        "use [-0.333333333333]");
  }

  @Test
  void aRefusalGivesTheNearestEquilibrium() {
    assertRefused(
        () -> prepare(withTarget(SADDLE, of(0.5, 0.25), NONE)),
        "problem.target.state",
        "[0.5, 0]",
        "trim [-0.5]");
    assertRefused(
        () -> prepare(withTarget(DOUBLING, of(1.5), NONE)),
        "problem.target.state",
        "[-1.5]",
        "no further out than [1]");
  }
}
