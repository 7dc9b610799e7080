package io.handsoff.cli.failover;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A real {@code handsoff serve} process on loopback. */
final class Replica implements AutoCloseable {
  private static final Pattern LISTENING =
      Pattern.compile(" listening .* port=(\\d+) metrics_port=(\\d+) ");
  private static final Pattern OPEN_STREAMS = Pattern.compile("(?m)^handsoff_open_streams (\\S+)");
  private static final long POLL_MILLIS = 20;

  private final Path log;
  private Process process;
  private int port;
  private int metricsPort;

  /** Starts on a free port, without waiting for it. */
  Replica(Path log) throws IOException {
    this.log = log;
    start();
  }

  /** Starts the process, on its earlier port if it had one. */
  void start() throws IOException {
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx256m",
                "-jar",
                System.getProperty("handsoff.jar"),
                "serve",
                "--port=" + port,
                "--metrics-port=0",
                "--warm-up=0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  void awaitServing() throws IOException, InterruptedException {
    while (!Files.readString(log).contains(" serving")) {
      assertThat(process.isAlive()).as("%s", Files.readString(log)).isTrue();
      Thread.sleep(POLL_MILLIS);
    }
    Matcher ports = LISTENING.matcher(Files.readString(log));
    assertThat(ports.find()).as("%s", Files.readString(log)).isTrue();
    port = Integer.parseInt(ports.group(1));
    metricsPort = Integer.parseInt(ports.group(2));
  }

  String address() {
    return "127.0.0.1:" + port;
  }

  int openStreams() throws IOException {
    try (InputStream page =
        URI.create("http://127.0.0.1:" + metricsPort + "/metrics").toURL().openStream()) {
      Matcher gauge = OPEN_STREAMS.matcher(new String(page.readAllBytes(), StandardCharsets.UTF_8));
      assertThat(gauge.find()).isTrue();
      return (int) Double.parseDouble(gauge.group(1));
    }
  }

  /** Sends SIGTERM, and returns the exit code. */
  int terminate() throws InterruptedException {
    process.destroy();
    return process.waitFor();
  }

  /** Sends SIGSTOP: the connections stay open, and nothing answers on them. */
  void freeze() throws IOException, InterruptedException {
    assertThat(new ProcessBuilder("sh", "-c", "kill -STOP " + process.pid()).start().waitFor())
        .isZero();
  }

  /** Sends SIGKILL. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
