package io.handsoff.server;

import static io.handsoff.server.Messages.DOUBLING;
import static io.handsoff.server.Messages.endless;
import static io.handsoff.server.Messages.measure;
import static io.handsoff.server.Messages.open;
import static io.handsoff.server.Messages.request;
import static io.handsoff.server.Messages.scalar;
import static io.handsoff.server.Messages.solve;
import static io.handsoff.server.TestServer.NEVER;
import static io.handsoff.server.TestServer.PATIENCE;
import static io.handsoff.server.TestServer.code;
import static io.handsoff.server.TestServer.eventually;
import static io.handsoff.server.TestServer.settings;
import static io.handsoff.server.TestServer.warmingUpBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.reflection.v1.ServerReflectionResponse;
import io.handsoff.server.transport.Transport;
import io.handsoff.v1.AnalyzeResponse;
import io.handsoff.v1.Outcome;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.SolveResponse;
import io.handsoff.v1.SolverServiceGrpc;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LifecycleTest {
  private static final HealthCheckRequest OVERALL = HealthCheckRequest.getDefaultInstance();

  @Test
  void anEmbeddedServerAnswersAtOnceAndHasNoMetrics() {
    try (HandsoffServer server = HandsoffServer.embedded();
        Transport transport = new Transport()) {
      ManagedChannel channel =
          transport.channelTo(new InetSocketAddress("127.0.0.1", server.port()));
      assertThat(HealthGrpc.newBlockingStub(channel).check(OVERALL).getStatus())
          .isEqualTo(ServingStatus.SERVING);
      assertThat(
              SolverServiceGrpc.newBlockingStub(channel)
                  .solve(solve(DOUBLING, 0.4).build())
                  .getObjective())
          .isCloseTo(0.8, within(1e-12));
      channel.shutdownNow();
      assertThatThrownBy(server::metricsPort).isInstanceOf(IllegalStateException.class);
    }
  }

  @Test
  void isNotServingWhileItWarmsUp() {

    CompletableFuture<Void> checked = new CompletableFuture<>();
    Environment held = warmingUpBy((environment, transport, enough) -> checked.join());
    try (TestServer server = new TestServer(settings().warmUp(NEVER), held)) {
      var health = HealthGrpc.newBlockingStub(server.channel());
      Iterator<HealthCheckResponse> watch =
          health.watch(
              HealthCheckRequest.newBuilder().setService(SolverServiceGrpc.SERVICE_NAME).build());
      assertThat(watch.next().getStatus()).isEqualTo(ServingStatus.NOT_SERVING);
      assertThat(health.check(OVERALL).getStatus()).isEqualTo(ServingStatus.NOT_SERVING);
      assertThat(server.get("/readyz").statusCode()).isEqualTo(503);
      assertThat(server.get("/healthz").statusCode()).isEqualTo(200);
      checked.complete(null);
      assertThat(watch.next().getStatus()).isEqualTo(ServingStatus.SERVING);
      assertThat(server.get("/readyz").statusCode()).isEqualTo(200);
      assertThat(server.get("/elsewhere").statusCode()).isEqualTo(404);
    }
  }

  @Test
  void theWarmUpRunsEveryKindOfRoundAndLeavesNoTrace() {
    AtomicInteger asked = new AtomicInteger();
    Environment brief =
        warmingUpBy(
            (environment, transport, enough) ->
                WarmUp.run(environment, transport, () -> asked.incrementAndGet() > 10));
    try (TestServer server = new TestServer(settings().warmUp(NEVER), brief)) {
      eventually(() -> assertThat(server.metric("handsoff_ready")).isEqualTo(1));
      assertThat(asked).as("no round failed").hasValue(12);
      for (String name :
          List.of(
              "handsoff_solve_duration_seconds_count",
              "handsoff_horizon_steps_count",
              "handsoff_warm_steps_total",
              "handsoff_cache_misses_total",
              "grpc_server_started_total",
              "handsoff_memory_used_bytes")) {
        assertThat(server.metric(name)).as(name).isZero();
      }
    }
  }

  @Test
  void aDrainEndsStreamsAndWatchesButFinishesCalls() throws Exception {
    try (TestServer server = new TestServer(settings().drainTimeout(NEVER))) {
      ClientCall<SolveRequest, SolveResponse> inFlight =
          server.channel().newCall(SolverServiceGrpc.getSolveMethod(), CallOptions.DEFAULT);
      CompletableFuture<SolveResponse> answer = new CompletableFuture<>();
      inFlight.start(
          new ClientCall.Listener<>() {
            @Override
            public void onMessage(SolveResponse reply) {
              answer.complete(reply);
            }
          },
          new Metadata());
      inFlight.request(1);
      Loop loop = server.open(open(DOUBLING));
      Iterator<HealthCheckResponse> watch =
          HealthGrpc.newBlockingStub(server.channel()).watch(OVERALL);
      assertThat(watch.next().getStatus()).isEqualTo(ServingStatus.SERVING);
      eventually(
          () -> assertThat(server.metric("grpc_server_started_total", "/Solve\"")).isEqualTo(1));

      CompletableFuture<Void> closed =
          CompletableFuture.runAsync(server.server::close, task -> new Thread(task).start());
      assertThat(loop.endCode()).isEqualTo(Status.Code.UNAVAILABLE);
      assertThat(watch.next().getStatus()).isEqualTo(ServingStatus.NOT_SERVING);
      assertThat(code(watch::next)).isEqualTo(Status.Code.UNAVAILABLE);
      assertThat(server.get("/readyz").statusCode()).isEqualTo(503);
      assertThat(closed).isNotDone();

      inFlight.sendMessage(solve(scalar(3), 0.1).build());
      inFlight.halfClose();
      assertThat(answer.get(PATIENCE.toSeconds(), TimeUnit.SECONDS).getObjective())
          .isCloseTo(0.3, within(1e-12));
      closed.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }
  }

  @Test
  void aDrainAnswersTheStepInHand() {
    try (TestServer server = new TestServer(settings().drainTimeout(NEVER))) {
      Loop loop = server.open(open(scalar(1.0001)));
      loop.send(measure(0, 9990));
      // The stream after it on the same connection shows that the measurement has arrived.
      server.open(open(scalar(1.0001)));
      server.server.close();
      assertThat(loop.read().getCommand().getOutcome()).isEqualTo(Outcome.OUTCOME_OPTIMAL);
      assertThat(loop.endCode()).isEqualTo(Status.Code.UNAVAILABLE);
    }
  }

  @Test
  void aCallThatOutlastsTheDrainIsSentToAnotherReplica() {
    try (TestServer server = new TestServer(settings().drainTimeout(Duration.ofMillis(100)))) {
      Future<AnalyzeResponse> call =
          SolverServiceGrpc.newFutureStub(server.channel()).analyze(endless());
      eventually(() -> assertThat(server.metric("handsoff_cache_misses_total")).isEqualTo(1));
      server.server.close();
      assertThat(call)
          .failsWithin(PATIENCE)
          .withThrowableOfType(ExecutionException.class)
          .withMessageContaining("UNAVAILABLE: the server is shutting down");
    }
  }

  @Test
  void anAgedConnectionKeepsItsStreams() {
    try (TestServer server = new TestServer(settings().maxConnectionAge(Duration.ofSeconds(1)))) {
      Loop loop = server.open(open(DOUBLING));
      eventually(
          () -> assertThat(server.channel().getState(false)).isEqualTo(ConnectivityState.IDLE));
      assertThat(loop.input(0, 0.4)).isCloseTo(-0.8, within(1e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"v1", "v1alpha"})
  void reflectionDescribesTheService(String version) throws IOException {
    try (TestServer server = new TestServer()) {
      MethodDescriptor<?, ?> method =
          ServerReflectionGrpc.getServerReflectionInfoMethod().toBuilder()
              .setFullMethodName(
                  "grpc.reflection." + version + ".ServerReflection/ServerReflectionInfo")
              .build();
      byte[] request =
          ServerReflectionRequest.newBuilder()
              .setFileContainingSymbol(SolverServiceGrpc.SERVICE_NAME)
              .build()
              .toByteArray();
      ServerReflectionResponse reply =
          ServerReflectionResponse.parseFrom(
              RawCalls.exchange(server.channel(), method, request).get(0));
      assertThat(reply.getFileDescriptorResponse().getFileDescriptorProto(0))
          .isEqualTo(SolveRequest.getDescriptor().getFile().toProto().toByteString());
    }
  }

  @Test
  void aPortInUseIsNamed() {
    try (TestServer first = new TestServer()) {
      assertThatThrownBy(() -> HandsoffServer.start(settings().port(first.server.port()).build()))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageContainingAll("127.0.0.1:" + first.server.port(), "--port");
      assertThatThrownBy(
              () -> HandsoffServer.start(settings().metricsPort(first.server.port()).build()))
          .hasMessageContaining("--metrics-port");
    }
  }

  @Test
  void aSettingOutOfRangeIsNamedByItsFlag() {
    Map<String, ServerSettings.Builder> bad =
        Map.of(
            "--port is 70000", settings().port(70_000),
            "--max-sessions is 0", settings().maxSessions(0),
            "--request-timeout", settings().requestTimeout(Duration.ZERO),
            "--tls-client-ca needs", settings().tlsClientCa(Path.of("ca.pem")));
    bad.forEach(
        (message, settings) ->
            assertThatThrownBy(settings::build)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith(message));
  }
}
