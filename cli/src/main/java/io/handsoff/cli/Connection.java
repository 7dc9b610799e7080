package io.handsoff.cli;

import io.handsoff.client.HandsoffClient;
import io.handsoff.server.HandsoffServer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** A client, and the embedded server behind it if there is one. */
final class Connection implements AutoCloseable {
  private record Ends(HandsoffClient client, Runnable stopServer) {}

  private final CompletableFuture<Ends> ends;

  private Connection(CompletableFuture<Ends> ends) {
    this.ends = ends;
  }

  static Connection remote(HandsoffClient client) {
    return new Connection(CompletableFuture.completedFuture(new Ends(client, () -> {})));
  }

  /** Returns at once: the server starts while the caller reads its files. */
  static Connection embedded(Duration timeout) {
    return new Connection(CompletableFuture.supplyAsync(() -> start(timeout)));
  }

  private static Ends start(Duration timeout) {
    HandsoffServer server = HandsoffServer.embedded();
    HandsoffClient client = HandsoffClient.connect("127.0.0.1:" + server.port());
    return new Ends(client.withTimeout(timeout), server::close);
  }

  HandsoffClient client() {
    try {
      return ends.join().client();
    } catch (CompletionException e) {
      throw new Failure(Exit.NO_SERVER, "The embedded server did not start: " + e.getCause());
    }
  }

  @Override
  public void close() {
    if (ends.handle((started, failure) -> failure == null).join()) {
      ends.join().client().close();
      ends.join().stopServer().run();
    }
  }
}
