package io.handsoff.server.capacity;

import io.handsoff.server.metrics.Meters;
import io.handsoff.solver.numerics.Budget;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs one kind of job where it delays others least. Nobody knows beforehand how long a solve
 * takes, so each starts on its event loop, is begun anew in the short lane if it outgrows that, and
 * once more in the long lane. Each lane allows a hundred times the one before, so little is lost.
 */
public final class Workers implements AutoCloseable {
  /** About 0.4 ms: the longest that a job may keep the other streams of its loop waiting. */
  static final long LOOP_OPERATIONS = 400_000;

  static final long SHORT_OPERATIONS = 100 * LOOP_OPERATIONS;

  private final MemoryPool pool;
  private final ThreadPoolExecutor shortLane;
  private final ThreadPoolExecutor longLane;

  /** Two lanes, each with that many threads and places in its queue. */
  public Workers(String name, int threads, int queue, MemoryPool pool, Meters meters) {
    this.pool = pool;
    shortLane = lane(name + "_short", threads, queue, meters);
    longLane = lane(name + "_long", threads, queue, meters);
  }

  /**
   * Runs a job, from its event loop.
   *
   * @return null if the job has ended, or else its place in the lanes
   */
  public @Nullable Ticket run(Job job, EventExecutor loop) {
    byte[] reply;
    try {
      reply = attempt(job, LOOP_OPERATIONS);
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

  /** A budget for what must be done on an event loop, whatever the time: as much as a job gets. */
  public static Budget onLoop() {
    return new Budget() {
      private long left = LOOP_OPERATIONS;

      @Override
      public void spend(long operations) {
        left -= operations;
        if (left < 0) {
          throw new Stopped(Stopped.Reason.OUTGROWN);
        }
      }

      @Override
      public void reserve(long bytes) {
        spend(bytes / 8);
      }
    };
  }

  /** Takes no more jobs. Running ones stop when their calls are cancelled. */
  @Override
  public void close() {
    shortLane.shutdownNow();
    longLane.shutdownNow();
  }

  private byte[] attempt(Job job, long operations) {
    Allowance allowance = new Allowance(job, pool, operations);
    try {
      return job.attempt(allowance);
    } finally {
      allowance.release();
    }
  }

  private static boolean outgrown(Throwable e) {
    return e instanceof Stopped stopped && stopped.reason() == Stopped.Reason.OUTGROWN;
  }

  private static ThreadPoolExecutor lane(String name, int threads, int queue, Meters meters) {
    BlockingQueue<Runnable> waiting = new LinkedBlockingQueue<>(queue);
    meters.gauge(
        "handsoff.queue.depth", "Requests waiting for a worker", waiting::size, "lane", name);
    return new ThreadPoolExecutor(
        threads,
        threads,
        0,
        TimeUnit.SECONDS,
        waiting,
        new DefaultThreadFactory("handsoff-" + name, true));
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
        byte[] reply = attempt(job, lane == shortLane ? SHORT_OPERATIONS : Long.MAX_VALUE);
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
