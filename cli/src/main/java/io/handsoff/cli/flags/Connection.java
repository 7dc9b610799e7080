package io.handsoff.cli.flags;

import io.handsoff.client.HandsoffClient;
import java.time.Duration;
import java.util.function.Supplier;

/** A command's way to its server. */
public final class Connection implements AutoCloseable {
  private final Supplier<HandsoffClient> client;
  private final Runnable close;

  private Connection(Supplier<HandsoffClient> client, Runnable close) {
    this.client = client;
    this.close = close;
  }

  static Connection remote(HandsoffClient client) {
    return new Connection(() -> client, client::close);
  }

  /** Returns at once. The server is left for its owner to close. */
  public static Connection embedded(EmbeddedServer server, Duration timeout) {
    server.start();
    return new Connection(() -> server.client().withTimeout(timeout), () -> {});
  }

  public HandsoffClient client() {
    return client.get();
  }

  @Override
  public void close() {
    close.run();
  }
}
