package io.handsoff.server;

import static io.handsoff.server.Messages.DOUBLING;
import static io.handsoff.server.Messages.SPACECRAFT;
import static io.handsoff.server.Messages.endless;
import static io.handsoff.server.Messages.fromTheFuture;
import static io.handsoff.server.Messages.open;
import static io.handsoff.server.Messages.request;
import static io.handsoff.server.Messages.row;
import static io.handsoff.server.Messages.scalar;
import static io.handsoff.server.Messages.solve;
import static io.handsoff.server.TestServer.code;
import static io.handsoff.server.TestServer.failure;
import static io.handsoff.server.TestServer.refusedField;
import static io.handsoff.server.TestServer.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.grpc.Status;
import io.handsoff.v1.AnalyzeRequest;
import io.handsoff.v1.AnalyzeResponse;
import io.handsoff.v1.Engine;
import io.handsoff.v1.HorizonRule;
import io.handsoff.v1.Options;
import io.handsoff.v1.Outcome;
import io.handsoff.v1.Plant;
import io.handsoff.v1.Problem;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.SolveResponse;
import io.handsoff.v1.SolverServiceGrpc;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class SolveTest {
  @AutoClose private static final TestServer SERVER = new TestServer();

  @ParameterizedTest
  @EnumSource(names = {"ENGINE_COMMONS_MATH", "ENGINE_DUAL_SIMPLEX"})
  void solvesTheSpacecraftOnTheEngineAskedFor(Engine engine) {
    SolveResponse reply =
        SERVER.solve(
            solve(SPACECRAFT, 100, 100, 0, 0)
                .setOptions(Options.newBuilder().setEngine(engine))
                .setPredictSteps(40)
                .setWantCostates(true));
    assertThat(reply.getOutcome()).isEqualTo(Outcome.OUTCOME_OPTIMAL);
    assertThat(reply.getObjective()).isCloseTo(37.5058958, within(1e-6));
    assertThat(reply.getFuel()).isBetween(1.0, reply.getObjective());
    assertThat(reply.getAlpha()).isEqualTo(1.05);
    assertThat(reply.getInputsList()).hasSize(32);
    assertThat(reply.getTrimList()).containsExactly(0.0, 0.0);
    assertThat(reply.getStatesList()).hasSize(40).startsWith(row(100, 100, 0, 0));
    assertThat(reply.getCostatesList()).hasSize(reply.getStats().getHorizon());
    assertThat(reply.getStats().getEngine()).isEqualTo(engine);
    assertThat(reply.getStats().getSolveSeconds()).isPositive();
  }

  @Test
  void aRequestWithoutAnEngineGetsTheServers() {
    try (TestServer other = new TestServer(settings().engine(Engine.ENGINE_DUAL_SIMPLEX))) {
      assertThat(other.solve(solve(SPACECRAFT, 10, 10, 0, 0)).getStats().getEngine())
          .isEqualTo(Engine.ENGINE_DUAL_SIMPLEX);
    }
    assertThat(SERVER.solve(solve(SPACECRAFT, 10, 10, 0, 0)).getStats().getEngine())
        .isEqualTo(Engine.ENGINE_COMMONS_MATH);
  }

  @Test
  void aStateOutOfReachHasAProofAndNoPlan() {
    SolveResponse reply = SERVER.solve(solve(DOUBLING, 1.2));
    assertThat(reply.getOutcome()).isEqualTo(Outcome.OUTCOME_INFEASIBLE);
    assertThat(reply.hasObjective()).isFalse();
    assertThat(reply.getEscapeDirection(0)).isPositive();
    assertThat(reply.getDetail()).isNotBlank();
  }

  @Test
  void analyzes() {
    AnalyzeResponse reply =
        SERVER
            .stub()
            .analyze(AnalyzeRequest.newBuilder().setProblem(DOUBLING).addStates(row(0.25)).build());
    assertThat(reply.getPlant()).isEqualTo(DOUBLING.getPlant());
    assertThat(reply.getModes(0).getReal()).isCloseTo(2, within(1e-12));
    assertThat(reply.getModes(0).getAntiStable()).isTrue();
    assertThat(reply.getContraction()).isCloseTo(0.5, within(1e-12));
    assertThat(reply.getReach(0)).isCloseTo(4, within(1e-3));
    assertThat(reply.getZeroInputTime().getFeasibleHorizon()).isEqualTo(1);
  }

  static Stream<Arguments> refusals() {
    Plant plant = SPACECRAFT.getPlant();
    Function<Plant.Builder, SolveRequest.Builder> withPlant =
        changed -> solve(SPACECRAFT.toBuilder().setPlant(changed).build(), 1, 1, 0, 0);
    return Stream.of(
        Arguments.of("problem.plant.a[1]", withPlant.apply(plant.toBuilder().setA(1, row(1)))),
        Arguments.of("state[0]", solve(DOUBLING, Double.NaN)),
        Arguments.of(
            "options.horizon",
            solve(DOUBLING, 0.1)
                .setOptions(
                    Options.newBuilder()
                        .setHorizonRule(HorizonRule.HORIZON_RULE_FIXED)
                        .setHorizon(-1))
                .setWantCostates(true)),
        Arguments.of("predict_steps", solve(DOUBLING, 0.1).setPredictSteps(-1)),
        Arguments.of("request", solve(DOUBLING, 0.1).setUnknownFields(fromTheFuture())),
        Arguments.of(
            "problem.plant.b[2]",
            withPlant.apply(
                plant.toBuilder()
                    .setB(2, plant.getB(2).toBuilder().setUnknownFields(fromTheFuture())))),
        Arguments.of("problem.plant.time", withPlant.apply(plant.toBuilder().setTimeValue(7))),
        Arguments.of(
            "options.engine",
            solve(DOUBLING, 0.1).setOptions(Options.newBuilder().setEngineValue(-1))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("refusals")
  void aRefusalNamesItsField(String field, SolveRequest.Builder request) {
    assertThat(refusedField(failure(() -> SERVER.solve(request)))).isEqualTo(field);
  }

  @Test
  void aProblemWithAnUnknownFieldIsRefusedThoughItsTwinIsCached() {
    SERVER.solve(solve(DOUBLING, 0.1));
    Problem later = DOUBLING.toBuilder().setUnknownFields(fromTheFuture()).build();
    assertThat(refusedField(failure(() -> SERVER.solve(solve(later, 0.1))))).isEqualTo("problem");
  }

  @Test
  void anythingButOneWellFormedRequestIsRefused() {
    byte[] good = solve(DOUBLING, 0.1).build().toByteArray();
    byte[] cut = Arrays.copyOf(good, good.length - 3);
    byte[] stateAsVarint = {0x10, 1};
    for (byte[][] messages : new byte[][][] {{}, {cut}, {stateAsVarint}}) {
      assertThat(
              refusedField(
                  failure(
                      () ->
                          RawCalls.exchange(
                              SERVER.channel(), SolverServiceGrpc.getSolveMethod(), messages))))
          .isEqualTo("request");
    }
    SERVER.awaitIdle();
  }

  @Test
  void compressionIsRefused() {
    assertThat(
            code(() -> SERVER.stub().withCompression("gzip").solve(solve(DOUBLING, 0.1).build())))
        .isEqualTo(Status.Code.UNIMPLEMENTED);
  }

  @Test
  void aReplyThatWouldNotFitIsRefusedByTheFieldToLower() {
    int limit = 20_000;
    try (TestServer small = new TestServer(settings().maxMessageBytes(limit))) {
      Options.Builder longHorizon =
          Options.newBuilder().setHorizonRule(HorizonRule.HORIZON_RULE_FIXED).setHorizon(2000);
      Map<String, SolveRequest.Builder> requests =
          Map.of(
              "predict_steps", solve(DOUBLING, 0.1).setPredictSteps(2000),
              "want_costates", solve(DOUBLING, 0.1).setOptions(longHorizon).setWantCostates(true),
              "options.horizon", solve(scalar(1.001), 900));
      requests.forEach(
          (field, request) ->
              assertThat(refusedField(failure(() -> small.solve(request)))).isEqualTo(field));
      assertThat(refusedField(failure(() -> small.open(open(DOUBLING).setLookahead(2000)))))
          .isEqualTo("open.lookahead");
      assertThat(small.solve(solve(DOUBLING, 0.1).setPredictSteps(1450)).getSerializedSize())
          .isBetween(limit * 4 / 5, limit);
    }
  }

  @Test
  void aDeadlineStopsTheWork() {
    assertThat(
            code(
                () ->
                    SERVER.stub().withDeadlineAfter(300, TimeUnit.MILLISECONDS).analyze(endless())))
        .isEqualTo(Status.Code.DEADLINE_EXCEEDED);
    SERVER.awaitIdle();
  }

  @Test
  void theServersTimeoutHoldsOnlyForACallWithoutADeadline() {
    try (TestServer hasty = new TestServer(settings().requestTimeout(Duration.ofMillis(1)))) {
      assertThat(failure(() -> hasty.stub().analyze(endless())))
          .hasMessageContainingAll("DEADLINE_EXCEEDED", "--request-timeout");
      SolveRequest slow = solve(scalar(1.0001), 9800).build();
      assertThat(hasty.stub().withDeadlineAfter(1, TimeUnit.HOURS).solve(slow).getOutcome())
          .isEqualTo(Outcome.OUTCOME_OPTIMAL);
    }
  }
}
