package io.handsoff.bench.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.Channel;
import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.handsoff.server.transport.Transport;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A server in a process of its own on loopback, with the channels to it. */
final class ServerProcess implements AutoCloseable {
  /** The longest that anything is waited for. */
  static final Duration PATIENCE = Duration.ofSeconds(60);

  private static final Duration HEALTH_INTERVAL = Duration.ofMillis(20);
  private static final Pattern HISTOGRAM_TOTAL = Pattern.compile("Total +\\d+ +(\\d+)");

  private final Transport transport = new Transport();
  private final List<ManagedChannel> channels = new ArrayList<>();
  private final InetSocketAddress address;
  private final Path log;
  private final Process process;

  private ServerProcess(List<String> command) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = new InetSocketAddress(free.getInetAddress(), free.getLocalPort());
    }
    List<String> withPort = new ArrayList<>(command);
    withPort.add(Integer.toString(address.getPort()));
    log = Files.createTempFile("handsoff-bench", ".log");
    process =
        new ProcessBuilder(withPort)
            .redirectErrorStream(true)
            .redirectOutput(Redirect.to(log.toFile()))
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
  }

  /** Starts {@code handsoff serve} as a user would, and waits until it reports SERVING. */
  static ServerProcess real(Path launcher) throws IOException, InterruptedException {
    return new ServerProcess(List.of(launcher.toString(), "serve", "--metrics-port", "0", "--port"))
        .serving();
  }

  /** Starts a server with this one's Java, JVM options and answers to the flights. */
  ServerProcess noOpTwin(List<Flight> flights) throws IOException, InterruptedException {
    Recording recording = Recording.of(connect(), flights);
    List<String> command = new ArrayList<>(List.of(process.info().command().orElseThrow()));
    Arrays.stream(process.info().arguments().orElseThrow())
        .takeWhile(argument -> !argument.equals("-jar"))
        .filter(argument -> !argument.startsWith("-XX:SharedArchiveFile"))
        .forEach(command::add);
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), NoOpServer.class.getName()));
    ServerProcess twin = new ServerProcess(command);
    recording.write(new DataOutputStream(twin.process.getOutputStream()));
    return twin.serving();
  }

  /** A new connection, which ends with the process. */
  Channel connect() {
    ManagedChannel channel = transport.channelTo(address);
    channels.add(channel);
    return channel;
  }

  int port() {
    return address.getPort();
  }

  /** The processor time that the server has used. */
  Duration processorTime() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  /** The bytes of the server's heap that survive a full collection. */
  long liveHeap() throws IOException {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    Process histogram =
        new ProcessBuilder(jcmd.toString(), Long.toString(process.pid()), "GC.class_histogram")
            .redirectErrorStream(true)
            .start();
    String output = new String(histogram.getInputStream().readAllBytes(), UTF_8);
    Matcher total = HISTOGRAM_TOTAL.matcher(output);
    if (!total.find()) {
      throw new IOException("jcmd gave no class histogram: " + output);
    }
    return Long.parseLong(total.group(1));
  }

  private ServerProcess serving() throws IOException, InterruptedException {
    ManagedChannel probe = transport.channelTo(address);
    channels.add(probe);
    for (long start = System.nanoTime(); !isServing(probe); probe.resetConnectBackoff()) {
      if (!process.isAlive() || System.nanoTime() - start > PATIENCE.toNanos()) {
        String output = Files.readString(log);
        close();
        throw new IOException("the server did not come to serve. It said: " + output);
      }
      Thread.sleep(HEALTH_INTERVAL.toMillis());
    }
    return this;
  }

  private static boolean isServing(Channel channel) {
    try {
      return HealthGrpc.newBlockingStub(channel)
              .withDeadlineAfter(PATIENCE.toSeconds(), TimeUnit.SECONDS)
              .check(HealthCheckRequest.getDefaultInstance())
              .getStatus()
          == ServingStatus.SERVING;
    } catch (StatusRuntimeException notListening) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    channels.forEach(ManagedChannel::shutdownNow);
    process.destroy();
    process.onExit().join();
    transport.close();
    Files.delete(log);
  }
}
