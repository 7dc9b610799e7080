package io.handsoff.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.SolverServiceGrpc;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The client's end of a Control stream. It reads a reply only when told to. */
final class Loop {
  private final ClientCall<ControlRequest, ControlResponse> call;
  private final BlockingQueue<Optional<ControlResponse>> replies = new LinkedBlockingQueue<>();
  private final CompletableFuture<StatusRuntimeException> end = new CompletableFuture<>();

  Loop(Channel channel) {
    call = channel.newCall(SolverServiceGrpc.getControlMethod(), CallOptions.DEFAULT);
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(ControlResponse reply) {
            replies.add(Optional.of(reply));
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            end.complete(status.asRuntimeException(trailers));
            replies.add(Optional.empty());
          }
        },
        new Metadata());
  }

  void send(ControlRequest request) {
    call.sendMessage(request);
  }

  /** The next reply. If the stream has ended instead, throws its status. */
  ControlResponse read() {
    return read(1).get(0);
  }

  List<ControlResponse> read(int count) {
    call.request(count);
    return Stream.generate(this::next).limit(count).toList();
  }

  private ControlResponse next() {
    try {
      Optional<ControlResponse> reply =
          replies.poll(TestServer.PATIENCE.toSeconds(), TimeUnit.SECONDS);
      assertThat(reply).as("a reply or the end").isNotNull();
      return reply.orElseThrow(end::join);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  ControlResponse ask(ControlRequest request) {
    send(request);
    return read();
  }

  /** The first input of the command for a measurement. */
  double input(long step, double... state) {
    return ask(Messages.measure(step, state)).getCommand().getInput(0);
  }

  /** Reads past any replies, and returns the status. */
  StatusRuntimeException ending() {
    call.request(Integer.MAX_VALUE);
    return end.orTimeout(TestServer.PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
  }

  Status.Code endCode() {
    return ending().getStatus().getCode();
  }

  void halfClose() {
    call.halfClose();
  }

  void cancel() {
    call.cancel("the test is done with it", null);
  }
}
