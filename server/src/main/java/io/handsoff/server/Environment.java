package io.handsoff.server;

import io.handsoff.server.transport.Transport;
import java.time.Duration;

/**
 * What a server takes from its surroundings rather than from its settings. Tests shrink it.
 *
 * @param heap the JVM's largest heap, in bytes
 * @param tick how often files are read again, and stalled calls looked for
 * @param patience how long a call may wait for its client to finish a request or read a reply
 */
record Environment(
    long heap, int processors, Duration keepAlive, Duration tick, Duration patience) {
  static Environment actual() {
    Runtime runtime = Runtime.getRuntime();
    return new Environment(
        runtime.maxMemory(),
        runtime.availableProcessors(),
        Transport.KEEP_ALIVE,
        Duration.ofSeconds(2),
        Duration.ofSeconds(45));
  }
}
