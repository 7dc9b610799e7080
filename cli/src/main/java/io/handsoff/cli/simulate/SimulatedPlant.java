package io.handsoff.cli.simulate;

import static io.handsoff.cli.scenario.Trajectory.dot;

import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Plant;
import io.handsoff.client.Sensors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** A discrete plant with noisy sensors. Two with one seed see the same noise. */
final class SimulatedPlant {
  /** Beyond this the loop has plainly failed, and products would soon overflow. */
  private static final double DIVERGED = 1e150;

  private final double[][] a;
  private final double[][] b;
  private final double[] forcing;

  /** Null where the whole state is measured. */
  private final double @Nullable [][] c;

  private final double[] noise;
  private final List<Kick> kicks;
  private final Random random;
  private double[] state;
  private int step;

  /** Without sensors, the noise is the standard deviation of each state's measurement. */
  SimulatedPlant(
      Plant discrete,
      double[] start,
      @Nullable Sensors sensors,
      double[] noise,
      List<Kick> kicks,
      long seed) {
    this.a = discrete.a();
    this.b = discrete.b();
    this.forcing = discrete.forcing();
    this.c = sensors == null ? null : sensors.c();
    this.noise = sensors == null ? noise : sensors.noise();
    this.kicks = kicks;
    this.random = new Random(seed);
    this.state = kicked(start.clone());
  }

  /** The true state. Nothing writes to the array afterwards. */
  double[] state() {
    return state;
  }

  double[] measure() {
    double[] measured =
        c == null ? state.clone() : Arrays.stream(c).mapToDouble(row -> dot(row, state)).toArray();
    for (int i = 0; i < measured.length; i++) {
      measured[i] += noise[i] * random.nextGaussian();
    }
    return measured;
  }

  void advance(double[] input) {
    step++;
    state = kicked(next(a, b, forcing, state, input));
  }

  static double[] next(double[][] a, double[][] b, double[] forcing, double[] x, double[] u) {
    double[] next = new double[x.length];
    Arrays.setAll(next, i -> dot(a[i], x) + dot(b[i], u) + forcing[i]);
    return next;
  }

  static boolean hasDiverged(double[] state) {
    return !(Trajectory.peak(state) < DIVERGED);
  }

  private double[] kicked(double[] next) {
    for (Kick kick : kicks) {
      if (kick.step() == step) {
        for (int i = 0; i < next.length; i++) {
          next[i] += kick.change().values()[i];
        }
      }
    }
    return next;
  }
}
