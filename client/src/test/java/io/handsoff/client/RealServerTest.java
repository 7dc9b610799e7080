package io.handsoff.client;

import static io.handsoff.client.Script.PATIENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.server.HandsoffServer;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only the real server can show: that it and the client read the contract alike. */
@Timeout(300)
class RealServerTest {
  /** A mass on a spring: alpha is left to the server, and a set-point needs a trim. */
  private static final Problem PROBLEM =
      Problem.builder(
              Plant.continuous(new double[][] {{0, 1}, {-1, 0}}, new double[][] {{0}, {1}}, 0.1))
          .inputMax(1)
          .build();

  private static final double[] START = {1, 0.5};
  private static final int STEPS = 120;

  private static HandsoffServer first;
  private static HandsoffClient client;
  private static Plant sampled;

  @BeforeAll
  static void start() throws IOException {
    first = HandsoffServer.embedded();
    client = HandsoffClient.connect(address(first));
    sampled = client.analyze(PROBLEM).plant();
  }

  @AfterAll
  static void stop() {
    client.close();
    first.close();
  }

  @Test
  void closingEndsTheNetworkThreadEvenFromThatThread() throws InterruptedException {
    HandsoffClient direct =
        HandsoffClient.builder(address(first)).callbackExecutor(Runnable::run).build();
    Thread caller = Thread.currentThread();
    Thread network = caller;
    // A reply that comes before its continuation is attached leaves that to the caller's thread.
    while (network.equals(caller)) {
      network =
          direct
              .solveAsync(PROBLEM, START)
              .thenApply(
                  solution -> {
                    if (!Thread.currentThread().equals(caller)) {
                      direct.close();
                    }
                    return Thread.currentThread();
                  })
              .join();
    }

    network.join();

    assertThat(network.getName()).startsWith("handsoff-client-network");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3})
  void aLoopWithSkippedStepsFollowsThePlanFromWhereItsFirstInputActs(int delay) {
    double[] coasted = START;
    for (int k = 0; k < delay; k++) {
      coasted = advance(coasted, 0);
    }
    Solution plan = client.solve(PROBLEM, coasted);
    assertThat(plan.idleFrom()).isBetween(10, STEPS);

    try (ControlSession session = client.openSession(PROBLEM, PATIENT.withDelay(delay))) {
      double[] state = START;
      double[] inputs = new double[STEPS + delay];
      for (int k = 0; k < STEPS; k++) {
        Step step = k % 7 < 4 ? session.step(state) : session.skip();
        inputs[(int) step.number()] = step.input()[0];
        assertThat(inputs[k + delay]).as("%s", step).isCloseTo(plan.input(k)[0], within(1e-8));
        state = advance(state, inputs[k]);
      }
    }
  }

  @Test
  void aSessionResumesOnAnotherServerWithItsTarget() throws IOException {
    Target target = Target.of(0.3, 0);
    Solution plan = client.solve(PROBLEM.toBuilder().target(target).build(), START);
    assertThat(plan.idleFrom()).isBetween(10, STEPS);

    HandsoffServer[] servers = {HandsoffServer.embedded(), HandsoffServer.embedded()};
    try (HandsoffClient both = HandsoffClient.connect(address(servers[0]), address(servers[1]))) {
      // Sessions go to the replicas in turn, so some of these lose theirs.
      List<ControlSession> sessions =
          Stream.generate(() -> both.openSession(PROBLEM, PATIENT)).limit(8).toList();
      assertThat(sessions).allMatch(session -> session.retarget(target));
      double[] state = START;
      for (int k = 0; k < STEPS; k++) {
        if (k == 3) {
          servers[0].close();
        }
        for (ControlSession session : sessions) {
          Step step = session.step(state);
          assertThat(step.source()).isEqualTo(Step.Source.SERVER);
          assertThat(step.input()).containsExactly(plan.input(k), within(1e-8));
        }
        state = advance(state, plan.input(k)[0]);
      }
    } finally {
      Arrays.stream(servers).forEach(HandsoffServer::close);
    }
  }

  @Test
  void refusalsNameTheirFieldAndLeaveTheSessionAsItWas() {
    assertThat(fieldOf(() -> client.solve(PROBLEM.toBuilder().alpha(0.5).build(), START)))
        .isEqualTo("problem.alpha");
    assertThat(fieldOf(() -> client.openSession(PROBLEM, PATIENT.withTolerance(1, 2, 3))))
        .contains("tolerance");

    try (ControlSession session = client.openSession(PROBLEM, PATIENT)) {
      assertThat(fieldOf(() -> session.step(new double[] {0, Double.NaN}))).endsWith("state[1]");
      assertThat(fieldOf(() -> session.retarget(Target.of(0, 1)))).contains("state");

      Step step = session.step(START);
      assertThat(step.number()).isZero();
      assertThat(step.input()).containsExactly(client.solve(PROBLEM, START).input(0), within(1e-8));
    }
  }

  private static String fieldOf(Runnable mistake) {
    return catchThrowableOfType(InvalidRequestException.class, mistake::run).field();
  }

  private static String address(HandsoffServer server) {
    return "127.0.0.1:" + server.port();
  }

  private static double[] advance(double[] x, double u) {
    double[][] a = sampled.a();
    return Vectors.array(2, i -> a[i][0] * x[0] + a[i][1] * x[1] + sampled.b()[i][0] * u);
  }
}
