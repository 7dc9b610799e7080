package io.handsoff.bench.service;

import java.time.Duration;
import java.util.stream.Stream;

/** The JIT compilers of this process and of its servers, which work on long after a warm-up. */
final class Compilers {
  private static final Duration GLANCE = Duration.ofMillis(150);

  /** One tick of the clock that counts processor time. */
  private static final Duration IDLE = Duration.ofMillis(10);

  private static final int MAX_GLANCES = 100;

  private Compilers() {}

  /** Waits until these processes use no processor, or gives up after 20 s. */
  static void awaitIdle() throws InterruptedException {
    for (int n = 0; n < MAX_GLANCES; n++) {
      Duration before = processorTime();
      Thread.sleep(GLANCE.toMillis());
      if (processorTime().minus(before).compareTo(IDLE) <= 0) {
        return;
      }
    }
  }

  private static Duration processorTime() {
    ProcessHandle self = ProcessHandle.current();
    return Stream.concat(Stream.of(self), self.children())
        .flatMap(process -> process.info().totalCpuDuration().stream())
        .reduce(Duration.ZERO, Duration::plus);
  }
}
