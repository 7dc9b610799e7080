package io.handsoff.cli.simulate;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/** Does numbered jobs on several threads, and hands over their results by number. */
final class InOrder {
  /** Results that may wait for each thread: enough that a slow job seldom idles the others. */
  private static final int AHEAD = 3;

  private InOrder() {}

  /**
   * The action runs on the calling thread. A job that fails ends it all, with its own exception.
   */
  static <T> void forEach(int count, int threads, IntFunction<T> job, ObjIntConsumer<T> action) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      Queue<CompletableFuture<T>> pending = new ArrayDeque<>();
      int started = 0;
      for (int done = 0; done < count; done++) {
        while (started < count && pending.size() < AHEAD * threads) {
          int number = started++;
          pending.add(CompletableFuture.supplyAsync(() -> job.apply(number), pool));
        }
        action.accept(pending.remove().join(), done);
      }
    } catch (CompletionException failed) {
      if (failed.getCause() instanceof Error error) {
        throw error;
      }
      throw failed.getCause() instanceof RuntimeException cause ? cause : failed;
    } finally {
      pool.shutdownNow();
    }
  }
}
