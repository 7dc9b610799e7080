package io.handsoff.cli.serve;

import io.handsoff.server.HandsoffServer;
import java.io.IOException;
import java.io.OutputStream;

/**
 * The server that the Python package starts for itself. It prints its port on loopback, and ends
 * with its standard input, which the system closes however the parent ends.
 */
public final class ChildServer {
  private ChildServer() {}

  /** Serves until standard input ends. */
  public static void main(String[] args) throws IOException {
    System.out.println("port=" + HandsoffServer.embedded().port());
    System.in.transferTo(OutputStream.nullOutputStream());
    // The only client is gone, so there is nothing to drain.
    Runtime.getRuntime().halt(0);
  }
}
