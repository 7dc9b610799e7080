package io.handsoff.cli.picture;

import io.handsoff.cli.picture.Polygon.Point;
import io.handsoff.cli.scenario.Limit;
import io.handsoff.cli.scenario.Limit.Affine;
import io.handsoff.cli.scenario.Trajectory;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The points (x, y) of a plane at which {@code linear + |norm|} lies between two bounds. Each row
 * holds the weights of x and y, and then a constant.
 */
record Region(double[] linear, double[][] norm, double min, double max) {
  /** A round edge is made of at most so many tangents. */
  private static final int MOST_CUTS = 120;

  /** Weights below this are what rounding has left of a state that was taken out. */
  private static final double ROUNDING = 1e-12;

  /**
   * A limit's shadow on the plane of two states: the points that keep it for some value of the
   * other states. Empty where that is all of them.
   */
  static Optional<Region> of(Limit limit, int across, int up, int states) {
    if (limit.hasInput()) {
      return Optional.empty();
    }
    double[] linear = row(limit.linear(), states);
    double[][] norm = limit.norm().stream().map(term -> row(term, states)).toArray(double[][]::new);
    for (int z = 0; z < states; z++) {
      if (z != across && z != up && !minimiseOver(z, linear, norm)) {
        return Optional.empty();
      }
    }
    UnaryOperator<double[]> inPlane = row -> new double[] {row[across], row[up], row[states]};
    return Optional.of(
        new Region(
            inPlane.apply(linear),
            Arrays.stream(norm).map(inPlane).toArray(double[][]::new),
            limit.min(),
            limit.max()));
  }

  private static double[] row(Affine term, int states) {
    double[] row = Arrays.copyOf(term.state(), states + 1);
    row[states] = term.offset();
    return row;
  }

  /**
   * Takes state z out of the rows, at its best value. False if the value has no least.
   *
   * <p>For a unit vector q and |h| below 1, the least over t of h t + |r + q t| is -h q'r + sqrt(1
   * - h^2) |r - q q'r|.
   */
  private static boolean minimiseOver(int z, double[] linear, double[][] norm) {
    double[] column = Trajectory.column(norm, z);
    double length = Math.sqrt(Trajectory.dot(column, column));
    double scale = Arrays.stream(norm).mapToDouble(row -> weight(row)).max().orElse(0);
    if (length <= ROUNDING * scale) {
      return Math.abs(linear[z]) <= ROUNDING * scale;
    }
    double h = linear[z] / length;
    if (Math.abs(h) >= 1) {
      return false;
    }
    for (int j = 0; j < linear.length; j++) {
      double along = Trajectory.dot(column, Trajectory.column(norm, j)) / length;
      linear[j] -= h * along;
      for (int i = 0; i < norm.length; i++) {
        norm[i][j] = Math.sqrt(1 - h * h) * (norm[i][j] - along * column[i] / length);
      }
    }
    return true;
  }

  private static double weight(double[] row) {
    return Trajectory.peak(Arrays.copyOf(row, row.length - 1));
  }

  /** Its part of a polygon. Cuts off the corner that is furthest outside, again and again. */
  Polygon within(Polygon view) {
    Polygon part = view.cut(-linear[0], -linear[1], min - linear[2]);
    for (int cuts = 0; cuts < (norm.length == 0 ? 1 : MOST_CUTS); cuts++) {
      Optional<Point> worst =
          part.corners().stream()
              .filter(corner -> value(corner) > max)
              .max(Comparator.comparingDouble(this::value));
      if (worst.isEmpty()) {
        break;
      }
      double[] tangent = tangent(worst.get());
      part = part.cut(tangent[0], tangent[1], tangent[2] - max);
    }
    return part;
  }

  private double value(Point at) {
    return Trajectory.dot(tangent(at), new double[] {at.x(), at.y(), 1});
  }

  /** The linear function that equals the value at a point, and is nowhere above it. */
  private double[] tangent(Point at) {
    double[] point = {at.x(), at.y(), 1};
    double[] terms = Arrays.stream(norm).mapToDouble(row -> Trajectory.dot(row, point)).toArray();
    double length = Math.sqrt(Trajectory.dot(terms, terms));
    double[] tangent = linear.clone();
    for (int j = 0; j < tangent.length && length > 0; j++) {
      tangent[j] += Trajectory.dot(terms, Trajectory.column(norm, j)) / length;
    }
    return tangent;
  }
}
