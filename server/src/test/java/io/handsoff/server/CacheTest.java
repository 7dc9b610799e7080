package io.handsoff.server;

import static io.handsoff.server.Messages.DOUBLING;
import static io.handsoff.server.Messages.open;
import static io.handsoff.server.Messages.scalar;
import static io.handsoff.server.Messages.solve;
import static io.handsoff.server.TestServer.heapOf;
import static io.handsoff.server.TestServer.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.v1.Problem;
import org.junit.jupiter.api.Test;

class CacheTest {
  private static final int CAPACITY = 100_000;

  @Test
  void aFloodOfPlantsEvictsTheOldestButNoneInUse() {
    try (TestServer server = new TestServer(settings().cacheBytes(CAPACITY))) {
      server.open(open(DOUBLING));
      flood(server, 200);
      assertThat(server.metric("handsoff_cache_bytes"))
          .isBetween(CAPACITY / 2.0, (double) CAPACITY);
      assertThat(server.metric("handsoff_cache_hits_total")).isZero();

      server.solve(solve(DOUBLING, 0.1));
      server.solve(solve(plant(199), 0.1));
      assertThat(server.metric("handsoff_cache_hits_total")).isEqualTo(2);
      server.solve(solve(plant(0), 0.1));
      assertThat(server.metric("handsoff_cache_hits_total")).isEqualTo(2);
    }
  }

  @Test
  void aNewForecastAtEveryStepFlushesNothing() {
    try (TestServer server = new TestServer(settings().cacheBytes(CAPACITY))) {
      server.solve(solve(DOUBLING, 0.1));
      Loop loop = server.open(open(plant(0)));
      for (int k = 1; k <= 200; k++) {
        assertThat(loop.ask(Messages.revise(plant(k))).hasReady()).isTrue();
        assertThat(loop.input(k, 0.1)).isCloseTo(-0.3 - k / 1e4, within(1e-12));
      }
      server.solve(solve(DOUBLING, 0.1));
      assertThat(server.metric("handsoff_cache_hits_total")).isEqualTo(1);

      assertThat(loop.ask(Messages.revise(Messages.SPACECRAFT)).getRejected().getField())
          .isEqualTo("revise.plant");
      loop.cancel();
      server.awaitIdle();
      assertThat(server.metric("handsoff_cache_bytes")).isLessThan(CAPACITY / 4.0);
    }
  }

  @Test
  void idlePlantsGiveWayToWork() {
    try (TestServer server = new TestServer(settings(), heapOf(2))) {
      flood(server, 300);
      double full = server.metric("handsoff_cache_bytes");
      assertThat(server.solve(solve(DOUBLING, 0.1).setPredictSteps(3000)).getStatesCount())
          .isEqualTo(3000);
      assertThat(server.metric("handsoff_cache_bytes")).isLessThan(0.9 * full);
    }
  }

  @Test
  void aTableThatGrowsIsWeighedAgain() {
    try (TestServer server = new TestServer()) {
      server.solve(solve(scalar(1.001), 0.1));
      server.awaitIdle();
      double small = server.metric("handsoff_cache_bytes");
      int horizon = server.solve(solve(scalar(1.001), 990)).getStats().getHorizon();
      server.awaitIdle();
      assertThat(server.metric("handsoff_cache_bytes")).isGreaterThan(small + 4.0 * horizon);
    }
  }

  private static void flood(TestServer server, int plants) {
    for (int i = 0; i < plants; i++) {
      assertThat(server.solve(solve(plant(i), 0.1)).getObjective())
          .isCloseTo(0.3 + i / 1e4, within(1e-12));
    }
  }

  private static Problem plant(int index) {
    return scalar(3 + index / 1e3);
  }
}
