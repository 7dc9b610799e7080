package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * The range of each input at step 0, as weighted fuel: weight (bound - trim). At step k it is
 * alpha^k times as wide. Every range holds zero, and may be infinite. Each slack has an entry after
 * the inputs'.
 *
 * @param downCost the cost of a unit below zero
 * @param upCost the cost of a unit above zero
 */
public record Bounds(double[] lower, double[] upper, double[] downCost, double[] upCost) {
  /** Ranges in which each unit costs 1. */
  public Bounds(double[] lower, double[] upper) {
    this(lower, upper, Vectors.filled(lower.length, 1), Vectors.filled(lower.length, 1));
  }

  /** The same ranges, for when only the reach of the inputs matters. */
  public Bounds atNoCost() {
    return new Bounds(lower, upper, new double[lower.length], new double[lower.length]);
  }

  /** With that many slacks, which are free above zero. */
  public Bounds withSlacks(int count) {
    return new Bounds(
        Arrays.copyOf(lower, lower.length + count),
        Vectors.joined(upper, Vectors.filled(count, Double.POSITIVE_INFINITY)),
        Vectors.joined(downCost, Vectors.filled(count, 1)),
        Arrays.copyOf(upCost, upCost.length + count));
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
