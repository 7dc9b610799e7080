package io.handsoff.solver.method.riccati;

import static io.handsoff.solver.numerics.Tolerances.FAINT;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * Second-order cones, in each of which the first slack is at least the length of the others, with
 * the scaling W of Nesterov and Todd (1997).
 *
 * <p>The square of W has two eigenvalues of very different sizes, along (1, u) and (1, -u), and one
 * more across u. Its inverse is kept in those terms, where nothing cancels.
 */
abstract sealed class Cones extends Batch permits NormLimits, GroupFuel {
  /** Per cone, the direction u, whose entry 0 is not used. */
  final double[][] unit;

  /**
   * The inverse square of W is this across u, and that times and over the stretch along (1, ∓u).
   */
  final double[] across;

  final double[] stretch;

  /** Room for a value, and for a vector, of each cone. */
  final double[] part;

  final double[] one;
  final double[] other;
  final double[][] first;

  /**
   * The triangular factor of one cone's curvature: row r is e_r + slant u, over the later entries.
   */
  final double[] pivots;

  final double[] slants;

  /** The scaling point is (height, spread u), on the unit hyperboloid. */
  private final double[] height;

  private final double[] spread;

  /** The root of x_0^2 - |x_1|^2, for the slacks and for their multipliers. */
  private final double[] primal;

  private final double[] dual;
  private final double[][] second;

  Cones(Block[] blocks, int index, int width) {
    super(blocks, index, width);
    unit = Matrices.zeros(rows, count);
    first = Matrices.zeros(rows, count);
    second = Matrices.zeros(rows, count);
    across = new double[count];
    stretch = new double[count];
    part = new double[count];
    one = new double[count];
    other = new double[count];
    height = new double[count];
    spread = new double[count];

    primal = new double[count];
    dual = new double[count];
    pivots = new double[rows];
    slants = new double[rows];
  }

  /**
   * Writes to {@link #part} the product of two vectors of each cone, without their first entries.
   */
  final void dot(double[][] x, double[][] y) {
    double[] sums = part;
    Arrays.fill(sums, 0);
    for (int r = 1; r < rows; r++) {
      double[] left = x[r];
      double[] right = y[r];
      for (int i = 0; i < sums.length; i++) {
        sums[i] += left[i] * right[i];
      }
    }
  }

  /** Writes a x + b y for each cone, without the first entries. */
  final void mix(double[][] out, double[] a, double[][] x, double[] b, double[][] y) {
    for (int r = 1; r < rows; r++) {
      double[] sums = out[r];
      double[] left = x[r];
      double[] right = y[r];
      for (int i = 0; i < sums.length; i++) {
        sums[i] = a[i] * left[i] + b[i] * right[i];
      }
    }
  }

  /** Rounding may have left nothing of a depth. */
  private void depth(double[][] x, double[] depths) {
    dot(x, x);
    double[] head = x[0];
    for (int i = 0; i < count; i++) {
      double tail = Math.sqrt(part[i]);
      depths[i] = Math.sqrt(Math.max(head[i] - tail, Vectors.EPSILON * head[i]) * (head[i] + tail));
    }
  }

  @Override
  void scale(Point point, double stiffness, double[] curvature) {
    double[][] s = point.s[index];
    double[][] z = point.z[index];
    depth(s, primal);
    depth(z, dual);
    dot(s, z);
    for (int i = 0; i < count; i++) {
      double cosine = (part[i] + s[0][i] * z[0][i]) / primal[i] / dual[i];
      double twice = Math.sqrt(2 * (1 + (cosine > 1 ? cosine : 1)));
      one[i] = 1 / (primal[i] * twice);
      other[i] = -1 / (dual[i] * twice);
    }
    mix(unit, one, s, other, z);
    // On the axis of the cone any direction will do.
    Arrays.setAll(unit[1], i -> unit[1][i] + FAINT);
    dot(unit, unit);
    for (int i = 0; i < count; i++) {
      spread[i] = Math.sqrt(part[i]);
      height[i] = Math.sqrt(1 + part[i]);
      stretch[i] = (height[i] + spread[i]) * (height[i] + spread[i]);
    }
    for (int r = 1; r < rows; r++) {
      Vectors.divide(unit[r], unit[r], spread);
    }
    Vectors.divide(across, dual, primal);
    given = count;
  }

  /**
   * Writes the slacks of some rows that a direction's variables give, and adds their move to the
   * shift.
   */
  final void move(int from, Point residual, double share, Point direction) {
    double[][] s = direction.s[index];
    double[][] z = direction.z[index];
    for (int r = from; r < rows; r++) {
      Arrays.fill(s[r], 0);
      g[r].addValues(-1, direction.w, s[r]);
      Vectors.addTo(z[r], -1, s[r]);
      Vectors.addTo(s[r], -share, residual.z[index][r]);
    }
  }

  /** Factors the curvature of one cone without its first entry, which is that much along u. */
  final void triangulate(int i, double along) {
    double later = 0;
    for (int r = rows - 1; r > 0; r--) {
      pivots[r] = later;
      later += unit[r][i] * unit[r][i];
    }
    double ratio = along / across[i];
    double earlier = 0;
    double before = 1;
    for (int r = 1; r < rows; r++) {
      earlier += unit[r][i] * unit[r][i];
      double sum = ratio * earlier + pivots[r];
      double inverse = 1 / sum;
      pivots[r] = across[i] * sum * before;
      slants[r] = (ratio - 1) * unit[r][i] * inverse;
      before = inverse;
    }
  }

  @Override
  final double crowding(Point point, Point direction) {
    return Math.max(
        Math.max(
            crowding(point.s[index], primal, direction.s[index]),
            crowding(point.z[index], dual, direction.z[index])),
        slots() > rows ? crowding(rows, point, direction) : 0);
  }

  private double crowding(double[][] x, double[] depths, double[][] change) {
    dot(x, change);
    double[] head = x[0];
    double[] rise = change[0];
    double[] ahead = first[0];
    for (int i = 0; i < count; i++) {
      ahead[i] = (head[i] * rise[i] - part[i]) / depths[i];
      other[i] = (ahead[i] + rise[i]) / (head[i] + depths[i]);
    }
    Arrays.fill(one, -1);
    mix(first, one, change, other, x);
    dot(first, first);
    for (int i = 0; i < count; i++) {
      part[i] = (Math.sqrt(part[i]) - ahead[i]) / depths[i];
    }
    double most = 0;
    for (double own : part) {
      most = own <= most ? most : own;
    }
    return most;
  }

  /** Writes W x without its scale, or with a sign of -1 the inverse of that times x. */
  private void boost(double[][] x, double sign, double[][] out) {
    dot(unit, x);
    double[] head = x[0];
    double[] image = out[0];
    for (int i = 0; i < count; i++) {
      other[i] = sign * spread[i] * head[i] + (height[i] - 1) * part[i];
    }
    for (int i = 0; i < count; i++) {
      image[i] = height[i] * head[i] + sign * spread[i] * part[i];
    }
    Arrays.fill(one, 1);
    mix(out, one, x, other, unit);
  }

  @Override
  final void correct(Point point, Point predicted, double mu, double[][] wanted) {
    // With lambda = W z, the slacks should change by -s + W (lambda \ (mu e - (W^-1 ds) o (W dz))).
    // The scale of W cancels.
    boost(predicted.s[index], -1, first);
    boost(predicted.z[index], 1, second);
    dot(first, second);
    mix(first, first[0], second, second[0], first);
    double[] head = first[0];
    double[] lambda = second[0];
    for (int i = 0; i < count; i++) {
      head[i] = head[i] * lambda[i] + part[i] - mu;
    }
    boost(point.z[index], 1, second);
    dot(first, second);
    for (int i = 0; i < count; i++) {
      head[i] = (part[i] - lambda[i] * head[i]) / dual[i] / dual[i];
    }
    for (int i = 0; i < count; i++) {
      one[i] = -1 / lambda[i];
      other[i] = head[i] * one[i];
    }
    mix(first, one, first, other, second);
    boost(first, 1, first);
    for (int r = 0; r < rows; r++) {
      Vectors.combine(wanted[r], -1, point.s[index][r], first[r]);
    }
    if (slots() > rows) {
      correct(rows, point, predicted, mu, wanted[rows]);
    }
  }
}
