package io.handsoff.server.rpc;

import io.handsoff.server.capacity.Allowance;
import io.handsoff.server.capacity.Job;
import io.handsoff.server.capacity.MemoryPool;
import io.handsoff.server.capacity.Stopped;
import io.handsoff.solver.loop.Unfinished;
import io.handsoff.solver.problem.InvalidRequestException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finishes the estimate and the plan that a step out of time had to leave. A stream has at most one
 * of these, in the lanes of the streams, so it takes no more of the workers than a step without a
 * budget would.
 */
final class CarryOn implements Job {
  private static final Logger LOG = LoggerFactory.getLogger(CarryOn.class);

  private final Unfinished work;
  private final long deadline;
  private final Runnable whenOver;
  private volatile boolean needless;

  /**
   * The claimed work, for at most that long. {@code whenOver} runs on the event loop, however it
   * ends.
   */
  CarryOn(Unfinished work, Duration timeout, Runnable whenOver) {
    this.work = work;
    this.whenOver = whenOver;
    deadline = System.nanoTime() + timeout.toNanos();
  }

  /** Stops it, unless it is for the given work. */
  void keepOnlyFor(@Nullable Unfinished wanted) {
    if (!work.equals(wanted)) {
      needless = true;
    }
  }

  @Override
  public byte[] attempt(Allowance allowance) {
    // The event loop has had its turn at this already.
    allowance.leaveLoop();
    work.finish(allowance);
    return new byte[0];
  }

  @Override
  public void done(byte[] reply) {
    over();
  }

  @Override
  public void failed(Throwable cause) {
    // An estimate that is out of range is refused at the next step.
    if (!(cause instanceof Stopped || cause instanceof InvalidRequestException)) {
      LOG.error("Finishing a plan failed", cause);
    }
    over();
  }

  private void over() {
    work.giveBack();
    whenOver.run();
  }

  @Override
  public long deadline() {
    return deadline;
  }

  @Override
  public boolean cancelled() {
    return needless;
  }

  /** Nobody waits for it, so it leaves the pool's reserve to the steps. */
  @Override
  public MemoryPool.Priority priority() {
    return MemoryPool.Priority.ORDINARY;
  }

  @Override
  public boolean prepareToWait() {
    return true;
  }
}
