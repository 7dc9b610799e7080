package io.handsoff.server.rpc;

import io.grpc.Drainable;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** Messages as they are on the wire. */
final class RawBytes implements MethodDescriptor.Marshaller<byte[]> {
  private static final RawBytes INSTANCE = new RawBytes();

  static MethodDescriptor<byte[], byte[]> of(MethodDescriptor<?, ?> method) {
    return method.toBuilder(INSTANCE, INSTANCE).build();
  }

  @Override
  public InputStream stream(byte[] message) {
    return new Source(message);
  }

  @Override
  public byte[] parse(InputStream in) {
    try {
      // Without compression, gRPC has the whole message at hand and knows its length.
      byte[] message = new byte[in.available()];
      in.readNBytes(message, 0, message.length);
      return message;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Lets gRPC copy straight into its frame. */
  private static final class Source extends ByteArrayInputStream implements Drainable, KnownLength {
    Source(byte[] message) {
      super(message);
    }

    @Override
    public int drainTo(OutputStream target) throws IOException {
      return (int) transferTo(target);
    }
  }
}
