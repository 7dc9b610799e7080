package io.handsoff.cli.plot;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PolylineTest {
  @Test
  void stairsHoldEachValueForOnePeriod() {
    double[][] corners = Polyline.of(new double[] {1, -1}, 0.5, true);

    assertThat(corners).isDeepEqualTo(new double[][] {{0, 0.5, 0.5, 1}, {1, 1, -1, -1}});
  }

  @Test
  void aBurnOfOneStepInAMillionSurvivesThinning() {
    double[] values = new double[1_000_000];
    values[123_457] = 1;
    values[123_460] = -1;

    double[][] corners = Polyline.of(values, 1, true);

    assertThat(corners[0]).hasSizeLessThan(20_000).isSorted().contains(123_457, 1_000_000);
    assertThat(corners[1]).contains(1, -1);
  }
}
