package io.handsoff.server.capacity;

/**
 * The work for one request. It may be attempted several times, on one thread after another, and
 * then gets exactly one of {@link #done} and {@link #failed}, on its event loop.
 */
public interface Job {
  /** Computes the encoded reply. */
  byte[] attempt(Allowance allowance);

  void done(byte[] reply);

  /** Takes what an attempt threw, or a {@link Stopped} that says why none could finish. */
  void failed(Throwable cause);

  /** When its time is up, by {@link System#nanoTime}. */
  long deadline();

  /** Whether nobody waits for the reply any more. Called from any thread. */
  boolean cancelled();

  MemoryPool.Priority priority();

  /** Called before it first waits for a worker. False if there is no memory for that. */
  boolean prepareToWait();
}
