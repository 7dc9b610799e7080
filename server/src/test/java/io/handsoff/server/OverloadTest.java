package io.handsoff.server;

import static io.handsoff.server.Messages.DOUBLING;
import static io.handsoff.server.Messages.endless;
import static io.handsoff.server.Messages.measure;
import static io.handsoff.server.Messages.open;
import static io.handsoff.server.Messages.request;
import static io.handsoff.server.Messages.row;
import static io.handsoff.server.Messages.scalar;
import static io.handsoff.server.Messages.solve;
import static io.handsoff.server.TestServer.NEVER;
import static io.handsoff.server.TestServer.code;
import static io.handsoff.server.TestServer.eventually;
import static io.handsoff.server.TestServer.failure;
import static io.handsoff.server.TestServer.heapOf;
import static io.handsoff.server.TestServer.settings;
import static io.handsoff.server.TestServer.timing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ConnectivityState;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.handsoff.v1.AnalyzeRequest;
import io.handsoff.v1.AnalyzeResponse;
import io.handsoff.v1.Command;
import io.handsoff.v1.Outcome;
import io.handsoff.v1.Problem;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.SolveResponse;
import io.handsoff.v1.SolverServiceGrpc;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OverloadTest {

  @Test
  void aStreamPastTheCapIsRefusedUntilAnotherEnds() {
    try (TestServer server = new TestServer(settings().maxSessions(2))) {
      Loop first = server.open(open(DOUBLING));
      server.open(open(DOUBLING));
      assertThat(server.control().ending())
          .hasMessageContainingAll("RESOURCE_EXHAUSTED", "--max-sessions");
      assertThat(server.rejections("sessions")).isEqualTo(1);
      first.cancel();
      eventually(() -> assertThat(server.metric("handsoff_open_streams")).isEqualTo(1));
      server.open(open(DOUBLING));
    }
  }

  @Test
  void longWorkFillsItsOwnQueueAndHoldsUpNothingElse() {
    try (TestServer server = new TestServer(settings().maxQueue(1))) {
      var stub = SolverServiceGrpc.newFutureStub(server.channel());
      // One runs and one waits.
      List<Future<AnalyzeResponse>> calls =
          List.of(stub.analyze(endless()), stub.analyze(endless()));
      eventually(
          () -> assertThat(server.metric("handsoff_queue_depth", "solve_long")).isEqualTo(1));

      assertThat(failure(() -> server.stub().analyze(endless())))
          .hasMessageContainingAll("RESOURCE_EXHAUSTED", "queue");
      assertThat(server.rejections("queue")).isPositive();
      assertThat(server.solve(solve(scalar(3), 0.1)).getObjective()).isCloseTo(0.3, within(1e-12));
      assertThat(server.open(open(scalar(1.0002))).input(0, 4900)).isEqualTo(-1);
      assertThat(calls).noneMatch(Future::isDone);

      calls.forEach(call -> call.cancel(true));
      eventually(
          () ->
              assertThat(server.metric("grpc_server_handled_total", "Analyze", "CANCELLED"))
                  .isEqualTo(2));
      assertThat(server.solve(solve(scalar(1.00005), 19_000)).getOutcome())
          .as("the long lane is free again")
          .isEqualTo(Outcome.OUTCOME_OPTIMAL);
    }
  }

  @Test
  void workTooLargeForTheHeapIsRefusedAndAStreamSurvivesIt() {
    Problem slow = scalar(1.0001);
    try (TestServer server = new TestServer(settings(), heapOf(2))) {
      assertThat(failure(() -> server.solve(solve(slow, 9990))))
          .hasMessageContainingAll("RESOURCE_EXHAUSTED", "memory");
      Loop loop = server.open(open(slow));
      Command command = loop.ask(measure(0, 9990)).getCommand();
      assertThat(command.getOutcome()).isEqualTo(Outcome.OUTCOME_OUT_OF_TIME);
      assertThat(command.getDetail()).contains("memory").doesNotContain("step_budget");
      assertThat(loop.input(1, 0.5)).isCloseTo(-0.50005, within(1e-12));
      assertThat(server.rejections("memory")).isEqualTo(2);
    }
  }

  @Test
  void aMessageThatWouldSwellIsRefusedBeforeItIsParsed() {
    try (TestServer server = new TestServer(settings(), heapOf(16))) {
      AnalyzeRequest emptyRows =
          AnalyzeRequest.newBuilder().addAllStates(Collections.nCopies(200_000, row())).build();
      assertThat(code(() -> server.stub().analyze(emptyRows)))
          .isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
      assertThat(failure(() -> server.solve(solve(DOUBLING, new double[1_000_000]))))
          .hasMessageContainingAll("RESOURCE_EXHAUSTED", "memory");
      server.awaitIdle();
    }
  }

  @Test
  void anOversizedMessageGetsItsReasonEvenInMidStream() {
    try (TestServer server = new TestServer(settings().maxMessageBytes(100_000))) {
      double[] tooLong = new double[50_000];
      assertThat(failure(() -> server.solve(solve(DOUBLING, tooLong))))
          .hasMessageContainingAll("RESOURCE_EXHAUSTED", "100000 bytes");
      Loop loop = server.open(open(DOUBLING));
      loop.send(measure(0, tooLong));
      assertThat(loop.ending()).hasMessageContainingAll("RESOURCE_EXHAUSTED", "100000 bytes");
      HealthCheckRequest longName =
          HealthCheckRequest.newBuilder().setService("x".repeat(50_000)).build();
      assertThat(code(() -> HealthGrpc.newBlockingStub(server.channel()).check(longName)))
          .isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
      assertThat(server.rejections("message_size")).isEqualTo(3);
      server.awaitIdle();
    }
  }

  @Test
  void aServerFullOfStreamsStillStepsThemAndAnswersHealth() {
    try (TestServer server = new TestServer(settings(), heapOf(2))) {
      List<Loop> loops = new ArrayList<>();
      Runnable fill =
          () ->
              IntStream.range(0, 1000)
                  .forEach(i -> loops.add(server.open(open(scalar(2 + i / 1000.0)))));
      assertThat(code(fill)).isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
      assertThat(loops)
          .hasSizeGreaterThan(10)
          .allSatisfy(loop -> assertThat(loop.input(0, 0.1)).isBetween(-0.3, -0.199));
      assertThat(
              HealthGrpc.newBlockingStub(server.channel())
                  .check(HealthCheckRequest.getDefaultInstance())
                  .getStatus())
          .isEqualTo(ServingStatus.SERVING);
      loops.forEach(Loop::cancel);
      server.awaitIdle();
    }
  }

  @Test
  void callsThatWaitTooLongForTheirClientAreDroppedButIdleStreamsAreNot() {
    AtomicReference<Duration> patience = new AtomicReference<>(NEVER);
    try (TestServer server = new TestServer(settings(), timing(NEVER, patience::get))) {

      Loop idle = server.open(open(DOUBLING));
      Loop unopened = server.control();
      Loop deaf = server.open(open(DOUBLING).setLookahead(10_000));
      deaf.send(measure(0, 0.1));
      ClientCall<SolveRequest, SolveResponse> unread =
          server.channel().newCall(SolverServiceGrpc.getSolveMethod(), CallOptions.DEFAULT);
      unread.start(new ClientCall.Listener<>() {}, new Metadata());
      unread.sendMessage(solve(DOUBLING, 0.1).setPredictSteps(50_000).build());
      unread.halfClose();
      eventually(
          () -> assertThat(server.metric("handsoff_solve_duration_seconds_count")).isEqualTo(2));

      patience.set(Duration.ZERO);

      eventually(
          () -> {
            assertThat(server.metric("grpc_server_handled_total", "/Solve\"")).isEqualTo(1);
            assertThat(server.metric("grpc_server_handled_total", "/Control")).isEqualTo(2);
          });
      assertThat(server.rejections("stalled")).isEqualTo(3);
      assertThat(unopened.endCode()).isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
      assertThat(idle.input(0, 0.1)).isCloseTo(-0.2, within(1e-12));
      idle.cancel();
      server.awaitIdle();
    }
  }

  @Test
  void connectionsPastTheCapAreClosedBeforeTheyAreReady() throws IOException {
    // An eighth of this heap pays for four connections.
    try (TestServer server = new TestServer(settings(), heapOf(1))) {
      Consumer<Channel> use =
          channel -> SolverServiceGrpc.newBlockingStub(channel).solve(solve(DOUBLING, 0.1).build());
      List<ManagedChannel> channels =
          Stream.generate(() -> server.connect(InsecureChannelCredentials.create()))
              .limit(5)
              .toList();
      channels.subList(0, 4).forEach(use);
      assertThat(code(() -> use.accept(channels.get(4)))).isEqualTo(Status.Code.UNAVAILABLE);
      assertThat(channels.get(4).getState(false))
          .as("the state in which gRPC backs off")
          .isEqualTo(ConnectivityState.TRANSIENT_FAILURE);
      try (Socket socket = new Socket("127.0.0.1", server.server.port())) {
        assertThat(socket.getInputStream().read()).as("the end, with no greeting").isEqualTo(-1);
      }
      assertThat(server.rejections("connections")).isPositive();
      channels.forEach(ManagedChannel::shutdownNow);
      eventually(() -> assertThat(server.metric("handsoff_open_connections")).isZero());
      use.accept(server.channel());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aClientThatDisconnectsCountsAsCancelled(boolean byReset) throws IOException {
    try (TestServer server = new TestServer();
        Cable cable = new Cable(server.server.port())) {
      Channel channel = server.connect(cable.port(), InsecureChannelCredentials.create());
      // An idle stream, one whose reply is stuck on its way out, and a call at work.
      assertThat(new Loop(channel).ask(request(open(DOUBLING))).hasReady()).isTrue();
      Loop deaf = new Loop(channel);
      deaf.ask(request(open(DOUBLING).setLookahead(10_000)));
      deaf.send(measure(0, 0.1));
      SolverServiceGrpc.newFutureStub(channel).analyze(endless());
      eventually(
          () -> {
            assertThat(server.metric("handsoff_solve_duration_seconds_count")).isEqualTo(1);
            assertThat(server.metric("grpc_server_started_total")).isEqualTo(3);
          });

      cable.unplug(byReset);

      eventually(() -> assertThat(server.metric("grpc_server_handled_total")).isEqualTo(3));
      assertThat(server.metric("grpc_server_handled_total", "CANCELLED")).isEqualTo(3);
    }
  }

  @Test
  void aClientThatVanishesWithoutAWordIsNoticed() throws IOException {
    assertThat(Environment.actual().keepAlive().multipliedBy(2)).isLessThan(Duration.ofMinutes(1));
    Environment watchful = timing(Duration.ofSeconds(3), () -> NEVER);
    try (TestServer server = new TestServer(settings(), watchful);
        Cable cable = new Cable(server.server.port())) {
      Loop loop = new Loop(server.connect(cable.port(), InsecureChannelCredentials.create()));
      assertThat(loop.ask(request(open(DOUBLING))).hasReady()).isTrue();
      cable.cut();
      server.awaitIdle();
      eventually(
          () -> assertThat(server.metric("grpc_server_handled_total", "CANCELLED")).isEqualTo(1));
    }
  }
}
