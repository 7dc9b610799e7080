package io.handsoff.client.internal;

import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One request and its reply. Solving has no side effects, so a request whose server is lost or full
 * goes to another replica, within the same deadline. Cancelling the result stops the server's work.
 */
public final class UnaryCall<Q, R, T> {
  private final Connection connection;
  private final MethodDescriptor<Q, R> method;
  private final Q request;
  private final Function<R, T> reader;
  private final @Nullable Duration timeout;
  private final long began = System.nanoTime();
  private final CallOptions options;
  private final Tries tries;
  private final Context context = Context.current();
  private final CompletableFuture<T> result = new CompletableFuture<>();

  public UnaryCall(
      Connection connection,
      @Nullable Duration timeout,
      MethodDescriptor<Q, R> method,
      Q request,
      Function<R, T> reader) {
    this.connection = connection;
    this.method = method;
    this.request = request;
    this.reader = reader;
    this.timeout = timeout;
    this.tries = connection.tries();
    this.options =
        timeout == null
            ? connection.options()
            : connection
                .options()
                .withDeadlineAfter(TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS);
  }

  /** The result, which completes on a transport thread. */
  public CompletableFuture<T> start() {
    connection.requireOpen();
    attempt(0);
    return result;
  }

  private void attempt(int failures) {
    if (result.isDone()) {
      return;
    }
    ClientCall<Q, R> call = connection.newCall(method, options);
    call.start(new Reply(call, failures), new Metadata());
    call.request(1);
    call.sendMessage(request);
    call.halfClose();
    Threads.onDone(
        result,
        () -> {
          if (result.isCancelled()) {
            call.cancel("cancelled by the caller", null);
          }
        });
  }

  /** Whether the caller's time is up, as opposed to the server's own limit. */
  private boolean isOutOfTime() {
    return Stream.of(options.getDeadline(), context.getDeadline())
        .anyMatch(deadline -> deadline != null && deadline.isExpired());
  }

  private final class Reply extends ClientCall.Listener<R> {
    private final ClientCall<Q, R> call;
    private final int earlierFailures;
    private @Nullable R reply;

    Reply(ClientCall<Q, R> call, int earlierFailures) {
      this.call = call;
      this.earlierFailures = earlierFailures;
    }

    @Override
    public void onMessage(R message) {
      reply = message;
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      if (status.isOk()) {
        read();
      } else if (connection.isClosed()) {
        result.completeExceptionally(new CancellationException("the client was closed"));
      } else if (status.getCode() == Status.Code.DEADLINE_EXCEEDED && isOutOfTime()) {
        // gRPC's own words for it describe the state of its channel.
        long waited = System.nanoTime() - began;
        result.completeExceptionally(
            connection.silence(timeout == null ? waited : Math.min(waited, timeout.toNanos())));
      } else {
        failed(connection.failure(status, trailers));
      }
    }

    private void read() {
      try {
        if (reply == null) {
          throw Failure.brokenContract("the call ended without a reply");
        }
        result.complete(reader.apply(reply));
      } catch (Failure e) {
        result.completeExceptionally(e);
      }
    }

    private void failed(Failure failure) {
      int failures = earlierFailures + 1;
      long pause = Backoff.pause(failures);
      Deadline deadline = options.getDeadline();
      Replica replica = call.getAttributes().get(Replica.DIALLED);
      if (tries.another(failure, failures, replica)
          && (deadline == null || deadline.timeRemaining(TimeUnit.NANOSECONDS) > pause)) {
        connection.redial();
        // Encoding a large request again is too long a task for the timer's thread.
        Threads.after(pause, () -> Threads.WORKERS.execute(context.wrap(() -> attempt(failures))));
      } else {
        result.completeExceptionally(failure);
      }
    }
  }
}
