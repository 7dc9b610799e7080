package io.handsoff.solver.method.riccati;

/** The equations C w = b that tie the stages together, and how a Newton step meets them. */
sealed interface Coupling permits Riccati, EndRows {
  int equations();

  /** Writes what a point misses of them, and adds the force of their multipliers. */
  void residual(Point point, double tau, Point residual);

  /**
   * Factors the curvature of the batches, which have been scaled.
   *
   * @param curvature what lies along each variable. It is kept, and changed
   */
  void factor(double[] curvature);

  /**
   * Writes the variables that minimise the cost with a gradient, and the multipliers.
   *
   * @param gradient is used up
   * @param defects the variables take a share of these off the equations
   */
  void solve(double[] gradient, double[] defects, double share, Point out);
}
