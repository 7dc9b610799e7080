package io.handsoff.cli.scenario;

import io.handsoff.client.Plant;
import java.util.Arrays;

/** One step of a plant: x(k+1) = A x(k) + B u(k) + forcing. */
public record DiscretePlant(double[][] a, double[][] b, double[] forcing) {
  public static DiscretePlant of(Plant discrete) {
    return new DiscretePlant(discrete.a(), discrete.b(), discrete.forcing());
  }

  public double[] next(double[] x, double[] u) {
    double[] next = new double[x.length];
    Arrays.setAll(next, i -> Trajectory.dot(a[i], x) + Trajectory.dot(b[i], u) + forcing[i]);
    return next;
  }

  /** The next state without any input. */
  double[] coast(double[] x) {
    return next(x, new double[b[0].length]);
  }
}
