package io.handsoff.solver.loop.estimation;

import static io.handsoff.solver.numerics.Tolerances.LARGEST_FACTOR;

import io.handsoff.solver.dynamics.CheckedPlant;
import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Estimate;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Sensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The time-varying Kalman filter of the contract's Sensors, in square-root form. Immutable. */
public final class KalmanFilter {
  private final double[][] c;
  private final double[] noise;
  private final double[] inputNoise;
  private final double[] actuatorError;

  /** The spread that a step adds to each state and load by itself. */
  private final double[] drift;

  private final Belief first;

  /** Checks the sensors of a stream, and its first estimate. */
  public KalmanFilter(
      Timetable plant, Sensors sensors, @Nullable Estimate estimate, Limits limits, Budget budget) {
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
            ? Vectors.NONE
            : Fields.sizes("sensors.load_drift", sensors.loadDrift(), m, "input");
    drift =
        Vectors.joined(
            Fields.sizes("sensors.state_noise", sensors.stateNoise(), n, "state"), loadDrift);
    if (estimate == null) {
      throw Fields.refusal(
          "estimate",
          "is missing: with sensors, give a first guess of the state and its covariance");
    }
    budget.reserve(workingBytes());
    first = Belief.of(estimate, n, loadDrift.length, budget);
    requireObservable(plant, budget);
  }

  /** The reading that later ones follow. */
  public Reading start() {
    return Reading.first(this, first);
  }

  /** Refuses a plant of which the outputs do not show enough. */
  public void requireObservable(Timetable plant, Budget budget) {
    int n = plant.states();
    // A load that is known exactly, and stays so, need not be seen.
    Observability.require(
        plant,
        c,
        i -> n + i < drift.length && (drift[n + i] > 0 || first.spread(n + i) > 0),
        budget);
  }

  /** Refuses outputs that do not fit the sensors. */
  public void check(Measurement measurement) {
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

  /** The outputs of a checked measurement, with NaN for each that is missing. */
  double[] outputs(Measurement measurement) {
    double[] outputs = measurement.outputs().clone();
    for (int index : measurement.missing()) {
      outputs[index] = Double.NaN;
    }
    return outputs;
  }

  /** The belief one step later. Each noise is one more column beside A L, which are then merged. */
  Belief predict(Belief belief, CheckedPlant plant, double[] input, Budget budget) {
    Plant step = plant.discrete();
    int n = plant.states();
    int size = drift.length;
    budget.spend(300 + 60L * (size + input.length) + (long) n * size * (size + input.length));
    double[] mean = belief.mean().clone();
    double[] pushed = size > n ? Vectors.plus(input, 1, belief.load(n)) : input;
    System.arraycopy(plant.advanceForced(belief.state(n), pushed), 0, mean, 0, n);

    double[][] root = belief.root().clone();
    double[][] ofLoads = Arrays.copyOfRange(root, n, size);
    for (int i = 0; i < n; i++) {
      root[i] = Matrices.times(step.a()[i], belief.root());
      Matrices.addTimes(root[i], 1, step.b()[i], ofLoads);
    }
    List<double[]> columns = new ArrayList<>(Arrays.asList(Matrices.transpose(root)));
    double[] sizes = Vectors.absolute(input);
    for (int[] group : plant.actuators().groups().members()) {
      double thrust = Groups.size(group, input, 0);
      Arrays.stream(group).forEach(i -> sizes[i] = thrust);
    }
    for (int i = 0; i < input.length; i++) {
      double spread = Vectors.norm(new double[] {inputNoise[i], actuatorError[i] * sizes[i]});
      if (spread > 0) {
        double[] column = new double[size];
        for (int r = 0; r < n; r++) {
          column[r] = spread * step.b()[r][i];
        }
        columns.add(column);
      }
    }
    for (int i = 0; i < size; i++) {
      if (drift[i] > 0) {
        double[] column = new double[size];
        column[i] = drift[i];
        columns.add(column);
      }
    }
    return new Belief(
        OptionalLong.of(belief.step().orElseThrow() + 1),
        mean,
        Decompositions.gramRoot(columns.toArray(double[][]::new), budget),
        OptionalDouble.empty());
  }

  /** The belief with those outputs of its step that are not NaN. */
  Belief update(Belief belief, long step, double[] outputs, Budget budget) {
    double[] mean = belief.mean().clone();
    double[][] root = Matrices.scaled(1, belief.root());
    double surprise = 0;
    int used = 0;
    for (int i = 0; i < outputs.length; i++) {
      if (!Double.isNaN(outputs[i])) {
        budget.spend(50 + 3L * mean.length * mean.length);
        surprise += update(mean, root, i, outputs[i]);
        used++;
      }
    }
    return new Belief(
        OptionalLong.of(step),
        mean,
        root,
        used == 0 ? OptionalDouble.empty() : OptionalDouble.of(surprise / used));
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

  /** The memory that one step of the filter takes while it runs. */
  long workingBytes() {
    return 64L * drift.length * (drift.length + inputNoise.length);
  }

  /** The memory that this holds, with a few beliefs. */
  public long bytes() {
    return 4 * Matrices.bytes(first.root()) + Matrices.bytes(c);
  }
}
