package io.handsoff.cli.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrajectoryTest {
  @Test
  void eachStateSettlesOnItsOwnScale() {
    // The slower state is a million times smaller, and 0.9^38 is its first power below 2%.
    Trajectory decay = states(k -> 5 + Math.pow(0.5, k), k -> 1e-6 * Math.pow(0.9, k));

    assertThat(decay.settlingStep(new double[] {5, 0})).hasValue(38);
  }

  @Test
  void roundingDoesNotCountButAPassThroughTheBandDoes() {
    assertThat(states(k -> k == 0 ? 1 : 0, k -> 1e-17 * k).settlingStep(new double[2])).hasValue(1);
    assertThat(states(k -> Math.cos(k * Math.PI / 198), k -> 0).settlingStep(new double[2]))
        .isEmpty();
  }

  private static Trajectory states(IntToDoubleFunction first, IntToDoubleFunction second) {
    return new Trajectory(
        new double[0][],
        IntStream.range(0, 100)
            .mapToObj(k -> new double[] {first.applyAsDouble(k), second.applyAsDouble(k)})
            .toArray(double[][]::new));
  }
}
