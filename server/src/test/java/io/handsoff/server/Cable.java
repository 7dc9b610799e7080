package io.handsoff.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Carries one connection to a port on loopback. Once cut it drops all, and closes nothing. */
final class Cable implements AutoCloseable {
  private final InetAddress loopback = InetAddress.getByName("127.0.0.1");
  private final ServerSocket entrance = new ServerSocket(0, 1, loopback);
  private final List<Socket> ends = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile boolean cut;

  Cable(int port) throws IOException {
    threads.submit(
        () -> {
          ends.add(entrance.accept());
          ends.add(new Socket(loopback, port));
          threads.submit(() -> carry(ends.get(0), ends.get(1)));
          return carry(ends.get(1), ends.get(0));
        });
  }

  int port() {
    return entrance.getLocalPort();
  }

  void cut() {
    cut = true;
  }

  /** Closes the connection, in the ordinary way or by a TCP reset. */
  void unplug(boolean byReset) throws IOException {
    for (Socket end : ends) {
      end.setSoLinger(byReset, 0);
      end.close();
    }
  }

  @Override
  public void close() throws IOException {
    entrance.close();
    for (Socket end : ends) {
      end.close();
    }
    threads.shutdownNow();
  }

  private Void carry(Socket from, Socket to) throws IOException {
    byte[] buffer = new byte[4096];
    for (int count = 0; count >= 0; count = from.getInputStream().read(buffer)) {
      if (!cut) {
        to.getOutputStream().write(buffer, 0, count);
      }
    }
    return null;
  }
}
