package io.handsoff.server;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Calls with bytes that no generated stub would send. */
final class RawCalls implements MethodDescriptor.Marshaller<byte[]> {
  private RawCalls() {}

  /** Sends those messages, half-closes, and returns the replies or throws the status. */
  static List<byte[]> exchange(Channel channel, MethodDescriptor<?, ?> method, byte[]... messages) {
    RawCalls bytes = new RawCalls();
    ClientCall<byte[], byte[]> call =
        channel.newCall(
            method.toBuilder(bytes, bytes)
                .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
                .build(),
            CallOptions.DEFAULT);
    List<byte[]> replies = new ArrayList<>();
    CompletableFuture<StatusRuntimeException> end = new CompletableFuture<>();
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(byte[] reply) {
            replies.add(reply);
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            end.complete(status.asRuntimeException(trailers));
          }
        },
        new Metadata());
    call.request(Integer.MAX_VALUE);
    Arrays.stream(messages).forEach(call::sendMessage);
    call.halfClose();
    StatusRuntimeException status =
        end.orTimeout(TestServer.PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
    if (!status.getStatus().isOk()) {
      throw status;
    }
    return replies;
  }

  @Override
  public InputStream stream(byte[] message) {
    return new ByteArrayInputStream(message);
  }

  @Override
  public byte[] parse(InputStream in) {
    try {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
