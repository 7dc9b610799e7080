package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Vectors;

/**
 * A second-order cone, |T w + o| <= bound - a' w, with the scaling of Nesterov and Todd (1997). Its
 * slack is h - G w, for G = (a; -T) and h = (bound; o).
 *
 * <p>The square of the scaling has two eigenvalues of very different sizes, along (1, u) and (1,
 * -u), and one more across u. Its inverse is kept in those terms, where nothing cancels.
 */
final class Cone extends Block {

  private final double[][] g;
  private final double[] h;

  /** The scaling point, on the unit hyperboloid, and the scale eta. */
  private final double[] middle;

  private double eta;

  /** The direction u, whose entry 0 is not used. */
  private final double[] unit;

  /** The weights of the rows (1, u), (1, -u) and (0, u). */
  private double outward;

  private double inward;
  private double along;
  private double excessGive;

  private final double[] first;
  private final double[] second;

  Cone(int step, int limit, double[][] g, double[] h, double price, double size) {
    super(step, limit, price, size);
    this.g = g;
    this.h = h;
    middle = new double[h.length];
    unit = new double[h.length];
    first = new double[h.length];
    second = new double[h.length];
  }

  @Override
  int rows() {
    return h.length;
  }

  @Override
  int degree() {
    return isPriced() ? 2 : 1;
  }

  private double value(int row, double[] w) {
    double value = 0;
    for (int j = 0; j < g[row].length; j++) {
      value += g[row][j] * w[offset + j];
    }
    return value;
  }

  private void push(int row, double force, double[] w) {
    for (int j = 0; j < g[row].length; j++) {
      w[offset + j] += force * g[row][j];
    }
  }

  /** The root of x_0^2 - |x_1|^2, of which rounding may have left nothing. */
  private double depth(double[] x, int from) {
    double tail = tail(x, from);
    return Math.sqrt(Math.max(x[from] - tail, Vectors.EPSILON * x[from]) * (x[from] + tail));
  }

  @Override
  void centre(Point point, double mu) {
    point.s[at] = Math.max(Math.max(size, h[0]), 2 * mu / price);
    point.z[at] = mu / point.s[at];
    if (isPriced()) {
      point.z[at + h.length] = price - point.z[at];
      point.s[at + h.length] = mu / point.z[at + h.length];
    }
  }

  @Override
  void balance(Point point, double[] force) {
    for (int r = 1; r < h.length; r++) {
      point.z[at + r] = -value(r, force);
    }
    double share = Math.min(1, price / tail(point.z, at));
    for (int r = 1; r < h.length; r++) {
      point.z[at + r] *= share;
      push(r, point.z[at + r], force);
    }
  }

  @Override
  void residual(Point point, double tau, Point residual) {
    for (int r = 0; r < h.length; r++) {
      residual.z[at + r] = value(r, point.w) + point.s[at + r] - h[r] * tau;
      push(r, point.z[at + r], residual.w);
    }
    if (isPriced()) {
      residual.z[at] -= point.s[at + h.length];
      residual.s[at + h.length] = price * tau - point.z[at] - point.z[at + h.length];
    }
  }

  @Override
  void factor(Point point, double stiffness, Riccati riccati) {
    double primal = depth(point.s, at);
    double dual = depth(point.z, at);
    double product = 0;
    for (int r = 0; r < h.length; r++) {
      product += point.s[at + r] * point.z[at + r];
    }
    double twice = Math.sqrt(2 * (1 + Math.max(1, product / primal / dual)));
    for (int r = 1; r < h.length; r++) {
      middle[r] = (point.s[at + r] / primal - point.z[at + r] / dual) / twice;
    }
    double length = tail(middle, 0);
    middle[0] = Math.sqrt(1 + length * length);
    for (int r = 1; r < h.length; r++) {
      unit[r] = length > 0 ? middle[r] / length : r == 1 ? 1 : 0;
    }
    eta = Math.sqrt(primal / dual);
    double stretch = (middle[0] + length) * (middle[0] + length);
    excessGive = isPriced() ? point.s[at + h.length] / point.z[at + h.length] : 0;
    double relative = excessGive / (eta * eta);
    double determinant = eta * eta * (1 + relative * (stretch + 1 / stretch) / 2);
    outward = 0.5 / stretch / determinant;
    inward = 0.5 * stretch / determinant;
    along = relative / determinant;
    addRows(riccati);
  }

  private void addRows(Riccati riccati) {
    int width = g[0].length;
    double[] mixed = riccati.scratch(0);
    double[] row = riccati.scratch(1);
    for (int j = 0; j < width; j++) {
      mixed[j] = 0;
      for (int r = 1; r < h.length; r++) {
        mixed[j] += unit[r] * g[r][j];
      }
    }
    if (limit == OWN) {
      riccati.addRow(mixed, width, outward + inward + along);
    } else {
      for (int side = 1; side >= -1; side -= 2) {
        for (int j = 0; j < width; j++) {
          row[j] = g[0][j] + side * mixed[j];
        }
        riccati.addRow(row, width, side > 0 ? outward : inward);
      }
      riccati.addRow(mixed, width, along);
    }
    for (int r = 1; r < h.length && h.length > 2; r++) {
      for (int j = 0; j < width; j++) {
        row[j] = g[r][j] - unit[r] * mixed[j];
      }
      riccati.addRow(row, width, 1 / (eta * eta));
    }
  }

  /** Multiplies by the inverse of the squared scaling and of the excess's give, in place. */
  private void stiffen(double[] x) {
    double part = 0;
    for (int r = 1; r < h.length; r++) {
      part += unit[r] * x[r];
    }
    double out = outward * (x[0] + part);
    double in = inward * (x[0] - part);
    x[0] = out + in;
    for (int r = 1; r < h.length; r++) {
      x[r] = (out - in + along * part) * unit[r] + (x[r] - part * unit[r]) / (eta * eta);
    }
  }

  @Override
  void pull(Point residual, double share, double[] wanted, double[] gradient, Point direction) {
    for (int r = 0; r < h.length; r++) {
      first[r] = share * residual.z[at + r] + wanted[at + r];
    }
    if (isPriced()) {
      first[0] += excessGive * share * residual.s[at + h.length] - wanted[at + h.length];
    }
    System.arraycopy(first, 0, direction.z, at, h.length);
    stiffen(first);
    for (int r = 0; r < h.length; r++) {
      push(r, first[r], gradient);
    }
  }

  @Override
  void recover(Point residual, double share, double[] wanted, Point direction) {
    for (int r = 0; r < h.length; r++) {
      double moved = value(r, direction.w);
      first[r] = moved + direction.z[at + r];
      direction.s[at + r] = -share * residual.z[at + r] - moved;
    }
    stiffen(first);
    System.arraycopy(first, 0, direction.z, at, h.length);
    if (isPriced()) {
      int excess = at + h.length;
      direction.z[excess] = share * residual.s[excess] - first[0];
      direction.s[excess] = wanted[excess] - excessGive * direction.z[excess];
      direction.s[at] += direction.s[excess];
    }
  }

  @Override
  double crowding(Point point, Point direction) {
    return Math.max(
        Math.max(crowding(point.s, direction.s), crowding(point.z, direction.z)),
        isPriced() ? crowding(at + h.length, point, direction) : 0);
  }

  private double crowding(double[] x, double[] change) {
    double depth = depth(x, at);
    double ahead = x[at] * change[at];
    for (int r = 1; r < h.length; r++) {
      ahead -= x[at + r] * change[at + r];
    }
    ahead /= depth;
    double share = (ahead + change[at]) / (x[at] + depth);
    for (int r = 1; r < h.length; r++) {
      first[r] = change[at + r] - share * x[at + r];
    }
    return (tail(first, 0) - ahead) / depth;
  }

  /** Writes W x, or with a sign of -1 its inverse times x. */
  private void scale(double[] x, int from, int sign, double[] out) {
    double part = 0;
    for (int r = 1; r < h.length; r++) {
      part += middle[r] * x[from + r];
    }
    double factor = sign > 0 ? eta : 1 / eta;
    double head = x[from];
    out[0] = factor * (middle[0] * head + sign * part);
    for (int r = 1; r < h.length; r++) {
      out[r] = factor * (x[from + r] + middle[r] * (sign * head + part / (1 + middle[0])));
    }
  }

  @Override
  void correct(Point point, Point predicted, double mu, double[] wanted) {
    // With lambda = W z, the slacks should change by -s + W (lambda \ (mu e - (W^-1 ds) o (W dz))).
    scale(predicted.s, at, -1, first);
    scale(predicted.z, at, 1, second);
    double head = mu - Vectors.dot(first, second);
    for (int r = 1; r < h.length; r++) {
      first[r] = -(first[0] * second[r] + second[0] * first[r]);
    }
    scale(point.z, at, 1, second);
    double mixed = 0;
    for (int r = 1; r < h.length; r++) {
      mixed += second[r] * first[r];
    }
    first[0] = (second[0] * head - mixed) / (depth(point.s, at) * depth(point.z, at));
    for (int r = 1; r < h.length; r++) {
      first[r] = (first[r] - first[0] * second[r]) / second[0];
    }
    scale(first, 0, 1, first);
    for (int r = 0; r < h.length; r++) {
      wanted[at + r] = first[r] - point.s[at + r];
    }
    if (isPriced()) {
      correct(at + h.length, point, predicted, mu, wanted);
    }
  }
}
