package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * An iterate of the homogeneous self-dual form. Its directions and residuals have the same shape.
 *
 * <p>Divided by tau it is a plan with its multipliers. Where there is no plan, tau falls to zero,
 * and the multipliers that are left are a ray.
 */
final class Point {
  /** Per stage, its efforts and then its state. */
  final double[] w;

  /** The multipliers of the equations between the stages: per stage, the costate. */
  final double[] costates;

  /** By batch, slot and block: the slacks and excesses of all rows, and the multiplier of each. */
  final double[][][] s;

  final double[][][] z;
  double tau;
  double kappa;

  /** All those arrays: first the primal ones, and then as many dual ones. */
  private final double[][] parts;

  Point(ConicForm form) {
    w = new double[form.variables()];
    costates = new double[form.coupling.equations()];
    s = form.slacks();
    z = form.slacks();
    List<double[]> all = new ArrayList<>();
    all.add(w);
    Arrays.stream(s).forEach(batch -> Collections.addAll(all, batch));
    all.add(costates);
    Arrays.stream(z).forEach(batch -> Collections.addAll(all, batch));
    parts = all.toArray(double[][]::new);
  }

  void set(Point other) {
    for (int p = 0; p < parts.length; p++) {
      System.arraycopy(other.parts[p], 0, parts[p], 0, parts[p].length);
    }
    tau = other.tau;
    kappa = other.kappa;
  }

  /** Adds a multiple of another, tau and kappa apart. */
  void add(double factor, Point other) {
    for (int p = 0; p < parts.length && factor != 0; p++) {
      Vectors.addTo(parts[p], factor, other.parts[p]);
    }
  }

  /** Sets the variables and the slacks to zero. */
  void clearPrimal() {
    for (int p = 0; p < parts.length / 2; p++) {
      Arrays.fill(parts[p], 0);
    }
  }

  /** The sum of all that complementarity still lacks. */
  double gap() {
    return worth(s) + tau * kappa;
  }

  /** What some slacks are worth at these multipliers. */
  double worth(double[][][] slacks) {
    double sum = 0;
    for (int b = 0; b < z.length; b++) {
      for (int slot = 0; slot < z[b].length; slot++) {
        sum += Vectors.dot(slacks[b][slot], z[b][slot]);
      }
    }
    return sum;
  }

  /**
   * What these residuals make of a direction: those of the dual count for it, those of the primal
   * against.
   */
  double weigh(Point direction) {
    double sum = 0;
    for (int p = 0; p < parts.length; p++) {
      sum += (2 * p < parts.length ? 1 : -1) * Vectors.dot(parts[p], direction.parts[p]);
    }
    return sum;
  }

  /** By how much these residuals put the objective of a point in doubt. */
  double doubt(Point point) {
    double sum = 0;
    for (int p = 0; p < parts.length; p++) {
      sum += Vectors.absoluteDot(parts[p], point.parts[p]);
    }
    return sum;
  }
}
