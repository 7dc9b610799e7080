package io.handsoff.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.BadRequest;
import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.protobuf.StatusProto;
import io.handsoff.server.transport.Transport;
import io.handsoff.v1.Open;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.SolveResponse;
import io.handsoff.v1.SolverServiceGrpc;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.slf4j.helpers.NOPLogger;

/** A real server on loopback, with a channel to it and a view of its metrics. */
final class TestServer implements AutoCloseable {
  /** How long a test waits for something that must happen. */
  static final Duration PATIENCE = Duration.ofMinutes(2);

  static final Duration NEVER = Duration.ofHours(1);
  static final int ANALYZED_STATES = 100_000;

  private static final Duration TICK = Duration.ofMillis(20);

  private static final HttpClient HTTP =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

  final HandsoffServer server;
  private final List<ManagedChannel> channels = new ArrayList<>();
  private ManagedChannel shared;

  TestServer(ServerSettings.Builder settings, Environment environment) {
    server = HandsoffServer.start(settings.build(), environment, NOPLogger.NOP_LOGGER);
  }

  TestServer(ServerSettings.Builder settings) {
    this(settings, heapOf(256));
  }

  TestServer() {
    this(settings());
  }

  static ServerSettings.Builder settings() {
    return ServerSettings.builder()
        .port(0)
        .metricsPort(0)
        .warmUp(Duration.ZERO)
        .drainTimeout(Duration.ZERO)
        .requestTimeout(NEVER)
        .maxAnalyzedStates(ANALYZED_STATES);
  }

  /** Two processors, quick reloads, and no client is ever too slow. */
  static Environment heapOf(int mebibytes) {
    return new Environment((long) mebibytes << 20, 2, NEVER, TICK, () -> NEVER, WarmUp::run);
  }

  static Environment timing(Duration keepAlive, Supplier<Duration> patience) {
    return new Environment(256 << 20, 2, keepAlive, TICK, patience, WarmUp::run);
  }

  static Environment warmingUpBy(Environment.Rehearsal warmUp) {
    return new Environment(256 << 20, 2, NEVER, TICK, () -> NEVER, warmUp);
  }

  ManagedChannel channel() {
    if (shared == null) {
      shared = connect(InsecureChannelCredentials.create());
    }
    return shared;
  }

  ManagedChannel connect(ChannelCredentials credentials) {
    return connect(server.port(), credentials);
  }

  ManagedChannel connect(int port, ChannelCredentials credentials) {
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(new InetSocketAddress("127.0.0.1", port), credentials)
            .flowControlWindow(Transport.WINDOW_BYTES)
            .maxInboundMessageSize(Integer.MAX_VALUE)
            .build();
    channels.add(channel);
    return channel;
  }

  SolverServiceGrpc.SolverServiceBlockingStub stub() {
    return SolverServiceGrpc.newBlockingStub(channel());
  }

  SolveResponse solve(SolveRequest.Builder request) {
    return stub().solve(request.build());
  }

  Loop control() {
    return new Loop(channel());
  }

  /** An open stream. */
  Loop open(Open.Builder open) {
    Loop loop = control();
    assertThat(loop.ask(Messages.request(open)).hasReady()).isTrue();
    return loop;
  }

  HttpResponse<String> get(String path) {
    URI uri = URI.create("http://127.0.0.1:" + server.metricsPort() + path);
    return HTTP.sendAsync(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString())
        .join();
  }

  /** The sum of the series with that name whose labels contain all the given texts. */
  double metric(String name, String... labels) {
    List<String> series =
        get("/metrics")
            .body()
            .lines()
            .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
            .filter(line -> Arrays.stream(labels).allMatch(line::contains))
            .toList();
    assertThat(series).as("%s %s", name, List.of(labels)).isNotEmpty();
    return series.stream()
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  double rejections(String reason) {
    return metric("handsoff_rejections_total", "\"" + reason + "\"");
  }

  /** Waits until no call holds any memory, which also shows that its work has stopped. */
  void awaitIdle() {
    eventually(
        () -> {
          assertThat(metric("handsoff_open_streams")).isZero();
          assertThat(metric("handsoff_memory_used_bytes"))
              .isEqualTo(metric("handsoff_cache_bytes"));
        });
  }

  static void eventually(Runnable assertion) {
    await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(30))
        .untilAsserted(assertion::run);
  }

  /** The error with which a call ends. */
  static StatusRuntimeException failure(Runnable call) {
    StatusRuntimeException failure = catchThrowableOfType(StatusRuntimeException.class, call::run);
    assertThat(failure).as("the call's failure").isNotNull();
    return failure;
  }

  static Status.Code code(Runnable call) {
    return failure(call).getStatus().getCode();
  }

  /** The field that an INVALID_ARGUMENT's BadRequest names. */
  static String refusedField(StatusRuntimeException failure) {
    assertThat(failure.getStatus().getCode())
        .as(failure.getMessage())
        .isEqualTo(Status.Code.INVALID_ARGUMENT);
    try {
      BadRequest.FieldViolation violation =
          StatusProto.fromThrowable(failure)
              .getDetails(0)
              .unpack(BadRequest.class)
              .getFieldViolations(0);
      assertThat(violation.getDescription()).isNotBlank();
      return violation.getField();
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public void close() {
    channels.forEach(ManagedChannel::shutdownNow);
    server.close();
  }
}
