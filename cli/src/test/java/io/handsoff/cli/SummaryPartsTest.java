package io.handsoff.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SummaryPartsTest {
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

  @ParameterizedTest
  @CsvSource({
    "100, 100",
    "-0.0, 0",
    "0.00012345678, 0.000123457",
    "1.5e-7, 1.5e-7",
    "999999999.9, 1e9",
    "-Infinity, -inf"
  })
  void numbersAreShort(double value, String text) {
    assertThat(Numbers.plain(value)).isEqualTo(text);
  }

  @Test
  void aPartIsNeverShownAsTheWhole() {
    assertThat(Numbers.percent(999_999, 1_000_000)).isEqualTo("99.9%");
  }

  private static Trajectory states(IntToDoubleFunction first, IntToDoubleFunction second) {
    return new Trajectory(
        new double[0][],
        IntStream.range(0, 100)
            .mapToObj(k -> new double[] {first.applyAsDouble(k), second.applyAsDouble(k)})
            .toArray(double[][]::new));
  }
}
