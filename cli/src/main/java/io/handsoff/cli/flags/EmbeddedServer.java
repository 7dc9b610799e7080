package io.handsoff.cli.flags;

import io.handsoff.cli.console.Exit;
import io.handsoff.cli.console.Failure;
import io.handsoff.client.HandsoffClient;
import io.handsoff.server.HandsoffServer;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * A server in this process, and a client of it. They start on another thread, since that takes as
 * long as reading the flags and the files does. For one thread to use.
 */
public final class EmbeddedServer implements AutoCloseable {
  private record Ends(HandsoffServer server, HandsoffClient client) {}

  private @Nullable CompletableFuture<Ends> ends;

  /** Returns at once, and does nothing the second time. */
  public void start() {
    if (ends == null) {
      ends = CompletableFuture.supplyAsync(EmbeddedServer::connect);
    }
  }

  private static Ends connect() {
    HandsoffServer server = HandsoffServer.embedded();
    return new Ends(server, dial(server));
  }

  private static HandsoffClient dial(HandsoffServer server) {
    return HandsoffClient.connect("127.0.0.1:" + server.port());
  }

  /** Waits for the start. */
  HandsoffClient client() {
    return started().client();
  }

  /** For the caller to close. Once the server has started, any thread may ask. */
  HandsoffClient anotherClient() {
    return dial(started().server());
  }

  private Ends started() {
    start();
    try {
      return Objects.requireNonNull(ends).join();
    } catch (CompletionException e) {
      throw new Failure(Exit.NO_SERVER, "The embedded server did not start: " + e.getCause());
    }
  }

  @Override
  public void close() {
    if (ends != null && ends.handle((started, failure) -> failure == null).join()) {
      ends.join().client().close();
      ends.join().server().close();
    }
  }
}
