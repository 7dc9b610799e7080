package io.handsoff.client;

import static io.handsoff.client.Front.Manner.FORWARD;
import static io.handsoff.client.Front.Manner.HANG_UP;
import static io.handsoff.client.Front.Manner.STAY_SILENT;
import static io.handsoff.client.Script.PATIENT;
import static io.handsoff.client.Script.PROBLEM;
import static io.handsoff.client.Script.STATE;
import static io.handsoff.client.ScriptedServer.eventually;
import static io.handsoff.client.ScriptedServer.next;
import static io.handsoff.client.Step.Source.SERVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.grpc.Status;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Peers that take a connection or a call, and do not serve it. */
@Timeout(120)
class DiallingTest {
  @AutoClose private final ScriptedServer server = new ScriptedServer();

  @BeforeEach
  void serve() {
    serve(server);
  }

  @Test
  void callsWithoutATimeoutGetPastASilentConnectionOrFailAndAnsweredConnectionsStay()
      throws IOException {
    try (Front healthy = new Front(server.port(), FORWARD);
        Front once = new Front(server.port(), STAY_SILENT);
        Front always = new Front(server.port(), STAY_SILENT);
        HandsoffClient settled = HandsoffClient.connect(healthy.address());
        HandsoffClient lucky = HandsoffClient.connect(once.address());
        HandsoffClient plain = HandsoffClient.connect(always.address());
        HandsoffClient secure = HandsoffClient.builder(always.address()).tls().build()) {
      next(once.accepted);
      once.manner = FORWARD;
      var solved = lucky.solveAsync(PROBLEM, STATE);
      var opened = CompletableFuture.supplyAsync(() -> lucky.openSession(PROBLEM, PATIENT));
      var overTls = secure.solveAsync(PROBLEM, STATE);

      assertThatThrownBy(() -> plain.solve(PROBLEM, STATE))
          .isInstanceOf(UnavailableException.class)
          .hasMessageContaining("no answer within 5 s");
      assertThatThrownBy(overTls::join).hasCauseInstanceOf(UnavailableException.class);
      assertThat(solved.join().outcome()).isEqualTo(Outcome.OPTIMAL);
      assertThat(opened.join().step(STATE).source()).isEqualTo(SERVER);
      assertThat(settled.solve(PROBLEM, STATE).outcome()).isEqualTo(Outcome.OPTIMAL);
      assertThat(healthy.accepted).hasSize(1);
    }
  }

  /** gRPC holds calls back for a first new connection, but fails them once one has failed. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLoopGivesUpASilentConnectionWithoutWaitingForItsEnd(boolean afterAFailedOne)
      throws IOException {
    try (Front front = new Front(server.port(), FORWARD);
        HandsoffClient client = HandsoffClient.connect(front.address())) {
      ControlSession session =
          client.openSession(PROBLEM, PATIENT.withStepBudget(Duration.ofMillis(50)));
      front.manner = afterAFailedOne ? HANG_UP : STAY_SILENT;
      front.dropAll();
      eventually(() -> front.accepted.contains(front.manner));
      front.manner = STAY_SILENT;
      eventually(() -> front.accepted.contains(STAY_SILENT));
      front.manner = FORWARD;

      eventually(
          () -> {
            Step step = session.step(STATE);
            assertThat(step.failure().toString()).doesNotContain("no answer within 5 s");
            return step.source() == SERVER;
          });
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"HANG_UP", "GREET_AND_HANG_UP"})
  void aPeerThatHangsUpIsDialledAtGrowingPausesHoweverManyCallsFail(Front.Manner manner)
      throws IOException {
    long start = System.nanoTime();
    try (Front full = new Front(server.port(), manner);
        HandsoffClient client = HandsoffClient.connect(full.address())) {
      HandsoffClient hasty = client.withTimeout(Duration.ofMillis(20));
      while (full.accepted.size() < 14) {
        assertThatThrownBy(() -> hasty.solve(PROBLEM, STATE))
            .isInstanceOfAny(UnavailableException.class, DeadlineExceededException.class);
      }
      // From the eleventh on, each pause is at least 400 ms. A slow machine only adds to them.
      assertThat(Duration.ofNanos(System.nanoTime() - start))
          .isGreaterThan(Duration.ofMillis(3 * 400));

      full.manner = FORWARD;
      eventually(() -> client.solveAsync(PROBLEM, STATE).handle((plan, e) -> e == null).join());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"STAY_SILENT", "HANG_UP", "GREET_AND_HANG_UP"})
  void oneBadAddressOfTwoCostsNoCall(Front.Manner manner) throws IOException {
    try (Front bad = new Front(server.port(), manner);
        HandsoffClient client = HandsoffClient.connect(bad.address(), server.address())) {
      assertAllServed(client);
    }
  }

  @Test
  void aFullReplicaSendsCallsToAnotherAndTwoFullOnesAreEachAskedOnce() {
    try (ScriptedServer other = new ScriptedServer();
        HandsoffClient client = HandsoffClient.connect(server.address(), other.address())) {
      serve(other);
      while (server.peers.isEmpty() || other.peers.isEmpty()) {
        client.solve(PROBLEM, STATE);
      }
      fill(server);
      assertAllServed(client);

      fill(other);
      server.authorizations.clear();
      other.authorizations.clear();
      assertThatThrownBy(() -> client.solve(PROBLEM, STATE))
          .isInstanceOf(ResourceExhaustedException.class);
      assertThatThrownBy(() -> client.openSession(PROBLEM, PATIENT))
          .isInstanceOf(ResourceExhaustedException.class);
      assertThat(server.authorizations).hasSize(2);
      assertThat(other.authorizations).hasSize(2);
    }
  }

  /** Linux connects the wildcard address to loopback, as a cluster may a Service's to a pod's. */
  @Test
  void anAddressThatTheKernelTranslatesKeepsItsConnectionAndIsOneReplica() throws IOException {
    assumeTrue(Epoll.isAvailable());
    String loopback = Socket.isIPv6Preferred() ? "::1" : "127.0.0.1";
    try (Front healthy = new Front(server.port(), FORWARD, loopback);
        HandsoffClient client = HandsoffClient.connect("0.0.0.0:" + healthy.port())) {
      server.onSolve = server.solves::add;
      var slow = client.solveAsync(PROBLEM, STATE);
      var call = next(server.solves);
      // A silent connection that was begun later shows when the time for a greeting is over.
      try (Front silent = new Front(server.port(), STAY_SILENT);
          HandsoffClient clock = HandsoffClient.connect(silent.address())) {
        assertThatThrownBy(() -> clock.solve(PROBLEM, STATE)).hasMessageContaining("within 5 s");
      }
      assertThat(healthy.accepted).hasSize(1);
      call.complete(Script.SOLVED);
      assertThat(slow.join().outcome()).isEqualTo(Outcome.OPTIMAL);

      fill(server);
      server.authorizations.clear();
      assertThatThrownBy(() -> client.solve(PROBLEM, STATE))
          .isInstanceOf(ResourceExhaustedException.class);
      assertThat(server.authorizations).hasSize(1);
    }
  }

  /** As behind a proxy that routes by name. */
  @ParameterizedTest
  @ValueSource(strings = {"localhost", "127.0.0.1"})
  void twoNamesOnOneAddressAreTwoReplicas(String down) {
    server.refusedAuthority = down + ":" + server.port();
    try (HandsoffClient client =
        HandsoffClient.connect("localhost:" + server.port(), server.address())) {
      eventually(
          () ->
              client
                  .solveAsync(PROBLEM, STATE)
                  .handle((plan, e) -> server.peers.size() == 2)
                  .join());

      assertAllServed(client);
    }
  }

  @Test
  void aCallWhoseServerIsStoppedByForceGoesToAnother() {
    try (ScriptedServer other = new ScriptedServer();
        HandsoffClient client = HandsoffClient.connect(server.address(), other.address())) {
      serve(other);
      server.onSolve = server.solves::add;
      CompletableFuture<Solution> held;
      do {
        CompletableFuture<Solution> call = client.solveAsync(PROBLEM, STATE);
        eventually(() -> call.isDone() || !server.solves.isEmpty());
        held = call;
      } while (held.isDone());

      server.close();

      assertThat(held.join().outcome()).isEqualTo(Outcome.OPTIMAL);
    }
  }

  private static void assertAllServed(HandsoffClient client) {
    for (int i = 0; i < 10; i++) {
      assertThat(client.solve(PROBLEM, STATE).outcome()).isEqualTo(Outcome.OPTIMAL);
    }
    for (int i = 0; i < 10; i++) {
      assertThat(client.openSession(PROBLEM, PATIENT).step(STATE).source()).isEqualTo(SERVER);
    }
  }

  private static void serve(ScriptedServer replica) {
    replica.onSolve = call -> call.complete(Script.SOLVED);
    replica.onControl = Script::countSteps;
  }

  private static void fill(ScriptedServer replica) {
    replica.onSolve = call -> call.fail(Status.RESOURCE_EXHAUSTED);
    replica.onControl = call -> call.fail(Status.RESOURCE_EXHAUSTED);
  }
}
