package io.handsoff.client;

import io.handsoff.client.internal.Failure;
import io.handsoff.client.internal.Threads;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** The two ways in which a result leaves the transport's thread for the caller's. */
final class Futures {
  private Futures() {}

  /** Waits for a result. An interrupt cancels the work and stays set. */
  static <T> T await(CompletableFuture<T> result) {
    try {
      result.get();
    } catch (InterruptedException e) {
      result.cancel(false);
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      throw thrownHere(e);
    }
    return join(result);
  }

  /** Waits for a result that is certain to come at once, whatever interrupts. */
  static <T> T join(CompletableFuture<T> result) {
    try {
      return result.join();
    } catch (CompletionException e) {
      throw thrownHere(e);
    }
  }

  /** The typed failure, with the caller's stack in place of the transport's. */
  private static RuntimeException thrownHere(Exception wrapper) {
    if (typed(wrapper) instanceof RuntimeException failure) {
      failure.fillInStackTrace();
      return failure;
    }
    return new HandsoffException("the client failed: " + wrapper.getCause(), wrapper.getCause());
  }

  private static @Nullable Throwable typed(Exception wrapper) {
    return wrapper.getCause() instanceof Failure failure
        ? HandsoffException.of(failure)
        : wrapper.getCause();
  }

  /** A future that completes as {@code source} does, but on the executor. */
  static <T> CompletableFuture<T> handOver(CompletableFuture<T> source, Executor executor) {
    CompletableFuture<T> result = new CompletableFuture<>();
    Threads.onDone(
        source,
        () -> {
          Runnable complete =
              () -> {
                try {
                  result.complete(source.join());
                } catch (CompletionException e) {
                  result.completeExceptionally(typed(e));
                } catch (CancellationException e) {
                  result.completeExceptionally(e);
                }
              };
          try {
            executor.execute(complete);
          } catch (RejectedExecutionException e) {
            Threads.WORKERS.execute(complete);
          }
        });
    return result;
  }
}
