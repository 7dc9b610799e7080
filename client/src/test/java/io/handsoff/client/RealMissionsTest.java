package io.handsoff.client;

import static io.handsoff.client.Constraint.FREE;
import static io.handsoff.client.Script.PATIENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.server.HandsoffServer;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The client and the real server read phases, orbits, norms and windows alike. */
@Timeout(300)
class RealMissionsTest {
  private static final double[][] ONE = {{1}};
  private static final double[][] AXES = {{1, 0}, {0, 1}};

  /** Each input moves one coordinate by its own size, so that least fuel is a distance. */
  private static final Problem PLANE =
      Problem.builder(Plant.discrete(AXES, AXES)).inputMax(9).build();

  /** A tank that loses 1 in every step, and must not run dry. */
  private static final Problem TANK =
      Problem.builder(Plant.discrete(ONE, ONE).withForcing(-1))
          .inputMax(4)
          .constraints(Constraint.onState(1).withMin(0).withMax(10))
          .target(Target.ofWindow(20))
          .build();

  @AutoClose private static final HandsoffServer SERVER = HandsoffServer.embedded();
  @AutoClose private final HandsoffClient client = HandsoffClient.connect(address(SERVER));

  @ParameterizedTest
  @EnumSource
  void aWaypointIsMetAtTheCheapestStepOfThePeriodThatIsLeft(Engine engine) {
    Problem problem =
        PLANE.toBuilder()
            .period(4)
            .phases(Phase.during(Steps.at(1).repeating()).withInputWeights(0.5))
            .addConstraints(Constraint.waypoint(8, 3, FREE))
            .target(Target.anywhereAt(10))
            .build();

    Solution plan =
        client.solve(
            problem, Start.of(0, 7).atStep(3), Options.DEFAULT.withEngine(engine), Extras.NONE);

    assertCosts(plan, 1.5);
    assertThat(plan.input(5 - 3)).containsExactly(new double[] {3, 0}, within(1e-6));
    if (engine == Engine.INTERIOR_POINT) {
      assertThat(plan.stats().engine()).contains(engine);
      assertThat(plan.stats().methods()).contains("interior-point");
    }
  }

  @Test
  void aGroupPaysTheStraightDistanceToABallOrACone() {
    Problem.Builder pointed = PLANE.toBuilder().groups(Group.of(0, 1)).target(Target.anywhereAt(3));
    Constraint ball = Constraint.ball(new double[] {3, 4}, 1);
    Constraint cone = Constraint.cone(new double[] {-1, 2}, new double[] {1, 0}, Math.PI / 4);

    assertCosts(
        client.solve(pointed.constraints(ball.during(Steps.at(2))).build(), new double[2]), 4);
    assertCosts(client.solve(pointed.constraints(cone).build(), new double[2]), Math.sqrt(0.5));
  }

  @Test
  void aWindowBuysWhatItLacksAndACoastMore() {
    Constraint safe = Constraint.onState(1).withMin(0).withCoastSteps(3);

    assertCosts(client.solve(TANK, new double[] {5}), 15);
    assertCosts(client.solve(TANK.toBuilder().constraints(safe).build(), new double[] {5}), 18);
  }

  @Test
  void anImpulseOutOfThePlaneOfACircleSwingsAsASine() {
    Orbit circle = Orbit.of(7e6, 0);
    Problem problem =
        Problem.builder(Plant.onOrbit(circle).withImpulsive(true)).period(4).inputMax(1).build();

    List<Plant> steps = client.analyze(problem, Query.of().atStep(7).withPlantSteps(2)).plants();

    assertThat(steps).hasSize(2);
    assertThat(steps.get(1).b()[2][2])
        .isCloseTo(circle.periodSeconds() / (2 * Math.PI), within(1e-6));
    assertThat(steps.get(1).samplePeriod()).isCloseTo(problem.samplePeriod(), within(1e-9));
  }

  @Test
  void aSessionResumesOnAnotherServerWithItsRevisedProblemAndItsClock() throws IOException {
    // The leak doubles, and the pump is off from step 110 to 113.
    Problem worse =
        TANK.toBuilder()
            .plant(TANK.plant().withForcing(-2))
            .phases(Phase.during(Steps.between(110, 113)).withInputMax(0))
            .build();
    HandsoffServer[] servers = {HandsoffServer.embedded(), HandsoffServer.embedded()};
    try (HandsoffClient both = HandsoffClient.connect(address(servers[0]), address(servers[1]))) {
      // Sessions go to the replicas in turn, so some of these lose theirs.
      List<ControlSession> sessions =
          Stream.generate(() -> both.openSession(TANK, PATIENT.withFirstStep(100)))
              .limit(6)
              .toList();
      assertThat(sessions).allMatch(session -> session.revise(worse));
      servers[0].close();

      for (ControlSession session : sessions) {
        double level = 1;
        for (int k = 100; k < 140; k++) {
          double pumped = session.step(new double[] {level}).input()[0];
          level += pumped - 2;
          assertThat(pumped).isLessThanOrEqualTo(worse.at(k).inputMax()[0]);
          assertThat(level).as("after step %s", k).isBetween(-1e-6, 10 + 1e-6);
        }
      }
    } finally {
      Arrays.stream(servers).forEach(HandsoffServer::close);
    }
  }

  @Test
  void aSessionGoesFromATargetToAWindowAndBackOnAnyServer() throws IOException {
    HandsoffServer[] servers = {HandsoffServer.embedded(), HandsoffServer.embedded()};
    Problem held = TANK.toBuilder().target(Target.of(5)).build();
    try (HandsoffClient both = HandsoffClient.connect(address(servers[0]), address(servers[1]))) {
      List<ControlSession> sessions =
          Stream.generate(() -> both.openSession(held, PATIENT)).limit(6).toList();
      assertThat(sessions).allMatch(session -> session.retarget(Target.ofWindow(4)));
      servers[0].close();

      for (ControlSession session : sessions) {
        assertThat(session.step(new double[] {5}).input()).containsExactly(0);
        assertThat(session.retarget(Target.of(4))).isTrue();
        assertThat(session.step(new double[] {4}).input()).containsExactly(1);
      }
    } finally {
      Arrays.stream(servers).forEach(HandsoffServer::close);
    }
  }

  @Test
  void aRevisionOfAnotherShapeIsRefusedByItsField() {
    try (ControlSession session = client.openSession(TANK, PATIENT)) {
      assertThat(catchThrowableOfType(InvalidRequestException.class, () -> session.revise(PLANE)))
          .hasMessageStartingWith("revise.plant");
      assertThat(session.step(new double[] {0}).input()[0]).isGreaterThanOrEqualTo(1 - 1e-6);
    }
  }

  private static void assertCosts(Solution plan, double cost) {
    assertThat(plan.outcome()).as("%s", plan).isEqualTo(Outcome.OPTIMAL);
    assertThat(plan.objective().orElseThrow()).isCloseTo(cost, within(1e-6));
    assertThat(plan.lowerBound().orElseThrow()).isBetween(cost - 1e-5, cost + 1e-9);
  }

  private static String address(HandsoffServer server) {
    return "127.0.0.1:" + server.port();
  }
}
