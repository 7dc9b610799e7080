package io.handsoff.bench.service;

import io.grpc.Channel;
import io.handsoff.bench.report.Row;
import io.handsoff.bench.report.Section;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** The throughput and the memory of a thousand streams, beside those of the no-op server. */
public final class ManyStreams {
  private static final int STREAMS = 1_000;
  private static final int CONNECTIONS = 10;
  private static final int TURNS = 10;
  private static final Duration TURN = Duration.ofMillis(500);
  private static final int WARM_UP_ROUNDS = 3;
  private static final Duration WARM_UP_ROUND = Duration.ofMillis(1500);

  private static final String METHOD =
      """
      The undisturbed streams of the spacecraft, %d of them on %d connections, spread over the \
      manoeuvre. Each sends a measurement as soon as it has a command, which is checked. The \
      servers take %d turns of %d ms after a warm-up, and share the processors with the client. \
      Memory is the growth of a server's heap, after a full collection, when as many streams again \
      have opened and made a plan.\
      """;

  private ManyStreams() {}

  /** Measures the server that the launcher starts. */
  public static Section run(Path launcher) throws IOException, InterruptedException {
    Flight flight = Flight.nominal();
    try (ServerProcess realServer = ServerProcess.real(launcher);
        ServerProcess noOpServer = realServer.noOpTwin(List.of(flight))) {
      Side real = new Side(realServer, flight);
      Side noOp = new Side(noOpServer, flight);
      for (int turn = 0; turn < TURNS; turn++) {
        real.takeTurn();
        noOp.takeTurn();
      }
      double heavier = real.kilobytesPerStream();
      double lighter = noOp.kilobytesPerStream();
      return new Section(
          List.of(
              Row.of(
                      "Steps a second over 1,000 streams, of the no-op server's",
                      100 * real.stepsPerSecond() / noOp.stepsPerSecond(),
                      "%")
                  .from("%s against %s", real.stepsPerSecond(), noOp.stepsPerSecond()),
              Row.of("The server's processor time for a step", real.micros(), " µs")
                  .from("no-op: %s µs", noOp.micros()),
              Row.of("Memory of an open stream, above a no-op one", heavier - lighter, " kB")
                  .from("%s against %s kB", heavier, lighter)),
          METHOD.formatted(STREAMS, CONNECTIONS, TURNS, TURN.toMillis()));
    }
  }

  /** One server under its load. */
  private static final class Side {
    private final ServerProcess server;
    private final Flight flight;
    private final List<Channel> channels;
    private final Fleet fleet;
    private long steps;
    private long nanos;
    private Duration processorTime = Duration.ZERO;

    Side(ServerProcess server, Flight flight) throws InterruptedException {
      this.server = server;
      this.flight = flight;
      channels = Stream.generate(server::connect).limit(CONNECTIONS).toList();
      fleet = new Fleet(channels, flight, STREAMS);
      for (int round = 0; round < WARM_UP_ROUNDS; round++) {
        fleet.fly(WARM_UP_ROUND);
        Compilers.awaitIdle();
      }
    }

    void takeTurn() throws InterruptedException {
      Duration before = server.processorTime();
      long start = System.nanoTime();
      steps += fleet.fly(TURN);
      nanos += System.nanoTime() - start;
      processorTime = processorTime.plus(server.processorTime().minus(before));
    }

    double stepsPerSecond() {
      return 1e9 * steps / nanos;
    }

    double micros() {
      return processorTime.toNanos() / 1e3 / steps;
    }

    double kilobytesPerStream() throws IOException, InterruptedException {
      long before = server.liveHeap();
      new Fleet(channels, flight, STREAMS).fly(Duration.ZERO);
      return (server.liveHeap() - before) / 1e3 / STREAMS;
    }
  }
}
