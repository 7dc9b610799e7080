package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Vectors;

/**
 * An iterate of the homogeneous self-dual form. Its directions and residuals have the same shape.
 *
 * <p>Divided by tau it is a plan with its multipliers. Where there is no plan, tau falls to zero,
 * and the multipliers that are left are a ray.
 */
final class Point {

  /** Per stage, its efforts and then its state. */
  final double[] w;

  /** Per stage, the costate. */
  final double[] costates;

  /** The slacks and excesses of all rows, and the multiplier of each. */
  final double[] s;

  final double[] z;

  double tau;
  double kappa;

  Point(ConicForm form) {
    w = new double[(form.steps + 1) * form.width];
    costates = new double[(form.steps + 1) * form.states];
    s = new double[form.slots];
    z = new double[form.slots];
  }

  void set(Point other) {
    System.arraycopy(other.w, 0, w, 0, w.length);
    System.arraycopy(other.costates, 0, costates, 0, costates.length);
    System.arraycopy(other.s, 0, s, 0, s.length);
    System.arraycopy(other.z, 0, z, 0, z.length);
    tau = other.tau;
    kappa = other.kappa;
  }

  /** Adds a multiple of another, tau and kappa apart. */
  void add(double factor, Point other) {
    Vectors.addTo(w, factor, other.w);
    Vectors.addTo(costates, factor, other.costates);
    Vectors.addTo(s, factor, other.s);
    Vectors.addTo(z, factor, other.z);
  }

  /** The sum of all that complementarity still lacks. */
  double gap() {
    return Vectors.dot(s, z) + tau * kappa;
  }

  /**
   * What these residuals make of a direction: those of the dual count for it, those of the primal
   * against.
   */
  double weigh(Point direction) {
    return Vectors.dot(w, direction.w)
        + Vectors.dot(s, direction.s)
        - Vectors.dot(costates, direction.costates)
        - Vectors.dot(z, direction.z);
  }

  /** By how much these residuals put the objective of a point in doubt. */
  double doubt(Point point) {
    return Vectors.absoluteDot(w, point.w)
        + Vectors.absoluteDot(s, point.s)
        + Vectors.absoluteDot(costates, point.costates)
        + Vectors.absoluteDot(z, point.z);
  }
}
