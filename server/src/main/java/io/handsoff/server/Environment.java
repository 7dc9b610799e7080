package io.handsoff.server;

import io.handsoff.server.transport.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * What a server takes from its surroundings rather than from its settings. Tests shrink it.
 *
 * @param heap the JVM's largest heap, in bytes
 * @param tick how often files are read again, and stalled calls looked for
 * @param patience how long a call may wait for its client to finish a request or read a reply
 */
record Environment(
    long heap,
    int processors,
    Duration keepAlive,
    Duration tick,
    Supplier<Duration> patience,
    Rehearsal warmUp) {
  /** Long enough for the largest message on a slow link; a dead client is gone within a minute. */
  private static final Duration PATIENCE = Duration.ofSeconds(45);

  /** What runs before the server reports SERVING. */
  interface Rehearsal {
    void run(Environment environment, Transport transport, BooleanSupplier enough)
        throws IOException;
  }

  static Environment actual() {
    Runtime runtime = Runtime.getRuntime();
    return new Environment(
        runtime.maxMemory(),
        runtime.availableProcessors(),
        Transport.KEEP_ALIVE,
        Duration.ofSeconds(2),
        () -> PATIENCE,

        // A method reference would load the class for a server that never warms up.
        (environment, transport, enough) -> WarmUp.run(environment, transport, enough));
  }
}
