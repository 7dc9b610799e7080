package io.handsoff.server.calls;

import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerStreamTracer;
import io.grpc.Status;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells an open call what only the transport knows: bytes as they arrive, and the true end. */
final class CallTracer extends ServerStreamTracer {
  static final ServerStreamTracer.Factory FACTORY =
      new ServerStreamTracer.Factory() {
        @Override
        public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
          return new CallTracer();
        }
      };

  private static final Context.Key<CallTracer> KEY = Context.key("handsoff-tracer");

  private Context.@Nullable CancellableContext context;
  private @Nullable OpenCall<?, ?> call;
  private boolean gone;
  private Consumer<Status> whenGone = status -> {};

  /** The tracer of the call that is starting on this thread. */
  static CallTracer current() {
    return KEY.get();
  }

  void follow(OpenCall<?, ?> call, Consumer<Status> whenGone) {
    this.call = call;
    this.whenGone = whenGone;
  }

  /**
   * Resets the stream. A status queues behind unread replies, and only a reset frees those. gRPC's
   * server API has none, but it sends one when the call's context is cancelled by a timeout.
   */
  void reset() {
    if (!gone) {
      Objects.requireNonNull(context).cancel(new TimeoutException("the client is not reading"));
    }
  }

  @Override
  public Context filterContext(Context root) {
    context = root.withValue(KEY, this).withCancellation();
    return context;
  }

  @Override
  public void inboundWireSize(long bytes) {
    if (call != null) {
      call.arrived(bytes);
    }
  }

  @Override
  public void inboundMessageRead(int sequence, long wireSize, long uncompressedSize) {
    if (call != null) {
      call.messageComplete();
    }
  }

  @Override
  public void streamClosed(Status status) {
    gone = true;
    if (call != null) {
      call.gone();
      whenGone.accept(status);
    }
  }
}
