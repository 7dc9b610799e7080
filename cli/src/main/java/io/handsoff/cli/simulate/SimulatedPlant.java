package io.handsoff.cli.simulate;

import io.handsoff.cli.files.LoopKeys;
import io.handsoff.cli.scenario.Actuator;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Sensors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The true plant of one flight, with its sensors. Two with one seed meet the same errors. */
final class SimulatedPlant {
  /** Beyond this the loop has plainly failed, and products would soon overflow. */
  private static final double DIVERGED = 1e150;

  private final Motion motion;
  private final List<Actuator> actuators;

  /** Null where the whole state is measured. */
  private final double @Nullable [][] c;

  private final double[] noise;
  private final double[] actuatorError;
  private final double[] inputNoise;
  private final List<Kick> kicks;
  private final long firstStep;

  // Two sources, so that one kind of error can be added without changing the other.
  private final Random ofSensors;
  private final SplittableRandom ofPlant;

  private double[] state;
  private int step;

  /** Without sensors, the noise is the standard deviation of each state's measurement. */
  SimulatedPlant(Scenario scenario, Motion motion, double[] noise, List<Kick> kicks, long seed) {
    LoopKeys keys = scenario.loop();
    int inputs = scenario.problem().plant().inputCount();
    this.motion = motion;
    this.actuators = scenario.actuators();
    this.c = keys.sensors().map(Sensors::c).orElse(null);
    this.noise = keys.sensors().map(Sensors::noise).orElse(noise);
    this.actuatorError = Arrays.copyOf(keys.trueErrors().actuatorError(), inputs);
    this.inputNoise = Arrays.copyOf(keys.trueErrors().inputNoise(), inputs);
    this.kicks = kicks;
    this.firstStep = scenario.step();
    this.ofSensors = new Random(seed);
    this.ofPlant = new SplittableRandom(seed);
    double[] start = scenario.onlyStart("a loop").clone();
    double[] spread = keys.trueErrors().spread();
    for (int i = 0; i < spread.length; i++) {
      start[i] += spread[i] * ofPlant.nextGaussian();
    }
    this.state = kicked(start);
  }

  /** The true state. Nothing writes to the array afterwards. */
  double[] state() {
    return state;
  }

  double[] measure() {
    double[] measured =
        c == null
            ? state.clone()
            : Arrays.stream(c).mapToDouble(row -> Trajectory.dot(row, state)).toArray();
    for (int i = 0; i < measured.length; i++) {
      measured[i] += noise[i] * ofSensors.nextGaussian();
    }
    return measured;
  }

  /** An actuator's error is a share of its size, so that a group's also turns it. */
  void advance(double[] command) {
    double[] felt = command.clone();
    for (Actuator actuator : actuators) {
      double size = actuator.size(command);
      for (int i : actuator.inputs()) {
        felt[i] += Math.hypot(actuatorError[i] * size, inputNoise[i]) * ofPlant.nextGaussian();
      }
    }
    double[] next = motion.next(step, state, felt);
    step++;
    state = kicked(next);
  }

  static boolean hasDiverged(double[] state) {
    return !(Trajectory.peak(state) < DIVERGED);
  }

  private double[] kicked(double[] next) {
    for (Kick kick : kicks) {
      if (kick.step() == firstStep + step) {
        for (int i = 0; i < next.length; i++) {
          next[i] += kick.change().values()[i];
        }
      }
    }
    return next;
  }
}
