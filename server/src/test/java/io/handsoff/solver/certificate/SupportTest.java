package io.handsoff.solver.certificate;

import static io.handsoff.solver.certificate.Claims.ofState;
import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the inputs can supply. In all time, an input within 1 moves a mode a by 1 / (a - 1). */
class SupportTest {

  private static double ever(Sketch sketch, double... worth) {
    Stages stages = sketch.stages(new double[worth.length]);
    return Support.ever(
        stages.table(), stages.at(0).fuelBounds(), ofState(stages, worth).growing(), UNLIMITED);
  }

  private static int stepsToSupply(Stages stages, double worth, int most) {
    return Support.stepsToSupply(
        stages.table(),
        stages.at(0).fuelBounds(),
        ofState(stages, worth).growing(),
        stages.demand(UNLIMITED),
        most,
        UNLIMITED);
  }

  /** Two modes with an input each, and a third input that has no bound and does nothing. */
  private static Sketch withADeadInput(double first, double second) {
    return Sketch.of(new double[][] {{first, 0}, {0, second}}, vector(1, 0, 0), vector(0, 1, 0))
        .max(1, 1, INF);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.001, 1.01, 1.1})
  void theSumOverAllTimeIsBoundedFromAboveToNineDigits(double slow) {
    double exact = 3 * 5 + 2 / (slow - 1);
    assertThat(ever(Sketch.diagonal(2, slow).max(5, 1), 3, -2))
        .isBetween(exact * (1 - 1e-12), exact * (1 + 1e-9));
  }

  @Test
  void anInputThatDoesNothingSuppliesNothing() {
    assertThat(ever(withADeadInput(2, 3), 1, 1)).isCloseTo(1.5, within(1e-9));
  }

  @Test
  void aSumThatIsTooSlowToFinishStillHasABound() {
    assertThat(ever(withADeadInput(1 + 2e-6, 1 + 2e-6), 1, 0)).isBetween(499_999.99, 501_000.0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0x1p-20, 1, 0x1p20})
  void theRoundingOfADirectionInASlowModeGivesNoHoldToAnInputWithoutABound(double length) {
    Sketch sketch = Sketch.diagonal(2, 1.01).max(1, INF);
    assertThat(ever(sketch, length, 1e-16 * length)).isCloseTo(length, within(1e-9 * length));
    assertThat(ever(sketch, length, 1e-10 * length)).isInfinite();
  }

  @Test
  void aDirectionOfZeroIsSuppliedNothingAndRulesOutNoPlan() {
    assertThat(ever(Sketch.diagonal(2, 3).max(1, INF), 0, 0)).isZero();
    assertThat(stepsToSupply(Sketch.diagonal(2).stages(0.5), 0, 99)).isLessThanOrEqualTo(1);
  }

  /** Every second step brings this state 1 nearer, and 1.5^k overflows at step 1,751. */
  @Test
  void anOverflowOfAlphaToTheStepRulesOutNoPlan() {
    Sketch flipping = Sketch.diagonal(-1).alpha(1.5).min(0);
    assertThat(stepsToSupply(flipping.stages(-300), 1, 9999)).isEqualTo(600);
    assertThat(stepsToSupply(flipping.stages(1000), -1, 9999)).isBetween(1751, 1999);
    assertThat(stepsToSupply(flipping.stages(-1000), 1, 9999)).isBetween(1751, 2000);
  }

  @Test
  void pricesThatALargeAlphaShrinksWithinABlockStillCount() {
    assertThat(stepsToSupply(Sketch.diagonal(1).alpha(2).stages(99.5), -1, 500)).isEqualTo(100);
    Solution solution =
        Sketch.diagonal(1, 1).alpha(3).limits(120, 1000).solve(EngineKind.DUAL_SIMPLEX, 110.5, 0);
    assertThat(solution.outcome()).isEqualTo(Outcome.OPTIMAL);
    assertThat(solution.plan().inputs().length).isEqualTo(111);
  }
}
