package io.handsoff.server.calls;

import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerStreamTracer;
import io.grpc.Status;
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

  private @Nullable OpenCall<?, ?> call;
  private Consumer<Status> whenGone = status -> {};

  /** Connects the call that is starting on this thread to its tracer. */
  static void follow(OpenCall<?, ?> call, Consumer<Status> whenGone) {
    CallTracer tracer = KEY.get();
    tracer.call = call;
    tracer.whenGone = whenGone;
  }

  @Override
  public Context filterContext(Context context) {
    return context.withValue(KEY, this);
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
    if (call != null) {
      call.gone();
      whenGone.accept(status);
    }
  }
}
