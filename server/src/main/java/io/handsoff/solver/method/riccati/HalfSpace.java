package io.handsoff.solver.method.riccati;

/** One linear row, sign a' w <= bound, or an equality. */
final class HalfSpace extends Block {

  /** The row a, or empty for one axis. */
  private final double[] normal;

  final int axis;
  final int sign;
  private final double bound;
  private final boolean equality;

  /** The slack over its multiplier, and the excess over its own. */
  private double give;

  private double excessGive;

  /** The curvature along the row. */
  private double weight;

  HalfSpace(
      int step,
      int limit,
      double[] normal,
      int axis,
      int sign,
      double bound,
      boolean equality,
      double price,
      double size) {
    super(step, limit, price, size);
    this.normal = normal;
    this.axis = axis;
    this.sign = sign;
    this.bound = bound;
    this.equality = equality;
  }

  @Override
  int rows() {
    return 1;
  }

  @Override
  int degree() {
    return equality ? 0 : isPriced() ? 2 : 1;
  }

  private double value(double[] w) {
    if (normal.length == 0) {
      return sign * w[offset + axis];
    }
    double value = 0;
    for (int j = 0; j < normal.length; j++) {
      value += normal[j] * w[offset + j];
    }
    return sign * value;
  }

  private void push(double force, double[] w) {
    if (normal.length == 0) {
      w[offset + axis] += sign * force;
    }
    for (int j = 0; j < normal.length; j++) {
      w[offset + j] += sign * force * normal[j];
    }
  }

  @Override
  void centre(Point point, double mu) {
    if (!equality) {
      point.s[at] = Math.max(Math.max(size, bound), 2 * mu / price);
      point.z[at] = mu / point.s[at];
    }
    if (isPriced()) {
      point.z[at + 1] = price - point.z[at];
      point.s[at + 1] = mu / point.z[at + 1];
    }
  }

  @Override
  void balance(Point point, double[] force) {
    point.z[at] = equality ? -value(force) : Math.max(0, Math.min(price, -value(force)));
    push(point.z[at], force);
  }

  @Override
  void residual(Point point, double tau, Point residual) {
    residual.z[at] = value(point.w) + point.s[at] - bound * tau;
    push(point.z[at], residual.w);
    if (isPriced()) {
      residual.z[at] -= point.s[at + 1];
      residual.s[at + 1] = price * tau - point.z[at] - point.z[at + 1];
    }
  }

  @Override
  void factor(Point point, double stiffness, Riccati riccati) {
    give = equality ? size * size / stiffness : point.s[at] / point.z[at];
    excessGive = isPriced() ? point.s[at + 1] / point.z[at + 1] : 0;
    weight = 1 / (give + excessGive);
    if (normal.length == 0) {
      riccati.addAxis(axis, weight);
    } else {
      riccati.addRow(normal, weight);
    }
  }

  @Override
  void pull(Point residual, double share, double[] wanted, double[] gradient, Point direction) {
    double shift = share * residual.z[at] + wanted[at];
    if (isPriced()) {
      shift += excessGive * share * residual.s[at + 1] - wanted[at + 1];
    }
    direction.z[at] = shift;
    push(weight * shift, gradient);
  }

  @Override
  void recover(Point residual, double share, double[] wanted, Point direction) {
    double change = weight * (value(direction.w) + direction.z[at]);
    direction.z[at] = change;
    direction.s[at] = equality ? 0 : wanted[at] - give * change;
    if (isPriced()) {
      direction.z[at + 1] = share * residual.s[at + 1] - change;
      direction.s[at + 1] = wanted[at + 1] - excessGive * direction.z[at + 1];
    }
  }

  @Override
  double crowding(Point point, Point direction) {
    double own = equality ? 0 : crowding(at, point, direction);
    double ofExcess = isPriced() ? crowding(at + 1, point, direction) : 0;
    return own > ofExcess ? own : ofExcess;
  }

  @Override
  void correct(Point point, Point predicted, double mu, double[] wanted) {
    for (int slot = at; slot < at + degree(); slot++) {
      correct(slot, point, predicted, mu, wanted);
    }
  }
}
