package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.assertRefused;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.mass;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Estimate;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Sensors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;

/** The estimate of a stream with sensors, against the textbook filter. */
class KalmanFilterTest {
  private static final int[] ALL = {};
  private static final Sensors POSITION =
      new Sensors(rows(of(1, 0)), of(0.1), of(0.01), NONE, NONE, NONE);
  private static final Estimate GUESS = guess(of(0, 0), Matrices.identity(2));

  /** The contract's equations over the state and the load, in covariance form. */
  private static final class PlainFilter {
    private final Plant plant;
    private final Sensors sensors;
    private final RealMatrix a;
    private final RealMatrix b;
    private RealVector mean;
    private RealMatrix covariance;

    PlainFilter(Plant plant, Sensors sensors, Estimate first) {
      this.plant = plant;
      this.sensors = sensors;
      int size = first.covariance().length;
      a = MatrixUtils.createRealIdentityMatrix(size);
      b = MatrixUtils.createRealMatrix(size, plant.b()[0].length);
      a.setSubMatrix(plant.a(), 0, 0);
      b.setSubMatrix(plant.b(), 0, 0);
      if (size > plant.a().length) {
        a.setSubMatrix(plant.b(), 0, plant.a().length);
      }
      mean = padded(Vectors.joined(first.state(), first.load()));
      covariance = MatrixUtils.createRealMatrix(first.covariance());
    }

    private RealVector padded(double[] values) {
      return MatrixUtils.createRealVector(Arrays.copyOf(values, a.getRowDimension()));
    }

    private static RealMatrix variances(double[] spreads) {
      return MatrixUtils.createRealDiagonalMatrix(Arrays.stream(spreads).map(s -> s * s).toArray());
    }

    void predict(double[] input) {
      double[] errors = new double[input.length];
      Arrays.setAll(
          errors, i -> Math.hypot(sensors.inputNoise()[i], sensors.actuatorError()[i] * input[i]));
      mean = a.operate(mean).add(padded(b.operate(input))).add(padded(plant.forcing()));
      covariance =
          a.multiply(covariance)
              .multiply(a.transpose())
              .add(b.multiply(variances(errors)).multiply(b.transpose()))
              .add(variances(Vectors.joined(sensors.stateNoise(), sensors.loadDrift())));
    }

    /** Returns the squared surprise per output. */
    double update(double[] outputs, int[] present) {
      RealMatrix c =
          MatrixUtils.createRealMatrix(
              Matrices.mapRows(present.length, r -> padded(sensors.c()[present[r]]).toArray()));
      RealMatrix noise =
          variances(Arrays.stream(present).mapToDouble(r -> sensors.noise()[r]).toArray());
      RealMatrix weight =
          MatrixUtils.inverse(c.multiply(covariance).multiply(c.transpose()).add(noise));
      RealMatrix gain = covariance.multiply(c.transpose()).multiply(weight);
      RealVector surprise =
          MatrixUtils.createRealVector(
                  Arrays.stream(present).mapToDouble(r -> outputs[r]).toArray())
              .subtract(c.operate(mean));
      mean = mean.add(gain.operate(surprise));
      covariance = covariance.subtract(gain.multiply(c).multiply(covariance));
      covariance = covariance.add(covariance.transpose()).scalarMultiply(0.5);
      return surprise.dotProduct(weight.operate(surprise)) / present.length;
    }
  }

  static Estimate guess(double[] state, double[][] covariance) {
    return new Estimate(OptionalLong.empty(), state, NONE, covariance);
  }

  private static Controller open(Problem problem, Sensors sensors, Estimate first) {
    return prepare(problem)
        .open(
            Options.of(EngineKind.DUAL_SIMPLEX),
            new LoopSettings(NONE, 6, sensors, first, false, NONE),
            FREE);
  }

  private static Measurement reading(long step, double... outputs) {
    return new Measurement(step, NONE, NO_ROWS, NO_ROWS, outputs, ALL);
  }

  @Test
  void agreesWithThePlainFilterThroughGapsOverridesDelayAndMissingOutputs() {
    Trials.forSeeds(Trials.seeds(40), KalmanFilterTest::compare);
  }

  private static void compare(long seed) {
    Random random = new Random(seed);
    Scenario scenario = Scenario.hold(seed);
    int n = scenario.state().length;
    int m = scenario.trim().length;
    Problem problem =
        scenario
            .draft()
            .constraints(List.of())
            .change()
            .bounds(Vectors.filled(m, -9), Vectors.filled(m, 9))
            .problem();
    int loads = m == 1 && seed % 2 == 0 ? 1 : 0;
    int p = n + 1;
    Sensors sensors =
        new Sensors(
            Matrices.mapRows(p, r -> random.doubles(n, -1, 1).toArray()),
            random.doubles(p, 0.01, 0.1).toArray(),
            random.doubles(m, 0, 0.02).toArray(),
            random.doubles(m, 0, 0.1).toArray(),
            random.doubles(n, 0, 0.01).toArray(),
            random.doubles(loads, 0, 0.003).toArray());
    double[][] root = Matrices.mapRows(n + loads, r -> random.doubles(n + loads, -1, 1).toArray());
    Estimate first =
        new Estimate(
            OptionalLong.empty(),
            scenario.state(),
            Vectors.filled(loads, 0.1),
            Matrices.product(FREE, root, Matrices.transpose(root)));
    Controller controller = open(problem, sensors, first);
    PlainFilter plain = new PlainFilter(problem.plant(), sensors, first);
    Map<Long, double[]> inputs = new HashMap<>();
    for (long step = 100, last = 100;
        step < 140;
        last = step, step += 1 + random.nextInt(3) / 2 * random.nextInt(4)) {
      double[][] applied =
          Matrices.mapRows(random.nextInt(3), k -> random.doubles(m, -0.3, 0.3).toArray());
      double[][] committed =
          Matrices.mapRows((int) seed % 3, k -> random.doubles(m, -0.3, 0.3).toArray());
      for (int k = 0; k < applied.length; k++) {
        inputs.put(step - applied.length + k, applied[k]);
      }
      LongStream.range(last, step).mapToObj(inputs::get).forEach(plain::predict);
      double[] outputs = Matrices.times(sensors.c(), Arrays.copyOf(plain.mean.toArray(), n));
      int[] missing = IntStream.range(0, p).filter(r -> random.nextInt(3) == 0).toArray();
      Arrays.setAll(
          outputs,
          r ->
              Arrays.binarySearch(missing, r) >= 0
                  ? Double.NaN
                  : outputs[r] + 0.05 * random.nextGaussian());

      Command command =
          controller.step(new Measurement(step, NONE, committed, applied, outputs, missing), FREE);
      assertThat(command.innovation().isPresent()).isEqualTo(missing.length < p);
      if (missing.length < p) {
        double surprise =
            plain.update(
                outputs, IntStream.range(0, p).filter(r -> !Double.isNaN(outputs[r])).toArray());
        assertThat(command.innovation().orElseThrow()).isCloseTo(surprise, withinPercentage(1e-5));
      }
      Estimate estimate = command.estimate();
      assertThat(estimate.step()).hasValue(step);
      assertThat(Vectors.joined(estimate.state(), estimate.load()))
          .containsExactly(plain.mean.toArray(), within(1e-8));
      assertThat(
              Matrices.frobenius(
                  Matrices.plus(estimate.covariance(), -1, plain.covariance.getData())))
          .isLessThan(1e-8 * plain.covariance.getFrobeniusNorm());
      double[][] planned =
          command.outcome().hasPlan()
              ? command.lookahead()
              : Matrices.mapRows(6, k -> scenario.trim());
      double[][] ahead =
          Matrices.stacked(committed, Matrices.stacked(rows(command.input()), planned));
      for (int k = 0; k < ahead.length; k++) {
        inputs.put(step + k, ahead[k]);
      }
    }
  }

  @Test
  void staysSymmetricAndPositiveOverAMillionStepsInMixedUnits() {
    // Micrometres beside kilometres per second, from a first guess that knows almost nothing.
    Problem mixed = problem(discrete(rows(of(1, 1e9), of(0, 1)), rows(of(0.5e6), of(1e-3))), 1.05);
    Controller controller =
        open(
            mixed,
            new Sensors(rows(of(1, 0)), of(1), of(1e-9), NONE, NONE, NONE),
            guess(of(0, 0), rows(of(1e18, 0), of(0, 1))));
    Controller metric =
        open(
            mass(1.05),
            new Sensors(rows(of(1, 0)), of(1e-6), of(1e-9), NONE, NONE, NONE),
            guess(of(0, 0), rows(of(1e6, 0), of(0, 1e6))));
    double[][] settled = NO_ROWS;
    for (int k = 0; k < 2000; k++) {
      settled = metric.step(reading(k, 0), FREE).estimate().covariance();
    }
    for (int k = 0; k < 1_000_000; k++) {
      double[][] p = controller.step(reading(k, 0), FREE).estimate().covariance();
      if (!(p[0][1] == p[1][0] && p[0][0] > 0 && p[0][0] * p[1][1] > p[0][1] * p[0][1])) {
        throw new AssertionError("at step " + k + ": " + Arrays.deepToString(p));
      }
    }
    double[][] p = controller.step(reading(1_000_000, 0), FREE).estimate().covariance();
    assertThat(
            of(
                p[0][0] / 1e12 / settled[0][0],
                p[0][1] / 1e3 / settled[0][1],
                p[1][1] * 1e6 / settled[1][1]))
        .containsExactly(of(1, 1, 1), within(1e-9));
  }

  @Test
  void theLastEstimateResumesALoopOnAnotherStream() {
    Controller first = open(mass(1.1), POSITION, GUESS);
    first.step(reading(7, 3), FREE);
    Command last = first.step(reading(8, 2.5), FREE);
    Measurement next =
        new Measurement(10, NONE, NO_ROWS, rows(last.input(), last.lookahead()[0]), of(1.1), ALL);
    Estimate resumed = open(mass(1.1), POSITION, last.estimate()).step(next, FREE).estimate();
    Estimate unbroken = first.step(reading(10, 1.1), FREE).estimate();
    assertThat(resumed.state()).containsExactly(unbroken.state(), within(1e-12));
    assertThat(resumed.covariance()[1]).containsExactly(unbroken.covariance()[1], within(1e-12));
  }

  @Test
  void aMeasurementThatIsSentAgainAfterAFailoverCountsOnce() {
    Command command = open(mass(1.1), POSITION, GUESS).step(reading(7, 3), FREE);
    Controller second = open(mass(1.1), POSITION, command.estimate());
    assertRefused(() -> second.step(reading(6, 3), FREE), "step");
    assertThat(second.step(reading(7, 3), FREE).estimate().covariance()[0])
        .containsExactly(command.estimate().covariance()[0], within(1e-15));
  }

  @Test
  void aRejectedMeasurementChangesNothing() {
    Controller calm = open(mass(1.1), POSITION, GUESS);
    Controller troubled = open(mass(1.1), POSITION, GUESS);
    for (int k = 0; k < 4; k++) {
      Map<Measurement, String> bad =
          Map.of(
              reading(k),
              "outputs",
              reading(k, Double.NaN),
              "outputs[0]",
              reading(k, Double.MAX_VALUE),
              "outputs",
              new Measurement(k, of(1, 0), NO_ROWS),
              "state",
              new Measurement(k, NONE, NO_ROWS, NO_ROWS, of(1), new int[] {-1}),
              "missing_outputs",
              new Measurement(k, NONE, NO_ROWS, rows(of(INF)), of(1), ALL),
              "applied_inputs[0][0]",
              new Measurement(k, NONE, rows(of(1, 1)), rows(of(1)), of(1), ALL),
              "committed_inputs[0]");
      bad.forEach(
          (measurement, field) -> assertRefused(() -> troubled.step(measurement, FREE), field));
      assertThat(troubled.step(reading(k, 3 - k), FREE))
          .usingRecursiveComparison()
          .isEqualTo(calm.step(reading(k, 3 - k), FREE));
    }
    assertRefused(() -> troubled.step(reading(1_000_000, 1), FREE), "step");
  }

  @Test
  void sensorsThatMissAModeAreRefusedUnlessItDecays() {
    Sensors speed = new Sensors(rows(of(0, 1)), of(0.1), NONE, NONE, NONE, NONE);
    assertRefused(() -> open(mass(1.1), speed, GUESS), "sensors.c", "state[0]");
    Problem leaking = problem(discrete(rows(of(0.9, 1), of(0, 1)), rows(of(0), of(1))), 1.05);
    assertThat(open(leaking, speed, GUESS).step(reading(0, 1), FREE).outcome())
        .isEqualTo(Outcome.OPTIMAL);

    Problem twinThrusters = problem(discrete(rows(of(1)), rows(of(1, 1))), 1.1);
    Sensors level = new Sensors(rows(of(1)), of(0.1), NONE, NONE, NONE, of(0.1, 0.1));
    assertRefused(
        () -> open(twinThrusters, level, guess(of(0), Matrices.identity(3))), "sensors.c", "load");
  }

  @Test
  void badSensorsAndEstimatesAreRefusedByTheirField() {
    double[][] c = POSITION.c();
    Map.of(
            new Sensors(NO_ROWS, NONE, NONE, NONE, NONE, NONE), "sensors.c",
            new Sensors(rows(of(1)), of(1), NONE, NONE, NONE, NONE), "sensors.c[0]",
            new Sensors(c, NONE, NONE, NONE, NONE, NONE), "sensors.noise",
            new Sensors(c, of(0), NONE, NONE, NONE, NONE), "sensors.noise[0]",
            new Sensors(c, of(1), of(-1), NONE, NONE, NONE), "sensors.input_noise[0]",
            new Sensors(c, of(1), NONE, of(1, 1), NONE, NONE), "sensors.actuator_error",
            new Sensors(c, of(1), NONE, NONE, of(0, INF), NONE), "sensors.state_noise[1]",
            new Sensors(c, of(1), NONE, NONE, NONE, of(1)), "estimate.covariance")
        .forEach((sensors, field) -> assertRefused(() -> open(mass(1.1), sensors, GUESS), field));
    assertRefused(() -> open(mass(1.1), POSITION, null), "estimate");
    assertRefused(() -> open(mass(1.1), null, GUESS), "estimate");
    assertRefused(
        () -> open(mass(1.1), POSITION, guess(of(0), GUESS.covariance())), "estimate.state");
    for (double[][] covariance :
        List.of(
            rows(of(1, 2), of(2, 1)),
            rows(of(1, 0.5), of(0, 1)),
            rows(of(-1, 0), of(0, 1)),
            rows(of(0, 1), of(1, 1)))) {
      assertThatThrownBy(() -> open(mass(1.1), POSITION, guess(of(0, 0), covariance)))
          .isInstanceOfSatisfying(
              InvalidRequestException.class,
              refusal -> assertThat(refusal.field()).startsWith("estimate.covariance"));
    }
    assertRefused(() -> open(mass(1.1), null, null).step(reading(0, 1), FREE), "outputs");
  }
}
