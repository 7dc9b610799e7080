package io.handsoff.cli.solve;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BurnTest {
  @Test
  void burnsAreRunsAwayFromTheTrimInOrderOfTheirStart() {
    double[][] inputs = {{2, 1}, {0, 1}, {0, 0.5}, {2, -0.0}, {0, 0}};

    assertThat(Burn.in(inputs, new double[] {2, 0}))
        .containsExactly(
            new Burn(1, 0, 1, 1),
            new Burn(0, 1, 2, 0),
            new Burn(1, 2, 2, 0.5),
            new Burn(0, 4, 4, 0));
  }

  @Test
  void roundingDoesNotSplitARunButTheSmallestInputIsNotIdle() {
    double[][] inputs = {{0.25 + 1e-15}, {0.25}, {0}, {1e-300}};

    assertThat(Burn.in(inputs, new double[1]))
        .containsExactly(new Burn(0, 0, 1, 0.25), new Burn(0, 3, 3, 1e-300));
  }
}
