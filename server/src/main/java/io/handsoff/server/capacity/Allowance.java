package io.handsoff.server.capacity;

import io.handsoff.solver.numerics.Budget;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The budget of one attempt at a job: its lane's operations, its time, and the pool's memory. */
public final class Allowance implements Budget {
  /** Operations between two looks at the clock, which itself costs about 25. */
  private static final long CHECK_EVERY = 20_000;

  /** Not taken from the pool: a thread makes one attempt at a time, and threads are few. */
  private static final long FREE_BYTES = 256 * 1024;

  private static final long FREE_BYTES_IN_A_ROUND = FREE_BYTES / 16;

  private final Job job;
  private final MemoryPool pool;
  private final Turns.@Nullable Place place;
  private long operationsLeft;
  private long untilCheck;
  private long spent;
  private long reserved;
  private MemoryPool.@Nullable Lease lease;

  /** An attempt that has a place in a round runs only in its turns. */
  Allowance(Job job, MemoryPool pool, long operations, Turns.@Nullable Place place) {
    this.place = place;
    this.job = job;
    this.pool = pool;
    this.operationsLeft = operations;
  }

  @Override
  public void spend(long operations) {
    untilCheck -= operations;
    if (untilCheck <= 0) {
      untilCheck = CHECK_EVERY;
      if (place != null) {
        place.await(job.deadline());
      }
      Stopped.Reason reason = reasonToStop(job);
      if (reason != null) {
        throw new Stopped(reason);
      }
    }
    if (operations > operationsLeft) {
      throw new Stopped(Stopped.Reason.OUTGROWN);
    }
    operationsLeft -= operations;
    spent += operations;
  }

  @Override
  public void reserve(long bytes) {
    // Memory has to be cleared before use, at about eight bytes an operation.
    spend(bytes / 8);
    long wanted = reserved + bytes;
    if (wanted > (place == null ? FREE_BYTES : FREE_BYTES_IN_A_ROUND)) {
      if (lease == null) {
        lease = pool.lease();
      }
      if (!lease.resize(wanted, job.priority())) {
        throw new Stopped(Stopped.Reason.MEMORY);
      }
    }
    reserved = wanted;
  }

  @Override
  public <T extends @Nullable Object> T briefly(Supplier<T> work) {
    long before = reserved;
    T result = work.get();
    reserved = before;
    return result;
  }

  /** Whether the work so far was more than an event loop allows. */
  boolean isBeyondLoop() {
    return spent > Workers.LOOP_OPERATIONS;
  }

  /** Takes more than an event loop allows, so that the job goes on with a worker. */
  public void leaveLoop() {
    spend(Workers.LOOP_OPERATIONS + 1);
    spent -= Workers.LOOP_OPERATIONS + 1;
  }

  /** Gives back what was reserved so far. */
  public void release() {
    reserved = 0;
    if (lease != null) {
      lease.close();
    }
  }

  static Stopped.@Nullable Reason reasonToStop(Job job) {
    if (System.nanoTime() - job.deadline() >= 0) {
      return Stopped.Reason.TIME;
    }
    return job.cancelled() ? Stopped.Reason.CANCELLED : null;
  }
}
