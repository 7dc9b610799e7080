package io.handsoff.client;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;

/** An address on loopback in front of a server, which treats each new connection as it is told. */
final class Front implements AutoCloseable {
  enum Manner {
    FORWARD,
    STAY_SILENT,
    HANG_UP,
    GREET_AND_HANG_UP
  }

  /** HTTP/2 frames: empty SETTINGS, and GOAWAY with INTERNAL_ERROR. */
  private static final byte[] GREETING_AND_FAREWELL =
      HexFormat.of().parseHex("000000040000000000" + "000008070000000000" + "0000000000000002");

  /** What became of each connection. */
  final BlockingQueue<Manner> accepted = new LinkedBlockingQueue<>();

  volatile Manner manner;
  private final ServerSocket entrance;
  private final int serverPort;
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  Front(int serverPort, Manner manner) {
    this(serverPort, manner, "127.0.0.1");
  }

  Front(int serverPort, Manner manner, String loopback) {
    this.serverPort = serverPort;
    this.manner = manner;
    try {
      entrance = new ServerSocket(0, 50, InetAddress.getByName(loopback));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    threads.submit(
        () -> {
          while (true) {
            Socket client = entrance.accept();
            sockets.add(client);
            Manner now = this.manner;
            accepted.add(now);
            threads.submit(() -> treat(client, now));
          }
        });
  }

  String address() {
    return "127.0.0.1:" + port();
  }

  int port() {
    return entrance.getLocalPort();
  }

  /** Breaks the connections made so far. */
  void dropAll() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    entrance.close();
    dropAll();
    threads.shutdownNow();
  }

  private long treat(Socket client, Manner how) throws IOException {
    try (client) {
      if (how == Manner.FORWARD) {
        try (Socket server = new Socket("127.0.0.1", serverPort)) {
          threads.submit(() -> server.getInputStream().transferTo(client.getOutputStream()));
          return client.getInputStream().transferTo(server.getOutputStream());
        }
      }
      if (how == Manner.GREET_AND_HANG_UP) {
        client.getOutputStream().write(GREETING_AND_FAREWELL);
        client.shutdownOutput();
      }
      return how == Manner.HANG_UP
          ? 0
          : client.getInputStream().transferTo(OutputStream.nullOutputStream());
    }
  }
}
