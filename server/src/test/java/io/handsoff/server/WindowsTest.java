package io.handsoff.server;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.server.transport.Transport;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Counts what a client may send in each round trip, by speaking HTTP/2 frame by frame. */
@Timeout(120)
class WindowsTest {
  private static final int DATA = 0;
  private static final int HEADERS = 1;
  private static final int SETTINGS = 4;
  private static final int PING = 6;
  private static final int WINDOW_UPDATE = 8;
  private static final int END_HEADERS = 4;
  private static final int FIRST_WINDOW = 65_535;
  private static final int LARGEST_FRAME = 16_384;

  /** About the size of a plant of 200 states. */
  private static final int REQUEST = 400_000;

  @AutoClose private final TestServer server = new TestServer();

  /** What the server has allowed so far, on the connection and on its one stream. */
  private final long[] allowed = {FIRST_WINDOW, FIRST_WINDOW};

  @ParameterizedTest
  @ValueSource(strings = {"Solve", "Control"})
  void theRestOfALargeRequestFitsInTheSecondRoundTripAndLittleMore(String method)
      throws IOException {
    try (Socket socket = new Socket("127.0.0.1", server.server.port())) {
      socket.getOutputStream().write("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n".getBytes(US_ASCII));
      write(socket, SETTINGS, 0, 0, new byte[0]);
      write(socket, HEADERS, END_HEADERS, 1, headers(method));
      // The message's prefix is split over two frames.
      write(socket, DATA, 0, 1, new byte[1]);
      write(socket, DATA, 0, 1, ByteBuffer.allocate(4).putInt(REQUEST - 5).array());
      send(socket, FIRST_WINDOW - 5);
      awaitPing(socket);

      assertThat(allowed[0]).isGreaterThan(10L * REQUEST);
      assertThat(allowed[1]).isGreaterThanOrEqualTo(REQUEST);

      send(socket, REQUEST - FIRST_WINDOW - 1);
      awaitPing(socket);

      assertThat(allowed[1]).isLessThanOrEqualTo(REQUEST + Transport.WINDOW_BYTES);
    }
  }

  private void awaitPing(Socket socket) throws IOException {
    write(socket, PING, 0, 0, new byte[8]);
    DataInputStream in = new DataInputStream(socket.getInputStream());
    for (int type = DATA; type != PING; ) {
      int head = in.readInt();
      in.skipNBytes(1);
      int stream = in.readInt();
      ByteBuffer payload = ByteBuffer.wrap(in.readNBytes(head >>> 8));
      type = head & 0xff;
      if (type == WINDOW_UPDATE) {
        allowed[stream] += payload.getInt();
      }
    }
  }

  private static void send(Socket socket, int bytes) throws IOException {
    for (int left = bytes; left > 0; left -= LARGEST_FRAME) {
      write(socket, DATA, 0, 1, new byte[Math.min(left, LARGEST_FRAME)]);
    }
  }

  private static void write(Socket socket, int type, int flags, int stream, byte[] payload)
      throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(9 + payload.length);
    frame.putInt(payload.length << 8 | type).put((byte) flags).putInt(stream).put(payload);
    socket.getOutputStream().write(frame.array());
  }

  /** In HPACK, each as a literal name and value. */
  private static byte[] headers(String method) {
    ByteArrayOutputStream block = new ByteArrayOutputStream();
    for (String header :
        List.of(
            ":method POST",
            ":scheme http",
            ":authority localhost",
            ":path /handsoff.v1.SolverService/" + method,
            "content-type application/grpc",
            "te trailers")) {
      block.write(0);
      for (String part : header.split(" ", 2)) {
        block.write(part.length());
        block.writeBytes(part.getBytes(US_ASCII));
      }
    }
    return block.toByteArray();
  }
}
