package io.handsoff.solver.loop;

import static io.handsoff.solver.numerics.Tolerances.LARGEST_FACTOR;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.plant.Uncontrollable;
import io.handsoff.solver.plant.Unobservable;
import io.handsoff.solver.problem.Estimate;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Sensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The time-varying Kalman filter of the contract's Sensors, in square-root form. Immutable. */
final class KalmanFilter {

  private final CheckedPlant plant;
  private final double[][] c;
  private final double[] noise;
  private final double[] inputNoise;
  private final double[] actuatorError;

  /** The spread that a step adds to each state and load by itself. */
  private final double[] drift;

  /** One step of the state and the load together. */
  private final double[][] a;

  /** The columns of B, over the state and the load. */
  private final double[][] pushes;

  /** Checks the sensors of a stream. */
  KalmanFilter(CheckedPlant plant, Sensors sensors, Limits limits) {
    this.plant = plant;
    int n = plant.states();
    int m = plant.inputs();
    c = sensors.c();
    if (c.length == 0) {
      throw Fields.refusal("sensors.c", "is missing: give a row of %d values for each output", n);
    }
    Fields.requireAtMost("sensors.c", c.length, limits.outputs(), "outputs");
    Fields.requireRows("sensors.c", c, n, "state");
    noise = sensors.noise();
    Fields.requireVector("sensors.noise", noise, c.length, "output");
    for (int i = 0; i < noise.length; i++) {
      if (!(noise[i] >= 1 / LARGEST_FACTOR && noise[i] <= LARGEST_FACTOR)) {
        throw Fields.refusal(
            "sensors.noise[" + i + "]",
            "is %s: give a positive standard deviation, such as the sensor's resolution",
            noise[i]);
      }
    }
    inputNoise = Fields.sizes("sensors.input_noise", sensors.inputNoise(), m, "input");
    actuatorError = Fields.sizes("sensors.actuator_error", sensors.actuatorError(), m, "input");
    double[] loadDrift =
        sensors.loadDrift().length == 0
            ? new double[0]
            : Fields.sizes("sensors.load_drift", sensors.loadDrift(), m, "input");
    drift =
        Vectors.joined(
            Fields.sizes("sensors.state_noise", sensors.stateNoise(), n, "state"), loadDrift);
    a = Matrices.identity(drift.length);
    for (int i = 0; i < n; i++) {
      a[i] =
          Arrays.copyOf(
              Vectors.joined(plant.discrete().a()[i], plant.discrete().b()[i]), drift.length);
    }
    double[][] columns = Matrices.transpose(plant.discrete().b());
    pushes = Matrices.mapRows(m, i -> Arrays.copyOf(columns[i], drift.length));
  }

  /** Checks the first estimate, and that the outputs show every mode that does not decay. */
  Belief first(@Nullable Estimate estimate, Budget budget) {
    if (estimate == null) {
      throw Fields.refusal(
          "estimate",
          "is missing: with sensors, give a first guess of the state and its covariance");
    }
    int n = plant.states();
    budget.reserve(12 * Matrices.bytes(a));
    Belief belief = Belief.of(estimate, n, a.length - n, budget);
    // A load that is known exactly, and stays so, need not be seen.
    int[] unknown =
        IntStream.range(0, a.length)
            .filter(i -> i < n || drift[i] > 0 || belief.spread(i) > 0)
            .toArray();
    Uncontrollable unseen = Unobservable.largest(Matrices.select(a, unknown, unknown), c, budget);
    if (unseen != null && !unseen.decays()) {
      List<Integer> states = unseen.states().stream().map(i -> unknown[i]).toList();
      throw Fields.refusal(
          "sensors.c",
          "does not show a mode at %s that does not decay, in %s: add an output that sees it%s",
          Fields.show(unseen.mode()),
          new Uncontrollable(unseen.mode(), states).where(n),
          states.stream().anyMatch(i -> i >= n)
              ? ", or give one of those loads no drift and no variance"
              : "");
    }
    return belief;
  }

  /** Refuses outputs that do not fit the sensors. */
  void check(Measurement measurement) {
    if (measurement.state().length > 0) {
      throw Fields.refusal("state", "is given, but the stream has sensors: give outputs instead");
    }
    Fields.requireLength("outputs", measurement.outputs(), c.length, "row of sensors.c");
    for (int index : measurement.missing()) {
      if (Integer.compareUnsigned(index, c.length) >= 0) {
        throw Fields.refusal(
            "missing_outputs",
            "has %s: give indexes from 0 to %d",
            Integer.toUnsignedString(index),
            c.length - 1);
      }
    }
    boolean[] missing = missing(measurement);
    for (int i = 0; i < c.length; i++) {
      if (!missing[i] && !Double.isFinite(measurement.outputs()[i])) {
        throw Fields.refusal(
            "outputs[" + i + "]",
            "is %s: give a finite number, or list it in missing_outputs",
            measurement.outputs()[i]);
      }
    }
  }

  private boolean[] missing(Measurement measurement) {
    boolean[] missing = new boolean[c.length];
    for (int index : measurement.missing()) {
      missing[index] = true;
    }
    return missing;
  }

  /** The belief at a checked measurement, given the inputs since the last. */
  Belief next(Belief belief, double[][] inputs, Measurement measurement, Budget budget) {
    if (belief.step().isPresent() && inputs.length == 0) {
      return belief;
    }
    budget.reserve(6 * Matrices.bytes(a));
    budget.spend((long) a.length * a.length * (a.length + 3L * c.length));
    double[] mean = belief.mean().clone();
    double[][] root = inputs.length == 0 ? Matrices.scaled(1, belief.root()) : belief.root();
    for (double[] input : inputs) {
      mean = predict(mean, input);
      root = predict(root, input, budget);
    }
    boolean[] missing = missing(measurement);
    double surprise = 0;
    int used = 0;
    for (int i = 0; i < c.length; i++) {
      if (!missing[i]) {
        surprise += update(mean, root, i, measurement.outputs()[i]);
        used++;
      }
    }
    if (!(Vectors.maxAbs(mean) < LARGEST_FACTOR && Matrices.frobenius(root) < LARGEST_FACTOR)) {
      throw Fields.refusal(
          "outputs",
          "take the estimate out of the range of a double: check them and the applied inputs, or after a long gap open a stream with a new estimate");
    }
    return new Belief(
        OptionalLong.of(measurement.step()),
        mean,
        root,
        used == 0 ? OptionalDouble.empty() : OptionalDouble.of(surprise / used));
  }

  private double[] predict(double[] mean, double[] input) {
    double[] next = Matrices.times(a, mean);
    Matrices.addTimes(next, 1, input, pushes);
    double[] forcing = plant.discrete().forcing();
    for (int i = 0; i < forcing.length; i++) {
      next[i] += forcing[i];
    }
    return next;
  }

  /** The root of A L L' A' plus the noises, each of which is one more column beside A L. */
  private double[][] predict(double[][] root, double[] input, Budget budget) {
    List<double[]> columns =
        new ArrayList<>(Arrays.asList(Matrices.transpose(Matrices.product(budget, a, root))));
    for (int i = 0; i < input.length; i++) {
      double spread = Vectors.norm(new double[] {inputNoise[i], actuatorError[i] * input[i]});
      if (spread > 0) {
        columns.add(Vectors.scaled(spread, pushes[i]));
      }
    }
    for (int i = 0; i < drift.length; i++) {
      if (drift[i] > 0) {
        double[] column = new double[drift.length];
        column[i] = drift[i];
        columns.add(column);
      }
    }
    return Decompositions.gramRoot(columns.toArray(double[][]::new), budget);
  }

  /** Potter's update with one output, in place. Returns its squared surprise. */
  private double update(double[] mean, double[][] root, int output, double value) {
    double[] seen = Matrices.times(c[output], root);
    double variance = Vectors.dot(seen, seen) + noise[output] * noise[output];
    double surprise = value - Vectors.dot(c[output], mean);
    double damping = 1 / (1 + noise[output] / Math.sqrt(variance));
    for (int i = 0; i < mean.length; i++) {
      double gain = Vectors.dot(root[i], seen) / variance;
      mean[i] += gain * surprise;
      Vectors.addTo(root[i], -damping * gain, seen);
    }
    return surprise * surprise / variance;
  }

  long bytes() {
    return 3 * Matrices.bytes(a) + Matrices.bytes(c, pushes);
  }
}
