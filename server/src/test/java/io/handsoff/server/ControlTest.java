package io.handsoff.server;

import static io.handsoff.server.Messages.DOUBLING;
import static io.handsoff.server.Messages.fromTheFuture;
import static io.handsoff.server.Messages.measure;
import static io.handsoff.server.Messages.open;
import static io.handsoff.server.Messages.request;
import static io.handsoff.server.Messages.retarget;
import static io.handsoff.server.Messages.row;
import static io.handsoff.server.Messages.scalar;
import static io.handsoff.server.Messages.solve;
import static io.handsoff.server.TestServer.eventually;
import static io.handsoff.server.TestServer.failure;
import static io.handsoff.server.TestServer.refusedField;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.grpc.Status;
import io.handsoff.server.transport.Transport;
import io.handsoff.v1.Command;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Engine;
import io.handsoff.v1.Measurement;
import io.handsoff.v1.Options;
import io.handsoff.v1.Outcome;
import io.handsoff.v1.Problem;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ControlTest {
  @AutoClose private final TestServer server = new TestServer();

  @Test
  void answersEachRequestInOrderEvenWhenTheyAreSentAhead() {
    Loop loop = server.control();
    loop.send(request(open(DOUBLING).setLookahead(3)));
    loop.send(measure(7, 0.8));
    loop.send(retarget(0.5));
    loop.send(measure(9, 0.6));
    loop.halfClose();

    assertThat(loop.read().getReady().getAlpha()).isEqualTo(1);
    Command first = loop.read().getCommand();
    assertThat(first.getStep()).isEqualTo(7);
    assertThat(first.getInputList()).containsExactly(-1.0);
    assertThat(first.getLookaheadList()).hasSize(3).startsWith(row(-1)).endsWith(row(0));
    assertThat(first.getCostToGo()).isCloseTo(2.4, within(1e-12));
    assertThat(first.getReplanned()).isTrue();
    assertThat(loop.read().getReady().getTrim(0)).isCloseTo(-0.5, within(1e-12));
    assertThat(loop.read().getCommand().getInput(0)).isCloseTo(-0.7, within(1e-12));
    assertThat(loop.endCode()).isEqualTo(Status.Code.OK);
    server.awaitIdle();
  }

  @Test
  void aBadRequestIsRejectedAndChangesNothing() {
    Loop loop = server.open(open(DOUBLING));
    loop.input(5, 0.4);
    Measurement good = measure(9, 0.1).getMeasurement();
    Map<String, ControlRequest> bad =
        Map.of(
            "measurement.step", measure(5, 0.1),
            "measurement.state[0]", measure(9, Double.NaN),
            "measurement.committed_inputs[0]",
                ControlRequest.newBuilder()
                    .setMeasurement(good.toBuilder().addCommittedInputs(row(0, 0)))
                    .build(),
            "measurement",
                ControlRequest.newBuilder()
                    .setMeasurement(good.toBuilder().setUnknownFields(fromTheFuture()))
                    .build(),
            "retarget.state", retarget(),
            "request", ControlRequest.getDefaultInstance());
    bad.forEach(
        (field, request) ->
            assertThat(loop.ask(request).getRejected().getField()).isEqualTo(field));
    assertThat(loop.input(6, 0.4)).isCloseTo(-0.8, within(1e-12));
    assertThat(server.rejections("invalid")).isEqualTo(bad.size());
  }

  @Test
  void aBadMissingOrSecondOpenEndsTheStream() {
    Map<ControlRequest, String> bad =
        Map.of(
            measure(0, 0.1), "open",
            request(open(DOUBLING).setStepBudget(-1)), "open.step_budget",
            request(open(DOUBLING).setStepBudget(Double.NaN)), "open.step_budget",
            request(open(DOUBLING).setLookahead(-1)), "open.lookahead",
            request(open(DOUBLING.toBuilder().setAlpha(0.5).build())), "open.problem.alpha",
            request(open(DOUBLING).setOptions(Options.newBuilder().setHorizonRuleValue(99))),
                "open.options.horizon_rule");
    bad.forEach(
        (request, field) ->
            assertThat(refusedField(failure(() -> server.control().ask(request))))
                .isEqualTo(field));

    Loop silent = server.control();
    silent.halfClose();
    assertThat(refusedField(silent.ending())).isEqualTo("open");
    Loop twice = server.open(open(DOUBLING));
    twice.send(request(open(DOUBLING)));
    assertThat(refusedField(twice.ending())).isEqualTo("open");
    server.awaitIdle();
  }

  @Test
  void aStepPastItsBudgetGetsACommandAndTheStreamGoesOn() {
    Loop loop = server.open(open(DOUBLING).setStepBudget(1e-12));
    Command command = loop.ask(measure(3, 0.4)).getCommand();
    assertThat(command.getOutcome()).isEqualTo(Outcome.OUTCOME_OUT_OF_TIME);
    assertThat(command.getInputList()).containsExactly(0.0);
    assertThat(command.getDetail()).contains("step_budget");
    assertThat(loop.ask(measure(3, 0.4)).getRejected().getField()).isEqualTo("measurement.step");
    assertThat(loop.ask(retarget(0.5)).hasReady()).as("a retarget is no step").isTrue();
    assertThat(server.metric("handsoff_solve_duration_seconds_count", "out_of_time")).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"ENGINE_COMMONS_MATH", "ENGINE_INTERIOR_POINT"})
  void aPlanThatOutgrowsTheBudgetIsFinishedBetweenSteps(Engine engine) {
    // No step can make this plan of 40,000 steps in a nanosecond, however fast the machine.
    Problem slow = scalar(1.0001);
    Loop loop =
        server.open(
            open(slow).setStepBudget(1e-9).setOptions(Options.newBuilder().setEngine(engine)));
    AtomicLong step = new AtomicLong();
    assertThat(loop.ask(measure(0, 9800)).getCommand().getOutcome())
        .isEqualTo(Outcome.OUTCOME_OUT_OF_TIME);
    double cost = server.solve(solve(slow, 9800)).getObjective();
    eventually(
        () -> {
          Command command = loop.ask(measure(step.incrementAndGet(), 9800)).getCommand();
          assertThat(command.getOutcome()).isEqualTo(Outcome.OUTCOME_OPTIMAL);
          assertThat(command.getCostToGo()).isCloseTo(cost, within(1e-4));
          assertThat(command.getInputList()).containsExactly(-1.0);
        });
    loop.ask(measure(step.incrementAndGet(), -9700));
    loop.cancel();
    server.awaitIdle();
  }

  @Test
  void aStepTooLongForTheEventLoopGivesTheSameAnswerAsSolve() {
    Problem slow = scalar(1.0001);
    Command command = server.open(open(slow)).ask(measure(0, 9800)).getCommand();
    assertThat(command.getCostToGo())
        .isCloseTo(server.solve(solve(slow, 9800)).getObjective(), within(1e-4));
    assertThat(command.getStats().getHorizon()).isGreaterThan(30_000);
  }

  @Test
  void aClientThatStopsReadingIsPausedAndLosesNothing() {
    int steps = 2000;
    Loop loop = server.open(open(DOUBLING).setLookahead(1000));
    for (int step = 0; step < steps; step++) {
      loop.send(measure(step, 0.4));
    }
    // A paused stream is charged for its window.
    eventually(
        () ->
            assertThat(server.metric("handsoff_memory_used_bytes"))
                .isGreaterThan(3 * Transport.WINDOW_BYTES));
    assertThat(server.open(open(DOUBLING)).input(0, 0.4))
        .as("a neighbour")
        .isCloseTo(-0.8, within(1e-12));
    // Replies have 12 kB, and the client's window takes 64 kB.
    assertThat(server.metric("handsoff_solve_duration_seconds_count")).isLessThan(12);
    for (int step = 0; step < steps; step++) {
      assertThat(loop.read().getCommand().getStep()).isEqualTo(step);
    }
  }

  @Test
  void memoryStaysFlatOverAMillionSteps() {
    Loop loop =
        server.open(
            open(DOUBLING).setOptions(Options.newBuilder().setEngine(Engine.ENGINE_DUAL_SIMPLEX)));
    run(loop, 0, 100_000);
    long before = liveHeap();
    double charged = server.metric("handsoff_memory_used_bytes");
    run(loop, 100_000, 1_000_000);
    // One reference kept per step would be 3.6 MB.
    assertThat(liveHeap() - before).isLessThan(2 << 20);
    eventually(
        () ->
            assertThat(server.metric("handsoff_memory_used_bytes"))
                .isLessThanOrEqualTo(charged + 4096));
  }

  /** Sends steps in batches. Each run of four follows one plan, and then starts again. */
  private static void run(Loop loop, int from, int to) {
    double[] states = {0.8, 0.6, 0.2, 0};
    int batch = 1000;
    for (int start = from; start < to; start += batch) {
      for (int step = start; step < start + batch; step++) {
        loop.send(measure(step, states[step % states.length]));
      }
      for (ControlResponse reply : loop.read(batch)) {
        assertThat(reply.getCommand().getOutcome()).isEqualTo(Outcome.OUTCOME_OPTIMAL);
      }
    }
  }

  private static long liveHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
