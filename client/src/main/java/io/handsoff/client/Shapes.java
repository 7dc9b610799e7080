package io.handsoff.client;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Balls and cones, written as the norms that the service takes. */
final class Shapes {
  private Shapes() {}

  /** |x - centre| <= radius. */
  static Constraint ball(double[] centre, double radius) {
    int[] stated = stated("ball.centre", centre, 1);
    if (!(radius >= 0 && Double.isFinite(radius))) {
      throw new InvalidRequestException(
          "ball.radius", "ball.radius is " + radius + ": give a finite number, 0 or more");
    }
    Term[] terms = new Term[stated.length];
    Arrays.setAll(terms, j -> from(centre, unit(centre.length, stated[j]), stated));
    return Constraint.onNorm(terms).withMax(radius);
  }

  /** |the part of d across the axis| <= tan(halfAngle) * (the part along it), for d = x - apex. */
  static Constraint cone(double[] apex, double[] axis, double halfAngle) {
    int[] stated = stated("cone.axis", axis, 2);
    if (apex.length != axis.length
        || !Arrays.stream(stated).allMatch(i -> Double.isFinite(apex[i]))) {
      throw new InvalidRequestException(
          "cone.apex",
          "cone.apex is %s: give %s entries, finite wherever the axis is not free"
              .formatted(Arrays.toString(apex), axis.length));
    }
    if (!(halfAngle >= 0 && halfAngle < Math.PI / 2)) {
      throw new InvalidRequestException(
          "cone.half_angle",
          "cone.half_angle is " + halfAngle + ": give radians, from 0 to below pi/2");
    }
    double[] along = direction(axis, stated);
    Term[] terms =
        Arrays.stream(across(along, stated))
            .map(row -> from(apex, row, stated))
            .toArray(Term[]::new);
    double slope = Math.tan(halfAngle);
    double[] narrowing = Vectors.array(along.length, i -> 0 - slope * along[i]);
    return Constraint.onState(narrowing).withNorm(terms).withMax(dot(narrowing, apex, stated));
  }

  /** The indexes of the entries that are not free, of which there must be at least so many. */
  static int[] stated(String field, double[] point, int least) {
    int[] stated = IntStream.range(0, point.length).filter(i -> !Double.isNaN(point[i])).toArray();
    if (stated.length < least || Arrays.stream(point).anyMatch(Double::isInfinite)) {
      throw new InvalidRequestException(
          field,
          "%s is %s: give at least %s finite entries, and leave the others free"
              .formatted(field, Arrays.toString(point), least));
    }
    return stated;
  }

  static double[] unit(int length, int index) {
    return Vectors.array(length, i -> i == index ? 1 : 0);
  }

  /** The axis at length 1, with zeros where it is free. */
  private static double[] direction(double[] axis, int[] stated) {
    double length = Arrays.stream(stated).mapToDouble(i -> axis[i]).reduce(0, Math::hypot);
    if (length == 0) {
      throw new InvalidRequestException(
          "cone.axis", "cone.axis is zero: give the direction in which the cone opens");
    }
    return Vectors.array(axis.length, i -> Double.isNaN(axis[i]) ? 0 : axis[i] / length);
  }

  /**
   * Orthonormal rows at right angles to a direction: all but one of the Householder reflection that
   * takes it to its nearest coordinate axis. For a coordinate axis they are the other ones.
   */
  private static double[][] across(double[] along, int[] stated) {
    int nearest =
        Arrays.stream(stated)
            .reduce(stated[0], (i, j) -> Math.abs(along[j]) > Math.abs(along[i]) ? j : i);
    double[] v = along.clone();
    v[nearest] += Math.signum(v[nearest]);
    double scale = Math.abs(v[nearest]);
    return Arrays.stream(stated)
        .filter(j -> j != nearest)
        .mapToObj(j -> Vectors.array(v.length, i -> (i == j ? 1 : 0) - v[i] * v[j] / scale))
        .toArray(double[][]::new);
  }

  /** row . (x - origin). */
  private static Term from(double[] origin, double[] row, int[] stated) {
    return Term.onState(row).withOffset(0 - dot(row, origin, stated));
  }

  private static double dot(double[] a, double[] b, int[] stated) {
    return Arrays.stream(stated).mapToDouble(i -> a[i] * b[i]).reduce(0, Double::sum);
  }
}
