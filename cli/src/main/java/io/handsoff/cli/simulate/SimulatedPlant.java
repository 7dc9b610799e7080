package io.handsoff.cli.simulate;

import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Plant;
import java.util.List;
import java.util.Random;

/** A discrete plant with noisy sensors. Two with one seed see the same noise. */
final class SimulatedPlant {
  /** Beyond this the loop has plainly failed, and products would soon overflow. */
  private static final double DIVERGED = 1e150;

  private final double[][] a;
  private final double[][] b;
  private final double[] noise;
  private final List<Kick> kicks;
  private final Random random;
  private double[] state;
  private int step;

  /** The noise is the standard deviation of each state's measurement. */
  SimulatedPlant(Plant discrete, double[] start, double[] noise, List<Kick> kicks, long seed) {
    this.a = discrete.a();
    this.b = discrete.b();
    this.noise = noise;
    this.kicks = kicks;
    this.random = new Random(seed);
    this.state = kicked(start.clone());
  }

  /** The true state. Nothing writes to the array afterwards. */
  double[] state() {
    return state;
  }

  double[] measure() {
    double[] measured = state.clone();
    for (int i = 0; i < measured.length; i++) {
      measured[i] += noise[i] * random.nextGaussian();
    }
    return measured;
  }

  void advance(double[] input) {
    double[] next = new double[state.length];
    for (int i = 0; i < next.length; i++) {
      next[i] = dot(a[i], state) + dot(b[i], input);
    }
    step++;
    state = kicked(next);
  }

  boolean diverged() {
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

  private static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }
}
