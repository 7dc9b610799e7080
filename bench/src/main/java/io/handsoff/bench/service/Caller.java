package io.handsoff.bench.service;

/** Something that calls a server again and again, and waits for each answer. */
interface Caller {
  /**
   * Makes one call, and throws if the answer is wrong.
   *
   * @return the {@link System#nanoTime} at which the caller had the answer, before checking it
   */
  long call() throws InterruptedException;

  /** Does, untimed, whatever must come before that many calls. */
  default void ready(int calls) throws InterruptedException {}
}
