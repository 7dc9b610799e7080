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

  /** With slacks, which are free above zero and cost a penalty below. Infinity forbids that. */
  public Bounds withSlacks(double[] penalties) {
    double[] least = new double[penalties.length];
    double[] costs = new double[penalties.length];
    for (int s = 0; s < penalties.length; s++) {
      boolean hard = Double.isInfinite(penalties[s]);
      least[s] = hard ? 0 : Double.NEGATIVE_INFINITY;
      costs[s] = hard ? 1 : penalties[s];
    }
    return new Bounds(
        Vectors.joined(lower, least),
        Vectors.joined(upper, Vectors.filled(penalties.length, Double.POSITIVE_INFINITY)),
        Vectors.joined(downCost, costs),
        Arrays.copyOf(upCost, upCost.length + penalties.length));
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
