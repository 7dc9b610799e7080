package io.handsoff.solver.programme;

import io.handsoff.solver.plant.Actuators;

/**
 * The range of each input at step 0, as weighted fuel: weight (bound - trim). At step k it is
 * alpha^k times as wide. Every range holds zero, and may be infinite.
 */
public record Bounds(double[] lower, double[] upper) {
  /** The bounds of the actuators around a trim that lies within them. */
  public static Bounds around(double[] trim, Actuators actuators) {
    double[] lower = new double[trim.length];
    double[] upper = new double[trim.length];
    for (int i = 0; i < trim.length; i++) {
      lower[i] = actuators.weights()[i] * (actuators.min()[i] - trim[i]);
      upper[i] = actuators.weights()[i] * (actuators.max()[i] - trim[i]);
    }
    return new Bounds(lower, upper);
  }

  /** How far input i can go in the direction of the sign. */
  public double room(int input, double sign) {
    return sign > 0 ? upper[input] : -lower[input];
  }

  /** The least that any working input can go in either direction: zero if one acts one way only. */
  public double leastRoom() {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < lower.length; i++) {
      if (lower[i] < upper[i]) {
        least = Math.min(least, Math.min(upper[i], -lower[i]));
      }
    }
    return least;
  }
}
