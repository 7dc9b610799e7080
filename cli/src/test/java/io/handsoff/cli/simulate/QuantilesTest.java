package io.handsoff.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class QuantilesTest {
  @Test
  void theyAreThoseOfTheSortedNumbersAtAnyScale() {
    double[] numbers =
        new SplittableRandom(1).doubles(10_000).map(x -> Math.exp(x * x * x * 300 - 20)).toArray();
    Quantiles quantiles = new Quantiles();

    Arrays.stream(numbers).forEach(quantiles::add);

    Arrays.sort(numbers);
    assertThat(quantiles.at(0)).isCloseTo(numbers[0], withinPercentage(0.1));
    assertThat(quantiles.at(50)).isCloseTo(numbers[4999], withinPercentage(0.1));
    assertThat(quantiles.at(99)).isCloseTo(numbers[9899], withinPercentage(0.1));
    assertThat(quantiles.at(100)).isEqualTo(numbers[9999]);
  }
}
