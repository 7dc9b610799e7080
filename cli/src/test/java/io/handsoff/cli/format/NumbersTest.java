package io.handsoff.cli.format;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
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
}
