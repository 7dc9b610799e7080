package io.handsoff.solver.certificate;

import static io.handsoff.solver.certificate.Claims.ofState;
import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where inputs that act one way can push. That of step k pushes a mode a by a^-(k + 1). */
class PushesTest {

  private static Pushes pushes(Sketch sketch) {
    Stages stages = sketch.stages(new double[sketch.problem().plant().a().length]);
    return new Pushes(stages, stages.table(), UNLIMITED);
  }

  private static boolean refutes(Stages stages, double... worth) {
    return Certificate.refute(stages, ofState(stages, worth), UNLIMITED) != null;
  }

  /** The plant with these modes whose states are the last values of one signal, pushed up only. */
  private static Sketch delays(double... modes) {
    int n = modes.length;
    double[] polynomial = Vectors.axis(n + 1, 0);
    for (double mode : modes) {
      for (int i = n; i > 0; i--) {
        polynomial[i] -= mode * polynomial[i - 1];
      }
    }
    double[][] a = Matrices.mapRows(n, r -> Vectors.axis(n, Math.max(0, r - 1)));
    Arrays.setAll(a[0], i -> -polynomial[i + 1]);
    return Sketch.of(a, Matrices.mapRows(n, r -> vector(r == 0 ? 1 : 0))).min(0);
  }

  @Test
  void anInputThatActsBothWaysCountsHoweverDearItIs() {
    Sketch sketch = Sketch.of(new double[][] {{1}}, vector(1, 1)).alpha(1.1).weights(1, 1e8);
    assertThat(refutes(sketch.min(0, -1).stages(1), -1)).isFalse();
    assertThat(refutes(sketch.min(0, 0).stages(1), -1)).isTrue();
  }

  @Test
  void aPushThatAnotherInputCanUndoIsLeftOut() {
    Pushes pushes =
        pushes(
            Sketch.of(Matrices.identity(2), vector(1, 1, 0), vector(0, 0, 1))
                .alpha(1.1)
                .min(-1, 0, 0));
    assertThat(pushes.across()).hasNumberOfRows(1);
    assertThat(List.of(pushes.oneWay())).isNotEmpty().allMatch(push -> Math.abs(push[0]) > 0.1);
  }

  @Test
  void aModeThatChangesItsSignIsPushedBothWays() {
    assertThat(pushes(Sketch.diagonal(-1).alpha(1.1).min(0)).across()).isEmpty();
  }

  /** The pushes are (1, -1/2), (1, 1/4), (1, -1/8) and so on. */
  @Test
  void anOscillationThatFadesCountsOnlyForWhatItIs() {
    Stages stages =
        Sketch.of(new double[][] {{1, 0}, {0, -2}}, vector(1), vector(1))
            .alpha(1.01)
            .min(0)
            .stages(1, 0);
    assertThat(refutes(stages, -1, -1.99)).isTrue();
    assertThat(refutes(stages, -1, -2.01)).isFalse();
    assertThat(refutes(stages, -1, 3.99)).isTrue();
    assertThat(refutes(stages, -1, 4.01)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 30, 300})
  void aRepeatedModeThatRoundingSpreadsIsNoOscillation(double mode) {
    assertThat(pushes(delays(mode, mode, mode)).across()).hasNumberOfRows(3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-1, 1e-2, 3e-3, 1e-3})
  void realModesThatLieCloseTogetherArePushedOneWay(double apart) {
    for (double alpha : vector(1.001, 1.01, 1.1)) {
      assertThat(pushes(delays(1, 1 + apart).alpha(alpha)).across()).hasNumberOfRows(2);
      assertThat(pushes(delays(1, 1 + apart, 2).alpha(alpha)).across()).hasNumberOfRows(3);
    }
  }

  /**
   * Beside an integrator, a swing of that radius is about 0.7 / radius^512 of what is left after
   * the exact steps. That is twice the rounding of 1.1e-13 at the first radius, and half at the
   * second.
   */
  @ParameterizedTest
  @CsvSource({"1.0578,1", "1.0608,3"})
  void anOscillationIsGoneOnlyOnceItIsRounding(double radius, int oneWay) {
    double c = radius * Math.cos(0.05);
    double s = radius * Math.sin(0.05);
    Sketch swing =
        Sketch.of(
            new double[][] {{1, 0, 0}, {0, c, -s}, {0, s, c}}, vector(1), vector(1), vector(0));
    assertThat(pushes(swing.alpha(1.001).min(0)).across()).hasNumberOfRows(oneWay);
  }
}
