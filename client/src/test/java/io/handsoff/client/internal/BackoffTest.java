package io.handsoff.client.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BackoffTest {
  @Test
  void pausesGrowFromNothingToHalfASecond() {
    assertThat(Backoff.pause(3)).isZero();
    assertThat(Backoff.pause(4)).isBetween(4_000_000L, 5_000_000L);
    assertThat(Backoff.pause(6)).isBetween(16_000_000L, 20_000_000L);
    assertThat(Backoff.pause(Integer.MAX_VALUE)).isBetween(400_000_000L, 500_000_000L);
  }
}
