package io.handsoff.server.capacity;

import io.handsoff.server.metrics.Meters;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one kind of job where it delays others least. Nobody knows beforehand how long a solve
 * takes, so each starts on its event loop, is begun anew in the short lane if it outgrows that, and
 * once more in the long lane. The short lane allows a hundred times what the loop does, and the
 * long one has no limit but the deadline, so little is lost.
 */
public final class Workers implements AutoCloseable {
  /** About 0.4 ms: the longest that a job may keep the other streams of its loop waiting. */
  static final long LOOP_OPERATIONS = 400_000;

  static final long SHORT_OPERATIONS = 100 * LOOP_OPERATIONS;

  /** Long jobs that have begun and wait for a turn, each on a thread. More wait in the queue. */
  private static final int MOST_WAITING = 64;

  private final MemoryPool pool;
  private final ThreadPoolExecutor shortLane;
  private final ThreadPoolExecutor longLane;
  private final @Nullable Turns turns;

  private Workers(
      String name, int threads, int queue, @Nullable Turns turns, MemoryPool pool, Meters meters) {
    this.pool = pool;
    this.turns = turns;
    shortLane = lane(name + "_short", threads, queue, () -> 0, meters);
    longLane =
        turns == null
            ? lane(name + "_long", threads, queue, () -> 0, meters)
            : lane(name + "_long", threads + MOST_WAITING, queue, turns::waiting, meters);
  }

  /** Two lanes, each with that many threads and places in its queue. Jobs run in their order. */
  public static Workers inOrder(
      String name, int threads, int queue, MemoryPool pool, Meters meters) {
    return new Workers(name, threads, queue, null, pool, meters);
  }

  /** The same, but long jobs take turns, so that none has to wait for another's end. */
  public static Workers inTurns(
      String name, int threads, int queue, MemoryPool pool, Meters meters) {
    return new Workers(name, threads, queue, new Turns(threads), pool, meters);
  }

  /**
   * Runs a job, from its event loop.
   *
   * @return null if the job has ended, or else its place in the lanes
   */
  public @Nullable Ticket run(Job job, EventExecutor loop) {
    byte[] reply;
    try {
      reply = attempt(job, LOOP_OPERATIONS, null);
    } catch (RuntimeException | Error e) {
      if (!outgrown(e)) {
        job.failed(e);
      } else if (job.prepareToWait()) {
        Ticket ticket = new Ticket(job, loop);
        ticket.enqueue(shortLane);
        return ticket;
      } else {
        job.failed(new Stopped(Stopped.Reason.MEMORY));
      }
      return null;
    }
    job.done(reply);
    return null;
  }

  /** Takes no more jobs. Running ones stop when their calls are cancelled. */
  @Override
  public void close() {
    shortLane.shutdownNow();
    longLane.shutdownNow();
  }

  private byte[] attempt(Job job, long operations, Turns.@Nullable Place place) {
    Allowance allowance = new Allowance(job, pool, operations, place);
    try {
      return job.attempt(allowance);
    } finally {
      allowance.release();
    }
  }

  private static boolean outgrown(Throwable e) {
    return e instanceof Stopped stopped && stopped.reason() == Stopped.Reason.OUTGROWN;
  }

  private byte[] attemptLong(Job job) {
    try (Turns.Place place = turns == null ? null : turns.new Place()) {
      return attempt(job, Long.MAX_VALUE, place);
    }
  }

  private static ThreadPoolExecutor lane(
      String name, int threads, int queue, IntSupplier paused, Meters meters) {
    BlockingQueue<Runnable> waiting = new LinkedBlockingQueue<>(queue);
    meters.gauge(
        "handsoff.queue.depth",
        "Requests waiting for a worker",
        () -> (long) waiting.size() + paused.getAsInt(),
        "lane",
        name);
    ThreadPoolExecutor lane =
        new ThreadPoolExecutor(
            threads,
            threads,
            1,
            TimeUnit.MINUTES,
            waiting,
            new DefaultThreadFactory("handsoff-" + name, true));
    lane.allowCoreThreadTimeOut(true);
    return lane;
  }

  /** A job that has left its event loop. */
  public final class Ticket {
    private final Job job;
    private final EventExecutor loop;
    private final Runnable task = this::work;
    private final Future<?> timer;
    private volatile ThreadPoolExecutor lane = shortLane;

    private Ticket(Job job, EventExecutor loop) {
      this.job = job;
      this.loop = loop;
      timer = loop.schedule(this::review, job.deadline() - System.nanoTime(), TimeUnit.NANOSECONDS);
    }

    /** Fails the job if it is queued and cancelled or late. A running one notices by itself. */
    public void review() {
      Stopped.Reason reason = Allowance.reasonToStop(job);
      if (reason != null && lane.remove(task)) {
        finish(() -> job.failed(new Stopped(reason)));
      }
    }

    private void enqueue(ThreadPoolExecutor next) {
      lane = next;
      try {
        next.execute(task);
      } catch (RejectedExecutionException e) {
        finish(() -> job.failed(new Stopped(Stopped.Reason.QUEUE)));
      }
    }

    private void work() {
      try {
        byte[] reply = lane == shortLane ? attempt(job, SHORT_OPERATIONS, null) : attemptLong(job);
        finish(() -> job.done(reply));
      } catch (RuntimeException | Error e) {
        if (outgrown(e) && lane == shortLane) {
          enqueue(longLane);
          // The timer or a cancellation may have come while the job was in neither queue.
          review();
        } else {
          finish(() -> job.failed(e));
        }
      }
    }

    private void finish(Runnable ending) {
      try {
        timer.cancel(false);
        loop.execute(ending);
      } catch (RejectedExecutionException e) {
        // The server has stopped, and the call has gone with it.
      }
    }
  }
}
