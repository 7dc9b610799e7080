package io.handsoff.server;

import static io.handsoff.server.Messages.DOUBLING;
import static io.handsoff.server.Messages.open;
import static io.handsoff.server.Messages.scalar;
import static io.handsoff.server.Messages.solve;
import static io.handsoff.server.TestServer.code;
import static io.handsoff.server.TestServer.eventually;
import static io.handsoff.server.TestServer.failure;
import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Deadline;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.handsoff.server.capacity.Stopped;
import io.handsoff.server.metrics.Meters;
import io.handsoff.server.metrics.PrometheusMeters;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Stats;
import io.handsoff.v1.SolverServiceGrpc;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MetricsTest {
  @AutoClose private final TestServer server = new TestServer();

  @Test
  void eachSolveAndStepIsObservedOnceThoughItWasAttemptedOften() {
    int horizon = server.solve(solve(scalar(1.0001), 9800)).getStats().getHorizon();
    server.solve(solve(DOUBLING, 1.2));
    failure(() -> server.solve(solve(DOUBLING)));
    Loop loop = server.open(open(DOUBLING));
    loop.input(0, 0.8);
    loop.input(1, 0.6);
    loop.input(2, 0.2);

    for (String count :
        List.of("handsoff_solve_duration_seconds_count", "handsoff_horizon_steps_count")) {
      assertThat(server.metric(count)).isEqualTo(5);
      assertThat(server.metric(count, "rpc=\"solve\"", "infeasible")).isEqualTo(1);
      assertThat(server.metric(count, "rpc=\"control\"", "none", "optimal")).isEqualTo(3);
    }
    assertThat(server.metric("handsoff_horizon_steps_sum", "rpc=\"solve\"", "optimal"))
        .isEqualTo(horizon);
    assertThat(server.metric("handsoff_methods_total", "control", "closed_form")).isEqualTo(1);
    assertThat(server.metric("handsoff_warm_steps_total")).isEqualTo(2);
    assertThat(server.metric("handsoff_cache_misses_total")).isEqualTo(2);
    assertThat(server.metric("handsoff_cache_hits_total")).isEqualTo(2);
    assertThat(server.metric("handsoff_open_streams")).isEqualTo(1);
    assertThat(server.metric("jvm_memory_used_bytes")).isPositive();
    assertThat(server.get("/metrics").body()).contains("le=\"5.0E-6\"");
    eventually(
        () ->
            assertThat(server.metric("grpc_server_handled_total", "INVALID_ARGUMENT"))
                .isEqualTo(1));
  }

  @Test
  void everyMethodHasZeroErrorsBeforeItsFirstCallSoThatAnAlertSeesTheFirst() {
    for (String method : List.of("/Solve", "/Analyze", "/Control", "Health/Check")) {
      assertThat(server.metric("grpc_server_handled_total", method, "INTERNAL")).isZero();
    }
  }

  @Test
  void aSolveThatRunsOutOfTimeIsObservedOnce() {
    try (TestServer hasty =
        new TestServer(TestServer.settings().requestTimeout(Duration.ofMillis(1)))) {
      assertThat(code(() -> hasty.solve(solve(scalar(1.00005), 19_700))))
          .isEqualTo(Status.Code.DEADLINE_EXCEEDED);

      assertThat(hasty.metric("handsoff_solve_duration_seconds_count")).isEqualTo(1);
      assertThat(hasty.metric("handsoff_solve_duration_seconds_count", "out_of_time")).isEqualTo(1);
    }
  }

  @Test
  void aCancellationJustBeforeTheClientsDeadlineIsATimeout() {
    Deadline near = Deadline.after(1, TimeUnit.MILLISECONDS);
    Stopped cancelled = new Stopped(Stopped.Reason.CANCELLED);

    assertThat(cancelled.isTimeout(near)).isTrue();
    assertThat(cancelled.isTimeout(Deadline.after(1, TimeUnit.HOURS))).isFalse();
    assertThat(cancelled.isTimeout(null)).isFalse();
    assertThat(new Stopped(Stopped.Reason.QUEUE).isTimeout(near)).isFalse();
  }

  @Test
  void aMethodNameFromAClientNeverBecomesALabel() {
    MethodDescriptor<?, ?> invented =
        SolverServiceGrpc.getSolveMethod().toBuilder().setFullMethodName("made.Up/Name").build();
    assertThat(code(() -> RawCalls.exchange(server.channel(), invented)))
        .isEqualTo(Status.Code.UNIMPLEMENTED);
    assertThat(server.get("/metrics").body()).doesNotContain("made.Up");
  }

  @Test
  void eachMethodThatWorkedIsCountedAndOnlyAnotherEngineIsAFallback() {
    try (PrometheusMeters meters = new PrometheusMeters()) {
      for (Stats stats :
          List.of(
              Stats.NONE,
              new Stats(1, null, 1, 0, List.of("closed-form")),
              new Stats(1, EngineKind.COMMONS_MATH, 1, 0, List.of("commons-math")),
              new Stats(1, null, 1, 0, List.of("commons-math", "interior-point")))) {
        meters.answered(
            Meters.Rpc.SOLVE,
            EngineKind.COMMONS_MATH,
            io.handsoff.solver.problem.Outcome.OPTIMAL,
            stats,
            1);
      }
      assertThat(meters.scrape())
          .contains(
              "handsoff_methods_total{method=\"closed_form\",rpc=\"solve\"} 1.0",
              "handsoff_methods_total{method=\"commons_math\",rpc=\"solve\"} 2.0",
              "handsoff_methods_total{method=\"dual_simplex\",rpc=\"solve\"} 0.0",
              "steps_count{engine=\"interior_point\",outcome=\"optimal\",rpc=\"solve\"} 1",
              "handsoff_fallbacks_total{rpc=\"solve\"} 1.0",
              "handsoff_fallbacks_total{rpc=\"control\"} 0.0");
    }
  }
}
