package io.handsoff.client;

import static io.handsoff.client.Script.PROBLEM;
import static io.handsoff.client.Script.SOLVED;
import static io.handsoff.client.Script.STATE;
import static io.handsoff.client.ScriptedServer.eventually;
import static io.handsoff.client.ScriptedServer.next;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.protobuf.Any;
import com.google.rpc.BadRequest;
import io.grpc.Context;
import io.grpc.InsecureServerCredentials;
import io.grpc.Status;
import io.grpc.protobuf.StatusProto;
import io.handsoff.v1.SolveResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How one-off calls fail, end and find a server. */
@Timeout(120)
class CallsTest {
  @AutoClose private final ScriptedServer server = new ScriptedServer();
  @AutoClose private final HandsoffClient client = HandsoffClient.connect(server.address());

  @ParameterizedTest
  @CsvSource({
    "INVALID_ARGUMENT, InvalidRequestException",
    "UNAUTHENTICATED, AuthenticationException",
    "PERMISSION_DENIED, AuthenticationException",
    "RESOURCE_EXHAUSTED, ResourceExhaustedException",
    "DEADLINE_EXCEEDED, DeadlineExceededException",
    "UNAVAILABLE, UnavailableException",
    "INTERNAL, HandsoffException"
  })
  void eachStatusHasItsException(Status.Code code, String type) {
    server.onSolve = call -> call.fail(code.toStatus().withDescription("the reason"));

    var thrown = catchThrowableOfType(HandsoffException.class, () -> client.solve(PROBLEM, STATE));

    assertThat(thrown.getClass().getSimpleName()).isEqualTo(type);
    assertThat(thrown)
        .hasMessageContaining("the reason")
        .hasStackTraceContaining("eachStatusHasItsException");
    assertThat(server.authorizations).hasSize(code == Status.Code.UNAVAILABLE ? 9 : 1);
    assertThatThrownBy(client.solveAsync(PROBLEM, STATE)::get)
        .hasCauseExactlyInstanceOf(thrown.getClass());
  }

  @Test
  void aBadRequestNamesItsField() {
    var violation = BadRequest.FieldViolation.newBuilder().setField("problem.plant.a[1]");
    var status =
        com.google.rpc.Status.newBuilder()
            .setCode(Status.Code.INVALID_ARGUMENT.value())
            .setMessage("too short")
            .addDetails(Any.pack(BadRequest.newBuilder().addFieldViolations(violation).build()));
    server.onSolve =
        call -> call.out().onError(StatusProto.toStatusRuntimeException(status.build()));

    var thrown =
        catchThrowableOfType(InvalidRequestException.class, () -> client.solve(PROBLEM, STATE));

    assertThat(thrown.field()).isEqualTo("problem.plant.a[1]");
    assertThat(thrown).hasMessage("problem.plant.a[1]: too short");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 99})
  void anUnknownOutcomeIsNoAnswer(int outcome) {
    server.onSolve =
        call -> call.complete(SolveResponse.newBuilder().setOutcomeValue(outcome).build());

    assertThatThrownBy(() -> client.solve(PROBLEM, STATE))
        .isExactlyInstanceOf(HandsoffException.class)
        .hasMessageContaining("upgrade");
  }

  @Test
  void aTimeoutEndsTheCall() {
    HandsoffClient hurried = client.withTimeout(Duration.ofMillis(50));

    assertThatThrownBy(() -> hurried.solve(PROBLEM, STATE))
        .isInstanceOf(DeadlineExceededException.class)
        .hasMessage(server.address() + " did not answer within 0.05 s");
    assertThatThrownBy(() -> hurried.analyze(PROBLEM))
        .isInstanceOf(DeadlineExceededException.class)
        .hasMessage(server.address() + " did not answer within 0.05 s");
    assertThatThrownBy(() -> hurried.openSession(PROBLEM, LoopSettings.DEFAULT))
        .isInstanceOf(DeadlineExceededException.class)
        .hasMessage(server.address() + " did not answer within 0.05 s");
  }

  @Test
  void theDeadlineOfTheCallThatIsBeingServedEndsTheCallAsPlainly() {
    var timer = Executors.newSingleThreadScheduledExecutor();
    try (var serving = Context.current().withDeadlineAfter(50, TimeUnit.MILLISECONDS, timer)) {
      assertThatThrownBy(() -> serving.run(() -> client.solve(PROBLEM, STATE)))
          .isInstanceOf(DeadlineExceededException.class)
          .hasMessageMatching("\\S+ did not answer within [\\d.]+ s");
    } finally {
      timer.shutdownNow();
    }
  }

  @Test
  void cancellingAFutureReachesTheServer() {
    var solution = client.solveAsync(PROBLEM, STATE);
    var call = next(server.solves);

    solution.cancel(false);

    assertThat(call.cancelled()).succeedsWithin(ScriptedServer.FOREVER);
  }

  @Test
  void anInterruptReachesTheServerAndStaysSet() {
    Thread caller = Thread.currentThread();
    server.onSolve =
        call -> {
          server.solves.add(call);
          caller.interrupt();
        };

    assertThatThrownBy(() -> client.solve(PROBLEM, STATE))
        .isInstanceOf(CancellationException.class);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(next(server.solves).cancelled()).succeedsWithin(ScriptedServer.FOREVER);
  }

  @Test
  void closingCancelsCallsAndRefusesNewOnes() {
    var solution = client.solveAsync(PROBLEM, STATE);
    next(server.solves);

    client.close();

    assertThatThrownBy(solution::join).isInstanceOf(CancellationException.class);
    assertThatThrownBy(() -> client.solve(PROBLEM, STATE))
        .isInstanceOf(IllegalStateException.class)
        .hasMessage("the client is closed");
  }

  @Test
  void aContinuationMayBlockOnAnotherCall() {
    var second = client.solveAsync(PROBLEM, STATE).thenApply(first -> client.solve(PROBLEM, STATE));

    next(server.solves).complete(SOLVED);
    next(server.solves).complete(SOLVED);

    assertThat(second.join().outcome()).isEqualTo(Outcome.OPTIMAL);
  }

  @Test
  void futuresCompleteOnTheChosenExecutor() {
    BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
    try (var own = HandsoffClient.builder(server.address()).callbackExecutor(tasks::add).build()) {
      var solution = own.solveAsync(PROBLEM, STATE);
      next(server.solves).complete(SOLVED);

      Runnable completion = next(tasks);
      assertThat(solution).isNotDone();
      completion.run();
      assertThat(solution).isCompleted();
    }
  }

  @Test
  void repliesMayTakeSixteenMebibytes() {
    String almost = "x".repeat((16 << 20) - 100);
    server.onSolve = call -> call.complete(SOLVED.toBuilder().setDetail(almost).build());
    assertThat(client.solve(PROBLEM, STATE).detail().length()).isEqualTo(almost.length());

    server.onSolve =
        call -> call.complete(SOLVED.toBuilder().setDetail(almost + "x".repeat(100)).build());
    assertThatThrownBy(() -> client.solve(PROBLEM, STATE))
        .isInstanceOf(ResourceExhaustedException.class);
  }

  @Test
  void callsGoToEveryReplicaAndSurviveTheLossOfOne() {
    try (var other = new ScriptedServer();
        var both = HandsoffClient.connect(server.address() + ", " + other.address())) {
      server.onSolve = call -> call.complete(SOLVED.toBuilder().setDetail("first").build());
      other.onSolve = call -> call.complete(SOLVED.toBuilder().setDetail("second").build());
      eventually(() -> both.solve(PROBLEM, STATE).detail().equals("first"));
      eventually(() -> both.solve(PROBLEM, STATE).detail().equals("second"));

      server.onSolve = server.solves::add;
      var solutions = List.of(both.solveAsync(PROBLEM, STATE), both.solveAsync(PROBLEM, STATE));
      var doomed = next(server.solves);
      server.onSolve = call -> call.fail(Status.UNAVAILABLE);
      doomed.fail(Status.UNAVAILABLE);

      assertThat(solutions).allMatch(solution -> solution.join().detail().equals("second"));
    }
  }

  @Test
  void aServerThatIsDownIsNamedAndUsedAgainOnceItIsBack() {
    server.close();
    assertThatThrownBy(() -> client.solve(PROBLEM, STATE))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining(server.address() + " is unavailable");

    try (var restarted = new ScriptedServer(server.port(), InsecureServerCredentials.create())) {
      restarted.onSolve = call -> call.complete(SOLVED);
      eventually(() -> client.solveAsync(PROBLEM, STATE).handle((solution, e) -> e == null).join());
    }
  }

  @Test
  void aNameIsResolved() {
    server.onSolve = call -> call.complete(SOLVED);
    try (var named = HandsoffClient.connect("localhost:" + server.port())) {
      assertThat(named.solve(PROBLEM, STATE).outcome()).isEqualTo(Outcome.OPTIMAL);
    }
  }

  @Test
  void aTokenIsSentAndCanBeRotated() {
    server.onSolve = call -> call.complete(SOLVED);
    server.onControl = Script::countSteps;
    AtomicReference<String> token = new AtomicReference<>("first");
    try (var fixed = HandsoffClient.builder(server.address()).token("secret\n").build();
        var rotating = HandsoffClient.builder(server.address()).token(token::get).build()) {
      fixed.solve(PROBLEM, STATE);
      rotating.solve(PROBLEM, STATE);
      token.set("second");
      rotating.openSession(PROBLEM, Script.PATIENT).close();
      assertThat(server.authorizations)
          .containsExactly("Bearer secret", "Bearer first", "Bearer second");

      token.set("two words");
      assertThatThrownBy(() -> rotating.solve(PROBLEM, STATE))
          .isInstanceOf(AuthenticationException.class)
          .hasMessageNotContaining("words");
    }
  }
}
