package io.handsoff.cli.failover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.client.ControlSession;
import io.handsoff.client.Estimate;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Problem;
import io.handsoff.client.Sensors;
import io.handsoff.client.Solution;
import io.handsoff.client.Step;
import io.handsoff.client.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Control loops against real server processes that die, freeze and restart. */
@Timeout(600)
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs SIGTERM and SIGSTOP")
class FailoverIT {
  /** No lookahead, so that nothing can cover for a missed step. */
  private static final LoopSettings UNAIDED =
      LoopSettings.DEFAULT.withLookahead(0).withStepBudget(Duration.ofSeconds(30));

  private static final int MID_BURN = 3;
  private static final double NOISE = 0.01;
  private static final int LOOPS = 100;
  private static final long PAUSE_MILLIS = 40;

  @TempDir Path logs;
  private final List<Replica> replicas = new ArrayList<>();
  private HandsoffClient client;
  private Rendezvous rendezvous;

  @AfterEach
  void stop() {
    replicas.forEach(Replica::close);
    if (client != null) {
      client.close();
    }
  }

  @Test
  void aKillInMidBurnCostsNoStepAndNoFuel() throws Exception {
    start(2);
    Rendezvous.Flight flight = rendezvous.new Flight();
    ControlSession session = client.openSession(rendezvous.problem(), UNAIDED);

    for (int k = 0; k < Rendezvous.STEPS; k++) {
      flight.applyFromServer(stepWithAKill(session, k, flight.state()));
    }

    flight.assertSpentThePlannedFuel();
  }

  @Test
  void aKillInMidBurnKeepsTheArrival() throws Exception {
    start(2);
    double[] goal = {0, 10, 0, 0};
    Problem timed =
        rendezvous.problem().toBuilder().target(Target.of(goal).withArrivalStep(35)).build();
    Rendezvous.Flight flight = rendezvous.new Flight();
    ControlSession session = client.openSession(timed, UNAIDED);

    for (int k = 0; k < 35; k++) {
      flight.applyFromServer(stepWithAKill(session, k, flight.state()));
    }

    assertThat(flight.state()).containsExactly(goal, within(1e-6));
    flight.assertSpentTheFuelOf(client.solve(timed, rendezvous.start()));
  }

  @Test
  void aKillInMidBurnKeepsTheChangeLimits() throws Exception {
    start(2);
    // At the kill the inputs are on their way to full thrust, and further than this from the trim.
    double most = 0.2;
    Problem slow = rendezvous.problem().toBuilder().inputChangeMax(most).build();
    Solution plan = client.solve(slow, rendezvous.start());
    Rendezvous.Flight flight = rendezvous.new Flight();
    ControlSession session = client.openSession(slow, UNAIDED);
    double[] before = session.trim();
    for (int k = 0; k < Rendezvous.STEPS; k++) {
      Step step = stepWithAKill(session, k, flight.state());
      assertThat(step.input()).containsExactly(before, within(most + 1e-12));
      before = step.input();
      flight.applyFromServer(step);
    }
    assertThat(plan.input(MID_BURN)[0]).isLessThan(-2 * most);
    flight.assertSpentTheFuelOf(plan);
  }

  @Test
  void aKillInMidBurnLeavesTheEstimateUnbroken() throws Exception {
    start(2);
    Sensors positions =
        Sensors.of(new double[][] {{1, 0, 0, 0}, {0, 1, 0, 0}}, NOISE)
            .withActuatorError(0.02)
            .withLoadDrift(1e-5);
    Estimate guess = Estimate.guess(rendezvous.start(), new double[] {1, 1, 0.1, 0.1}, 1e-3, 1e-3);
    LoopSettings sensing = UNAIDED.withSensors(positions, guess);
    Rendezvous.Flight flight = rendezvous.new Flight();
    Random random = new Random(1);
    List<double[]> measured = new ArrayList<>();
    List<Step> steps = new ArrayList<>();
    ControlSession session = client.openSession(rendezvous.problem(), sensing);

    for (int k = 0; k < Rendezvous.STEPS; k++) {
      measured.add(
          Arrays.stream(flight.state(), 0, 2)
              .map(x -> x + NOISE * random.nextGaussian())
              .toArray());
      steps.add(stepWithAKill(session, k, measured.get(k)));
      flight.applyFromServer(steps.get(k));
    }

    // The same flight, filtered on one server from start to end.
    ControlSession unbroken = client.openSession(rendezvous.problem(), sensing);
    for (int k = 0; k < Rendezvous.STEPS; k++) {
      Estimate expected = estimate(unbroken.step(measured.get(k)));
      unbroken.applied(k, steps.get(k).input());
      Estimate actual = estimate(steps.get(k));
      assertThat(actual.state()).containsExactly(expected.state(), within(1e-9));
      assertThat(actual.load()).containsExactly(expected.load(), within(1e-12));
      assertThat(actual.spread()).containsExactly(expected.spread(), within(1e-12));
    }
    assertThat(flight.state()).containsExactly(new double[4], within(1.0));
  }

  private static Estimate estimate(Step step) {
    return step.command().orElseThrow().estimate().orElseThrow();
  }

  /** At {@link #MID_BURN}, the server dies with the measurement unanswered. */
  private Step stepWithAKill(ControlSession session, int k, double[] measured) throws Exception {
    Step step;
    if (k == MID_BURN) {
      Replica holder = holder();
      holder.freeze();
      CompletableFuture<Step> pending = session.stepAsync(measured);
      holder.kill();
      step = pending.join();
      assertThat(step.input()).as("in mid-burn").isNotEqualTo(session.trim());
    } else {
      step = session.step(measured);
    }
    assertThat(step.number()).isEqualTo(k);
    return step;
  }

  @Test
  void aFrozenServerIsBridgedByTheLookaheadAndLeft() throws Exception {
    start(2);
    Rendezvous.Flight flight = rendezvous.new Flight();
    ControlSession session =
        client.openSession(
            rendezvous.problem(),
            LoopSettings.DEFAULT.withLookahead(1000).withStepBudget(Duration.ofMillis(300)));
    Step step;
    do {
      step = session.step(flight.state());
    } while (step.source() != Step.Source.SERVER
        || !step.command().orElseThrow().outcome().hasPlan());
    flight.apply(step.input());
    holder().freeze();

    Set<Step.Source> sources = new HashSet<>();
    for (int k = 1; k < Rendezvous.STEPS || step.source() != Step.Source.SERVER; k++) {
      step = session.step(flight.state());
      sources.add(step.source());
      flight.apply(step.input());
    }

    assertThat(sources).containsExactlyInAnyOrder(Step.Source.LOOKAHEAD, Step.Source.SERVER);
    flight.assertSpentThePlannedFuel();
  }

  @Test
  void aRollingRestartUnderAHundredLoopsCostsNoStep() throws Exception {
    start(3);
    awaitConnections();
    ExecutorService threads = Executors.newFixedThreadPool(LOOPS);
    try {
      List<Station> stations = Stream.generate(() -> new Station(threads)).limit(LOOPS).toList();
      for (Replica replica : replicas) {
        awaitProgress(stations);
        assertThat(replica.openStreams()).isPositive();
        assertThat(replica.terminate()).isZero();
        // Every loop goes on while the replica is away, rather than waiting for its return.
        awaitProgress(stations);
        replica.start();
        replica.awaitServing();
      }
      stations.forEach(station -> station.running = false);
      stations.forEach(station -> station.done.join());
    } finally {
      threads.shutdownNow();
    }
  }

  /** Flies the approach again and again on one session. */
  private final class Station {
    private final ControlSession session = client.openSession(rendezvous.problem(), UNAIDED);
    private final AtomicLong steps = new AtomicLong();
    private final CompletableFuture<Void> done;
    private volatile boolean running = true;

    Station(Executor threads) {
      done = CompletableFuture.runAsync(this::fly, threads);
    }

    private void fly() {
      while (running) {
        Rendezvous.Flight flight = rendezvous.new Flight();
        for (int k = 0; k < Rendezvous.STEPS; k++) {
          Step step = session.step(flight.state());
          assertThat(step.number()).isEqualTo(steps.getAndIncrement());
          flight.applyFromServer(step);
          pause();
        }
        flight.assertSpentThePlannedFuel();
      }
    }
  }

  private static void awaitProgress(List<Station> stations) {
    long[] before = stations.stream().mapToLong(station -> station.steps.get()).toArray();
    for (int i = 0; i < before.length; i++) {
      Station station = stations.get(i);
      while (station.steps.get() < before[i] + 3) {
        station.done.getNow(null); // Throws what ended the loop.
        pause();
      }
    }
  }

  private static void pause() {
    try {
      Thread.sleep(PAUSE_MILLIS);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private void start(int count) throws Exception {
    for (int i = 0; i < count; i++) {
      replicas.add(new Replica(logs.resolve(i + ".log")));
    }
    for (Replica replica : replicas) {
      replica.awaitServing();
    }
    client = HandsoffClient.connect(replicas.stream().map(Replica::address).toArray(String[]::new));
    rendezvous = Rendezvous.solvedBy(client);
  }

  /** Waits until the client spreads its sessions over all replicas. */
  private void awaitConnections() throws IOException {
    List<ControlSession> probes = new ArrayList<>();
    for (Replica replica : replicas) {
      while (replica.openStreams() == 0) {
        probes.add(client.openSession(rendezvous.problem(), UNAIDED));
        pause();
      }
    }
    probes.forEach(ControlSession::close);
  }

  /** The replica that has the only session. */
  private Replica holder() throws IOException {
    while (true) {
      int first = replicas.get(0).openStreams();
      if (first + replicas.get(1).openStreams() == 1) {
        return replicas.get(first == 1 ? 0 : 1);
      }
      pause();
    }
  }
}
