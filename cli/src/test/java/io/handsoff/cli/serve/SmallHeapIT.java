package io.handsoff.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.handsoff.v1.AnalyzeRequest;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Engine;
import io.handsoff.v1.HorizonRule;
import io.handsoff.v1.Measurement;
import io.handsoff.v1.Open;
import io.handsoff.v1.Options;
import io.handsoff.v1.Problem;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.SolverServiceGrpc;
import io.handsoff.v1.Vector;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * One server with a heap of 256 MB, and as much direct memory, meets one kind of overload after
 * another. It exits on an OutOfMemoryError of the heap, and logs one of direct memory.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SmallHeapIT {
  private static final Problem DOUBLING = Plants.diagonal(1, 1, 2);
  private static final Problem WIDEST = Plants.diagonal(1, 200, 2);
  private static final Set<Status.Code> ANSWERED_OR_FULL =
      Set.of(Status.Code.OK, Status.Code.RESOURCE_EXHAUSTED);

  private static final Options QUICKEST =
      Options.newBuilder().setEngine(Engine.ENGINE_DUAL_SIMPLEX).build();

  /** Near the edge for a bulky plant: its plan takes 300 steps, and its table half a megabyte. */
  private static final double FAR = 19_000;

  private ServerProcess server;
  private Channel channel;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    server =
        new ServerProcess(folder, List.of("-XX:+UseG1GC"), Map.of(), "--request-timeout=600")
            .awaitServing();
  }

  @BeforeEach
  void connect() {
    channel = server.connect();
  }

  @AfterEach
  void everythingIsGivenBackAndTheServerStillAnswers() {

    server.disconnect();
    await()
        .atMost(ServerProcess.PATIENCE)
        .until(
            () ->
                server.metric("handsoff_memory_used_bytes")
                    == server.metric("handsoff_cache_bytes"));
    assertThat(
            SolverServiceGrpc.newBlockingStub(server.connect())
                .solve(Plants.solve(DOUBLING, 0.4).build())
                .getObjective())
        .isCloseTo(0.8, within(1e-12));
    assertThat(server.log() + server.output()).doesNotContain("OutOf", "ERROR", "WARN");
  }

  @AfterAll
  void stop() {
    server.close();
  }

  @Test
  void requestsAtEachLimitAreTakenAndThosePastItRefused() {
    Options.Builder fixed = Options.newBuilder().setHorizonRule(HorizonRule.HORIZON_RULE_FIXED);
    Map<Integer, IntFunction<CompletableFuture<Status.Code>>> limits =
        Map.of(
            500, n -> solve(Plants.solve(Plants.diagonal(n, 200, 2), 0.1)),
            200, n -> solve(Plants.solve(Plants.diagonal(1, n, 2), 0.1)),
            100_000,
                n ->
                    solve(
                        Plants.solve(DOUBLING, 0.1)
                            .setOptions(fixed.setHorizon(n))
                            .setWantCostates(true)
                            .setPredictSteps(n)),
            10_000,
                n ->
                    control(
                        Plants.open(WIDEST, n),
                        Plants.measure(0, Plants.filled(1, 0.1), List.of())),
            1000,
                n ->
                    call(
                        SolverServiceGrpc.getAnalyzeMethod(),
                        analysis(DOUBLING, n, Plants.filled(1, 0.1))));
    limits.forEach(
        (limit, request) -> {
          assertThat(request.apply(limit).join()).as("at %d", limit).isEqualTo(Status.Code.OK);
          assertThat(request.apply(limit + 1).join())
              .as("past %d", limit)
              .isEqualTo(Status.Code.INVALID_ARGUMENT);
        });
    // 20 million cells are 160 MB.
    Problem slowAndWide = Plants.diagonal(1, 200, 1.00001);
    assertThat(solve(Plants.solve(slowAndWide, 1e6).setOptions(fixed.setHorizon(100_000))).join())
        .isIn(ANSWERED_OR_FULL);
  }

  @Test
  void manyLargestMessagesAtOnce() {
    Vector input = Plants.filled(200, 0);
    ControlRequest largest =
        Plants.measure(0, Plants.filled(1, 0), Collections.nCopies(10_000, input));
    assertThat(largest.getSerializedSize()).isBetween(15 << 20, 16 << 20);
    assertThat(control(Plants.open(WIDEST, 0), largest).join())
        .as("alone")
        .isEqualTo(Status.Code.OK);
    assertThat(together(20, i -> control(Plants.open(WIDEST, 0), largest)))
        .isSubsetOf(ANSWERED_OR_FULL);

    AnalyzeRequest tooLarge = analysis(DOUBLING, 11_000, input);
    AnalyzeRequest emptyRows = analysis(DOUBLING, 4_000_000, Vector.getDefaultInstance());
    assertThat(
            together(
                4,
                i -> call(SolverServiceGrpc.getAnalyzeMethod(), i % 2 == 0 ? tooLarge : emptyRows)))
        .containsOnly(Status.Code.RESOURCE_EXHAUSTED);
  }

  @Test
  void aFloodOfDistinctPlants() throws IOException {
    // Each leaves a long table behind; together they would fill the heap.
    for (int batch = 0; batch < 10; batch++) {
      int first = 50 * batch;
      assertThat(together(50, i -> solve(Plants.solve(bulky(first + i), FAR).setOptions(QUICKEST))))
          .isSubsetOf(ANSWERED_OR_FULL)
          .contains(Status.Code.OK);
    }
    assertThat(server.metric("handsoff_cache_bytes")).isBetween(48e6, 64.0 * (1 << 20));
  }

  @Test
  void streamsThatPinLargePlants() throws IOException {
    double before = memoryRejections();
    for (int i = 0; memoryRejections() == before; i += 10) {
      assertThat(i).as("streams opened without a refusal").isLessThan(2000);
      int first = i;
      together(10, j -> pin(bulky(1000 + first + j)));
    }
  }

  @Test
  void clientsThatNeverRead() throws IOException {
    double before = memoryRejections();
    for (int i = 0; i < 16; i++) {
      // Replies of 16 MB and of 9 MB.
      deaf(
          SolverServiceGrpc.getControlMethod(),
          List.of(
              Plants.open(WIDEST, 10_000), Plants.measure(0, Plants.filled(1, 0.1), List.of())));
      deaf(
              SolverServiceGrpc.getSolveMethod(),
              List.of(
                  Plants.solve(Plants.diagonal(10, 1, 2), 0.1).setPredictSteps(100_000).build()))
          .halfClose();
    }
    await().atMost(ServerProcess.PATIENCE).until(() -> memoryRejections() > before);
  }

  @Test
  void manyStreamsThatSendAndNeverRead() throws IOException {
    double before = memoryRejections();
    // Each fills the client's window with one reply, and then the server's with requests.
    List<ControlRequest> requests = new ArrayList<>(List.of(Plants.open(WIDEST, 45)));
    for (int step = 0; step < 20; step++) {
      requests.add(
          Plants.measure(step, Plants.filled(1, 0), Collections.nCopies(2, Plants.filled(200, 0))));
    }
    for (int i = 0; i < 1500; i++) {
      deaf(SolverServiceGrpc.getControlMethod(), requests);
    }
    await()
        .atMost(ServerProcess.PATIENCE)
        .until(
            () ->
                memoryRejections() > before
                    && server.metric(
                            "grpc_server_started_total{method=\"handsoff.v1.SolverService/Control")
                        >= 1500);
  }

  @Test
  void streamsWithSensorsThatSkipAHundredThousandSteps() {
    ControlRequest.Builder open = Plants.open(Plants.diagonal(1, 12, 0.5), 0).toBuilder();
    Open.Builder settings =
        open.getOpenBuilder().setStepBudget(0.01).addAllLeastInput(Collections.nCopies(12, 0.1));
    settings.getSensorsBuilder().addC(Plants.filled(1, 1)).addNoise(0.01).addStateNoise(0.01);
    settings.getEstimateBuilder().addState(0).addCovariance(Plants.filled(1, 1));
    IntFunction<ControlRequest> reading =
        step ->
            ControlRequest.newBuilder()
                .setMeasurement(Measurement.newBuilder().setStep(step).addOutputs(0.1))
                .build();
    assertThat(
            together(
                200,
                i ->
                    control(
                        open.build(),
                        reading.apply(0),
                        reading.apply(100_000),
                        reading.apply(200_000))))
        .containsOnly(Status.Code.OK);
  }

  private double memoryRejections() throws IOException {
    return server.metric("handsoff_rejections_total{reason=\"memory");
  }

  private static Problem bulky(int index) {
    return Plants.diagonal(1, 200, 1.01 + index * 1e-7);
  }

  private static AnalyzeRequest analysis(Problem problem, int count, Vector state) {
    return AnalyzeRequest.newBuilder()
        .setProblem(problem)
        .addAllStates(Collections.nCopies(count, state))
        .build();
  }

  private static List<Status.Code> together(
      int count, IntFunction<CompletableFuture<Status.Code>> start) {
    return IntStream.range(0, count).mapToObj(start).toList().stream()
        .map(CompletableFuture::join)
        .toList();
  }

  private CompletableFuture<Status.Code> solve(SolveRequest.Builder request) {
    return call(SolverServiceGrpc.getSolveMethod(), request.build());
  }

  private CompletableFuture<Status.Code> control(ControlRequest... requests) {
    return call(SolverServiceGrpc.getControlMethod(), requests);
  }

  /** Sends the requests, reads every reply, and gives the status. */
  @SafeVarargs
  private <Q, A> CompletableFuture<Status.Code> call(MethodDescriptor<Q, A> method, Q... requests) {
    Ending<A> ending = new Ending<>(Integer.MAX_VALUE);
    ClientCall<Q, A> call = start(method, ending, List.of(requests));
    call.request(Integer.MAX_VALUE);
    call.halfClose();
    return ending.code;
  }

  /** Opens a stream, takes one step, and leaves it open. */
  private CompletableFuture<Status.Code> pin(Problem problem) {
    ControlRequest.Builder open = Plants.open(problem, 0).toBuilder();
    open.getOpenBuilder().setOptions(QUICKEST);
    Ending<ControlResponse> ending = new Ending<>(2);
    start(
            SolverServiceGrpc.getControlMethod(),
            ending,
            List.of(open.build(), Plants.measure(0, Plants.filled(1, FAR), List.of())))
        .request(3);
    return ending.code;
  }

  private <Q, A> ClientCall<Q, A> deaf(MethodDescriptor<Q, A> method, List<Q> requests) {
    return start(method, new ClientCall.Listener<>() {}, requests);
  }

  private <Q, A> ClientCall<Q, A> start(
      MethodDescriptor<Q, A> method, ClientCall.Listener<A> listener, List<Q> requests) {
    ClientCall<Q, A> call = channel.newCall(method, CallOptions.DEFAULT);
    call.start(listener, new Metadata());
    requests.forEach(call::sendMessage);
    return call;
  }

  /** Gives a call's status, or OK after that many replies. */
  private static final class Ending<A> extends ClientCall.Listener<A> {
    final CompletableFuture<Status.Code> code =
        new CompletableFuture<Status.Code>()
            .orTimeout(ServerProcess.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    private int replies;

    Ending(int replies) {
      this.replies = replies;
    }

    @Override
    public void onMessage(A reply) {
      if (--replies == 0) {
        code.complete(Status.Code.OK);
      }
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      code.complete(status.getCode());
    }
  }
}
