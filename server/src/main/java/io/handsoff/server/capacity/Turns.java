package io.handsoff.server.capacity;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Round-robin sharing of a few processors by more threads. A long job cannot be set aside without
 * losing its work, so it keeps its thread, and waits on it while others have their turns.
 */
final class Turns {
  private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

  private final Semaphore processors;

  Turns(int count) {
    processors = new Semaphore(count, true);
  }

  int waiting() {
    return processors.getQueueLength();
  }

  /** A place in the round, for one thread. */
  final class Place implements AutoCloseable {
    private boolean running;
    private long since;

    /**
     * Returns once it is this thread's turn, after those of the others if it has had its own.
     *
     * @throws Stopped if the deadline passes first, or the server stops
     */
    void await(long deadline) {
      if (running && System.nanoTime() - since < TURN_NANOS) {
        return;
      }
      close();
      try {
        running = processors.tryAcquire(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new Stopped(Stopped.Reason.CANCELLED);
      }
      if (!running) {
        throw new Stopped(Stopped.Reason.TIME);
      }
      since = System.nanoTime();
    }

    @Override
    public void close() {
      if (running) {
        running = false;
        processors.release();
      }
    }
  }
}
