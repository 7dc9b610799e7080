package io.handsoff.server.capacity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.handsoff.server.metrics.Meters;
import io.netty.util.concurrent.DefaultEventExecutor;
import io.netty.util.concurrent.EventExecutor;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Long jobs of streams share their processors. */
class WorkersTest {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final EventExecutor loop = new DefaultEventExecutor();

  @AutoClose
  private final Workers workers = Workers.inTurns("test", 2, 10, new MemoryPool(0), Meters.NONE);

  /** Spends that many operations, unless it is stopped. */
  private static final class Spinning implements Job {
    final CompletableFuture<String> end = new CompletableFuture<>();
    private final long operations;
    private final long deadline;
    volatile long spent;
    volatile boolean cancelled;

    Spinning(long operations, Duration timeout) {
      this.operations = operations;
      deadline = System.nanoTime() + timeout.toNanos();
    }

    @Override
    public byte[] attempt(Allowance allowance) {
      for (long sum = 0; sum < operations; sum += 100_000) {
        allowance.spend(100_000);
        spent = sum;
      }
      return new byte[0];
    }

    @Override
    public void done(byte[] reply) {
      end.complete("done");
    }

    @Override
    public void failed(Throwable cause) {
      end.complete(cause.getMessage());
    }

    @Override
    public long deadline() {
      return deadline;
    }

    @Override
    public boolean cancelled() {
      return cancelled;
    }

    @Override
    public MemoryPool.Priority priority() {
      return MemoryPool.Priority.STEP;
    }

    @Override
    public boolean prepareToWait() {
      return true;
    }
  }

  private Spinning start(long operations, Duration timeout) {
    Spinning job = new Spinning(operations, timeout);
    loop.execute(() -> workers.run(job, loop));
    return job;
  }

  @AfterEach
  void stop() {
    loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).syncUninterruptibly();
  }

  @Test
  void endlessJobsOnEveryProcessorHoldUpNeitherAnotherJobNorItsDeadline() {
    List<Spinning> endless =
        List.of(
            start(Long.MAX_VALUE, Duration.ofHours(1)), start(Long.MAX_VALUE, Duration.ofHours(1)));
    await()
        .atMost(PATIENCE)
        .until(() -> endless.stream().allMatch(job -> job.spent > Workers.SHORT_OPERATIONS));

    assertThat(start(10 * Workers.SHORT_OPERATIONS, Duration.ofHours(1)).end)
        .succeedsWithin(PATIENCE)
        .isEqualTo("done");
    assertThat(start(Long.MAX_VALUE, Duration.ofMillis(20)).end)
        .succeedsWithin(PATIENCE)
        .isEqualTo("TIME");

    for (Spinning job : endless) {
      job.cancelled = true;
      assertThat(job.end).succeedsWithin(PATIENCE).isEqualTo("CANCELLED");
    }
  }
}
