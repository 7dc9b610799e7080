package io.handsoff.cli.flags;

import io.handsoff.client.HandsoffClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** A command's way to its server. */
public final class Connection implements AutoCloseable {
  private final Supplier<HandsoffClient> client;
  private final Supplier<HandsoffClient> dial;
  private final List<HandsoffClient> owned = new ArrayList<>();

  private Connection(Supplier<HandsoffClient> client, Supplier<HandsoffClient> dial) {
    this.client = client;
    this.dial = dial;
  }

  static Connection remote(Supplier<HandsoffClient> dial) {
    HandsoffClient first = dial.get();
    Connection connection = new Connection(() -> first, dial);
    connection.owned.add(first);
    return connection;
  }

  /** Returns at once. The server is left for its owner to close. */
  static Connection embedded(EmbeddedServer server, Duration timeout) {
    server.start();
    return new Connection(
        () -> server.client().withTimeout(timeout),
        () -> server.anotherClient().withTimeout(timeout));
  }

  public HandsoffClient client() {
    return client.get();
  }

  /**
   * A client with a socket of its own, so that its calls run beside the others'. It ends with this.
   */
  public synchronized HandsoffClient anotherClient() {
    HandsoffClient another = dial.get();
    owned.add(another);
    return another;
  }

  @Override
  public synchronized void close() {
    owned.forEach(HandsoffClient::close);
  }
}
