package io.handsoff.client.internal;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** The client's own threads. They start when needed, end when idle, and never keep a JVM alive. */
public final class Threads {
  /** For whatever may block: name look-ups, files, and the caller's code. */
  public static final Executor WORKERS = Executors.newCachedThreadPool(daemons("handsoff-client"));

  /** For short tasks of the client alone. */
  private static final ScheduledThreadPoolExecutor TIMER = timer();

  private Threads() {}

  @SuppressWarnings("FutureReturnValueIgnored")
  static void after(long nanos, Runnable task) {
    TIMER.schedule(task, nanos, TimeUnit.NANOSECONDS);
  }

  /** Runs a task after a time, unless a result has come by then. */
  public static void unlessDone(CompletableFuture<?> result, long nanos, Runnable task) {
    Future<?> timer = TIMER.schedule(task, nanos, TimeUnit.NANOSECONDS);
    onDone(result, () -> timer.cancel(false));
  }

  /** Runs an action that cannot fail once a future is done, in whatever way. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public static void onDone(CompletableFuture<?> future, Runnable action) {
    future.whenComplete((value, failure) -> action.run());
  }

  private static ScheduledThreadPoolExecutor timer() {
    var timer = new ScheduledThreadPoolExecutor(1, daemons("handsoff-client-timer"));
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(1, TimeUnit.MINUTES);
    timer.allowCoreThreadTimeOut(true);
    return timer;
  }

  private static ThreadFactory daemons(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
