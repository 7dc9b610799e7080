package io.handsoff.client;

import static io.handsoff.client.Constraint.FREE;
import static io.handsoff.client.ScriptedServer.next;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import io.handsoff.v1.AnalyzeResponse;
import io.handsoff.v1.SolveResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Phases, orbits, norms and windows get across, and read back as they were built. */
@Timeout(120)
class MissionValuesTest {
  private static final double[][] ONE = {{1}};
  private static final double[][] ROW = {{1, 2}};

  @AutoClose private final ScriptedServer server = new ScriptedServer();
  @AutoClose private final HandsoffClient client = HandsoffClient.connect(server.address());

  @Test
  void solve() throws IOException {
    Orbit orbit = Orbit.of(4, 0.5).withTrueAnomaly(2).withMu(16);
    Phase phase =
        Phase.during(Steps.between(1, 2).repeating()).withA(ONE).withB(ROW).withForcing(3);
    Term term = Term.on(new double[] {1}, new double[] {2}).withOffset(3);
    Constraint limit =
        Constraint.onNorm(term).withMax(4).during(Steps.from(5)).withMargin(6).withCoastSteps(7);
    Problem problem =
        Problem.builder(Plant.onOrbit(orbit).withImpulsive(true))
            .inputMax(1)
            .period(8)
            .phases(phase.withInputMin(-4).withInputMax(5).withInputWeights(6, 7, 8))
            .groups(Group.of(0, 2))
            .constraints(limit)
            .addConstraints(Constraint.waypoint(9, FREE, 10))
            .target(Target.ofWindow(11))
            .build();

    Start start = Start.of(12).atStep(5000000000L).withPreviousInput(13);
    var pending = client.solveAsync(problem, start, Options.DEFAULT, Extras.NONE);
    var call = next(server.solves);
    assertWire(
        call.request(),
        """
        problem {
          plant {orbit {semi_major_axis: 4 eccentricity: 0.5 true_anomaly: 2 mu: 16} impulsive: true}
          input_max: [1, 1, 1] period: 8 groups {inputs: [0, 2]} target {window: 11}
          phases {
            steps {first: 1 last: 2 repeats: true} a {values: 1} b {values: [1, 2]} forcing: 3
            input_min: [-4, -4, -4] input_max: [5, 5, 5] input_weights: [6, 7, 8]
          }
          constraints {
            norm {state: 1 input: 2 offset: 3} max: 4 steps {first: 5} margin: 6 coast_steps: 7
          }
          constraints {state: [0, 1] min: 10 max: 10 steps {first: 9 last: 9}}
        }
        options {} state: 12 step: 5000000000 previous_input: 13
        """);
    call.complete(
        TextFormat.parse(
            "outcome: OUTCOME_OPTIMAL lower_bound: 14 stats {methods: ['closed-form', 'new']}",
            SolveResponse.class));

    assertThat(pending.join().lowerBound()).hasValue(14);
    assertThat(pending.join().stats().methods()).containsExactly("closed-form", "new");
    assertThat(problem.plant().orbit()).contains(orbit);
    assertThat(problem.plant().stateCount()).isEqualTo(6);
    assertThat(problem.samplePeriod()).isCloseTo(Math.PI / 2, within(1e-15));
    assertThat(problem.groups().get(0).inputs()).containsExactly(0, 2);
    assertThat(problem.target().orElseThrow().window()).hasValue(11);
    assertThat(limit.norm()).containsExactly(term);
    assertThat(limit.steps()).contains(Steps.from(5));
    assertThat(limit.margin()).isEqualTo(6);
    assertThat(limit.coastSteps()).isEqualTo(7);
    assertWire(Target.anywhereAt(3).wire(), "arrival_step: 3");
  }

  @Test
  void analyze() throws IOException {
    var pending = client.analyzeAsync(Script.PROBLEM, Query.of().atStep(3).withPlantSteps(1));
    var call = next(server.analyses);
    assertWire(call.request().toBuilder().clearProblem().build(), "step: 3 plant_steps: 1");
    call.complete(
        TextFormat.parse(
            "plants {a {values: 1} b {values: [1, 2]} time: TIME_DOMAIN_DISCRETE}",
            AnalyzeResponse.class));

    assertThat(pending.join().plants()).containsExactly(Plant.discrete(ONE, ROW));
  }

  @Test
  void theLaterPhaseHoldsAndALowerBoundFollowsTheUpper() {
    Problem problem =
        Problem.builder(Plant.discrete(ONE, ONE))
            .inputMax(1)
            .period(4)
            .phases(
                Phase.during(Steps.at(0)).withInputMax(9).withForcing(7),
                Phase.during(Steps.between(3, 4).repeating()).withInputMax(2),
                Phase.during(Steps.at(5).repeating()).withInputMax(3),
                Phase.during(Steps.from(8)).withInputMax(4),
                Phase.during(Steps.at(9)).withInputMin(0))
            .build();

    assertThat(LongStream.range(0, 10).mapToDouble(k -> problem.at(k).inputMin()[0]).toArray())
        .containsExactly(-2, -3, -1, -2, -2, -3, -1, -2, -4, 0);
    assertThat(problem.at(0).forcing()).containsExactly(7);
    assertThat(problem.at(1).forcing()).containsExactly(0);
    assertThat(problem.at(1).a()).isDeepEqualTo(ONE);
    assertThat(problem.toBuilder().inputMin(-5).build().at(0).inputMin()).containsExactly(-5);
  }

  @Test
  void conesAndBallsMeasureWhatGeometryDoes() {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      double[] apex = random.doubles(4, -5, 5).toArray();
      double[] axis = random.doubles(4, -5, 5).toArray();
      double[] x = random.doubles(4, -5, 5).toArray();
      double[] d = Vectors.array(4, i -> i == 1 ? 0 : x[i] - apex[i]);
      axis[1] = 0;
      double distance = Math.sqrt(dot(d, d));
      double along = dot(d, axis) / Math.sqrt(dot(axis, axis));
      double across = Math.sqrt(distance * distance - along * along);
      axis[1] = FREE;
      apex[1] = FREE;

      assertThat(excess(Constraint.cone(apex, axis, 0.3), x))
          .isCloseTo(across - Math.tan(0.3) * along, within(1e-9));
      assertThat(excess(Constraint.ball(apex, 2), x)).isCloseTo(distance - 2, within(1e-9));
    }
    assertThat(Constraint.cone(new double[] {0, -2, 0}, 0.3).norm())
        .containsExactly(Term.onState(1, 0, 0), Term.onState(0, 0, 1));
  }

  @Test
  void shapesAndStepsThatMeanNothingAreRefusedAtOnce() {
    double[] axis = {1, 0};
    Map<String, Runnable> mistakes =
        Map.of(
            "cone.axis", () -> Constraint.cone(new double[2], 0.1),
            "cone.apex", () -> Constraint.cone(new double[] {0, FREE}, axis, 0.1),
            "cone.half_angle", () -> Constraint.cone(axis, 10),
            "ball.centre", () -> Constraint.ball(new double[] {FREE}, 1),
            "ball.radius", () -> Constraint.ball(axis, -1),
            "waypoint.state", () -> Constraint.waypoint(1, Double.POSITIVE_INFINITY),
            "steps.first", () -> Steps.at(-1),
            "target.window", () -> Target.ofWindow(0));

    mistakes.forEach(
        (field, mistake) ->
            assertThat(catchThrowableOfType(InvalidRequestException.class, mistake::run).field())
                .isEqualTo(field));
  }

  private static double excess(Constraint limit, double[] x) {
    double norm =
        limit.norm().stream()
            .mapToDouble(t -> dot(t.state(), x) + t.offset())
            .reduce(0, Math::hypot);
    return dot(limit.state(), x) + norm - limit.max();
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  private static void assertWire(Message actual, String expected) throws IOException {
    assertThat(actual).isEqualTo(TextFormat.parse(expected, actual.getClass()));
  }
}
