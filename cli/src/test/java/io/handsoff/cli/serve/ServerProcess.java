package io.handsoff.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.grpc.ManagedChannel;
import io.grpc.netty.NettyChannelBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code handsoff serve} in a JVM of its own, on free ports and a heap of 256 MB. */
final class ServerProcess implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Path log;
  private final Path output;
  private final Process process;
  private final List<ManagedChannel> channels = new ArrayList<>();

  ServerProcess(Path folder, List<String> jvmFlags, Map<String, String> variables, String... flags)
      throws IOException {
    log = Files.createTempFile(folder, "serve", ".log");
    output = Files.createTempFile(folder, "serve", ".out");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx256m", "-XX:+ExitOnOutOfMemoryError"));
    // Neither the JVM nor Netty is to have cause for a warning about this machine.
    command.addAll(List.of("-XX:-UsePerfData", "-Dio.netty.machineId=02:00:00:00:00:01"));
    command.addAll(jvmFlags);
    command.addAll(List.of("-jar", System.getProperty("handsoff.jar"), "serve"));
    command.addAll(List.of(flags));
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(log.toFile()).redirectOutput(output.toFile());
    // The JVM announces these variables on standard error.
    builder
        .environment()
        .keySet()
        .removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    builder
        .environment()
        .putAll(
            Map.of("HANDSOFF_PORT", "0", "HANDSOFF_METRICS_PORT", "0", "HANDSOFF_WARM_UP", "0"));
    builder.environment().putAll(variables);
    process = builder.start();
  }

  ServerProcess awaitServing() {
    await().atMost(PATIENCE).until(() -> log().contains("serving") || !process.isAlive());
    assertThat(process.isAlive()).as(log()).isTrue();
    return this;
  }

  /** A number from the line that says where the server listens. */
  int bound(String key) {
    Matcher port = Pattern.compile("[ \"]" + key + "(?:=|\":)(\\d+)").matcher(log());
    assertThat(port.find()).as(log()).isTrue();
    return Integer.parseInt(port.group(1));
  }

  /** A new connection. */
  ManagedChannel connect() {
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(new InetSocketAddress("127.0.0.1", bound("port")))
            .usePlaintext()
            .flowControlWindow(64 * 1024)
            .maxInboundMessageSize(16 << 20)
            .build();
    channels.add(channel);
    return channel;
  }

  void disconnect() {
    channels.forEach(ManagedChannel::shutdownNow);
    channels.clear();
  }

  /** The first series that starts with that text. */
  double metric(String series) throws IOException {
    try (InputStream page =
        URI.create("http://127.0.0.1:" + bound("metrics_port") + "/metrics").toURL().openStream()) {
      String line =
          new String(page.readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .filter(text -> text.startsWith(series))
              .findFirst()
              .orElseThrow();
      return Double.parseDouble(line.substring(line.lastIndexOf(' ')));
    }
  }

  String log() {
    return read(log);
  }

  String output() {
    return read(output);
  }

  /** Sends SIGTERM, and returns the exit code. */
  int terminate() {
    process.destroy();
    return exitCode();
  }

  int exitCode() {
    return process.onExit().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join().exitValue();
  }

  @Override
  public void close() {
    disconnect();
    process.destroyForcibly().onExit().join();
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
