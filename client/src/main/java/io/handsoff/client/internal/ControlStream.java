package io.handsoff.client.internal;

import io.grpc.Attributes;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ClientStreamTracer;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.Status;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.SolverServiceGrpc;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One call of the Control RPC. Its methods and its owner's callbacks all run in one context. */
final class ControlStream {
  private final ClientCall<ControlRequest, ControlResponse> call;
  private volatile @Nullable Replica replica;
  private boolean ended;

  ControlStream(
      Connection connection,
      Executor context,
      Consumer<ControlResponse> onReply,
      Consumer<Failure> onLoss) {
    CallOptions options = connection.options().withStreamTracerFactory(new ReplicaFinder());
    // A session outlives whatever gRPC call its opener may be serving.
    Context outer = Context.ROOT.attach();
    try {
      call = connection.newCall(SolverServiceGrpc.getControlMethod(), options);
    } finally {
      Context.ROOT.detach(outer);
    }
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(ControlResponse reply) {
            unlessEnded(() -> onReply.accept(reply));
            call.request(1);
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            Status reason =
                status.isOk() ? Status.UNAVAILABLE.withDescription("it ended the stream") : status;
            unlessEnded(
                () -> {
                  ended = true;
                  onLoss.accept(connection.failure(reason, trailers));
                });
          }

          private void unlessEnded(Runnable event) {
            context.execute(
                () -> {
                  if (!ended) {
                    event.run();
                  }
                });
          }
        },
        new Metadata());
    call.request(1);
  }

  void send(ControlRequest request) {
    call.sendMessage(request);
  }

  /** Where the stream leads; null until it has a connection. */
  @Nullable Replica replica() {
    return replica;
  }

  /** Ends the stream, politely unless a reply is still owed. No callback follows. */
  void end(boolean replyOwed) {
    if (ended) {
      return;
    }
    ended = true;
    if (replyOwed) {
      call.cancel("the client left", null);
    } else {
      call.halfClose();
    }
  }

  /** The call's own attributes are not safe to read before the server has answered. */
  private final class ReplicaFinder extends ClientStreamTracer.Factory {
    @Override
    public ClientStreamTracer newClientStreamTracer(
        ClientStreamTracer.StreamInfo info, Metadata headers) {
      return new ClientStreamTracer() {
        @Override
        public void streamCreated(Attributes transport, Metadata sent) {
          replica = transport.get(Replica.DIALLED);
        }
      };
    }
  }
}
