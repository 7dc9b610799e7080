package io.handsoff.cli.picture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.cli.picture.Polygon.Point;
import io.handsoff.cli.plot.Figure.Range;
import io.handsoff.cli.scenario.Limit;
import io.handsoff.cli.scenario.Limit.Affine;
import io.handsoff.client.Constraint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class RegionTest {
  private static final Range WIDE = new Range("", -10, 10, false);
  private static final Polygon VIEW = Polygon.box(WIDE, WIDE);

  @Test
  void aBandIsCutOnBothSidesAndABoundOutOfViewCutsNothing() {
    assertThat(area(drawn(Constraint.onState(0, 2, 0).withMin(-2).withMax(6)))).isEqualTo(80);
    assertThat(drawn(Constraint.onState(1, 1, 0).withMax(30))).isEqualTo(VIEW);
  }

  @Test
  void aBallIsItsGreatCircleWhereverItLiesAlongTheThirdState() {
    Polygon circle = drawn(Constraint.ball(new double[] {1, 2, 50}, 3));

    assertThat(area(circle)).isCloseTo(9 * Math.PI, withinPercentage(0.1));
    assertThat(circle.corners())
        .allSatisfy(at -> assertThat(Math.hypot(at.x() - 1, at.y() - 2)).isBetween(2.999, 3.01));
  }

  @Test
  void aTiltedConeCastsAWiderShadow() {
    // A cone of half-angle h, tilted by t out of the plane, has a shadow of asin(sin h / cos t).
    double tilt = 0.6;
    Polygon shadow = drawn(Constraint.cone(new double[] {Math.cos(tilt), 0, Math.sin(tilt)}, 0.3));

    assertThat(area(shadow))
        .isCloseTo(100 * Math.tan(Math.asin(Math.sin(0.3) / Math.cos(tilt))), within(1e-9));
  }

  @Test
  void whatAThirdStateCanAlwaysKeepForbidsNothing() {
    assertThat(region(Constraint.cone(new double[] {0, 0, 1}, 0.3))).isEmpty();
    assertThat(region(Constraint.onState(1, 0, 1).withMax(0))).isEmpty();
  }

  @Test
  void aHullDropsTheInnerPoints() {
    List<Point> points = new ArrayList<>(VIEW.corners());
    points.addAll(List.of(new Point(0, 0), new Point(10, 0), new Point(10, 10)));

    assertThat(Polygon.hull(points)).isEqualTo(VIEW);
  }

  private static Polygon drawn(Constraint constraint) {
    return region(constraint).orElseThrow().within(VIEW);
  }

  private static Optional<Region> region(Constraint constraint) {
    double[] none = {};
    Limit limit =
        new Limit(
            "",
            new Affine(constraint.state(), none, 0),
            constraint.norm().stream().map(t -> new Affine(t.state(), none, t.offset())).toList(),
            constraint.min(),
            constraint.max(),
            Double.POSITIVE_INFINITY,
            0,
            k -> true,
            false);
    return Region.of(limit, 0, 1, 3);
  }

  private static double area(Polygon polygon) {
    List<Point> corners = polygon.corners();
    double twice = 0;
    for (int i = 0; i < corners.size(); i++) {
      Point next = corners.get((i + 1) % corners.size());
      twice += corners.get(i).x() * next.y() - next.x() * corners.get(i).y();
    }
    return twice / 2;
  }
}
