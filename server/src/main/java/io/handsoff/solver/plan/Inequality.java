package io.handsoff.solver.plan;

import io.handsoff.solver.numerics.Vectors;

/**
 * One side of a constraint or of a change limit: state x(k) + input u(k) + before u(k - 1) <=
 * bound. An empty array is zeros.
 *
 * @param id its place among the problem's inequalities
 * @param constraint its index in the problem, or -1 for a change limit, which is never broken
 * @param side 1 for the constraint's max, and -1 for its min
 * @param penalty per unit of excess, and infinity if it is hard
 */
public record Inequality(
    int id,
    int constraint,
    int side,
    double[] state,
    double[] input,
    double[] before,
    double bound,
    double penalty) {
  public boolean limitsChange() {
    return constraint < 0;
  }

  public boolean isPriced() {
    return penalty < Double.POSITIVE_INFINITY;
  }

  /** Whether it is a constraint that only the lack of any other plan may break. */
  public boolean isHard() {
    return !limitsChange() && !isPriced();
  }

  /** Nothing can change x(0). */
  public int firstStep() {
    return input.length == 0 ? 1 : 0;
  }

  /** The left-hand side. */
  public double value(double[] x, double[] u, double[] previous) {
    return Vectors.dot(state, x) + Vectors.dot(input, u) + Vectors.dot(before, previous);
  }

  /** The size of the terms of the left-hand side. */
  public double terms(double[] x, double[] u) {
    return Vectors.absoluteDot(state, x)
        + Vectors.absoluteDot(input, u)
        + Vectors.absoluteDot(before, u);
  }

  /** How far the left-hand side may rise from a setpoint. One that is held has none less than 0. */
  public double room(Setpoint setpoint, boolean held) {
    double room =
        limitsChange() ? bound : bound - value(setpoint.state(), setpoint.trim(), setpoint.trim());
    return held ? Math.max(0, room) : room;
  }
}
