package io.handsoff.cli.picture;

import io.handsoff.cli.plot.Figure.Range;
import io.handsoff.cli.plot.Mark;
import io.handsoff.cli.plot.Mark.Style;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A convex polygon, by its corners in anticlockwise order. It may have none. */
record Polygon(List<Point> corners) {
  record Point(double x, double y) {}

  static Polygon box(Range wide, Range high) {
    return new Polygon(
        List.of(
            new Point(wide.from(), high.from()),
            new Point(wide.to(), high.from()),
            new Point(wide.to(), high.to()),
            new Point(wide.from(), high.to())));
  }

  /** The least one that has these points in it, by Andrew's monotone chain. */
  static Polygon hull(Collection<Point> points) {
    List<Point> sorted = new ArrayList<>(points);
    sorted.sort(Comparator.comparingDouble(Point::x).thenComparingDouble(Point::y));
    List<Point> corners = chain(sorted);
    Collections.reverse(sorted);
    corners.addAll(chain(sorted));
    return new Polygon(corners.isEmpty() ? sorted : corners);
  }

  /** The points at which a way from the first to the last turns left, without the last. */
  private static List<Point> chain(List<Point> sorted) {
    List<Point> chain = new ArrayList<>();
    for (Point next : sorted) {
      for (int n = chain.size();
          n >= 2 && !turnsLeft(chain.get(n - 2), chain.get(n - 1), next);
          n--) {
        chain.remove(n - 1);
      }
      chain.add(next);
    }
    return new ArrayList<>(chain.subList(0, Math.max(0, chain.size() - 1)));
  }

  private static boolean turnsLeft(Point a, Point b, Point c) {
    return (b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x);
  }

  /** The part in which a x + b y + c is at most 0. */
  Polygon cut(double a, double b, double c) {
    List<Point> kept = new ArrayList<>();
    for (int i = 0; i < corners.size(); i++) {
      Point p = corners.get(i);
      Point q = corners.get((i + 1) % corners.size());
      double atP = a * p.x + b * p.y + c;
      double atQ = a * q.x + b * q.y + c;
      if (atP <= 0) {
        kept.add(p);
      }
      if ((atP > 0) != (atQ > 0)) {
        double share = atP / (atP - atQ);
        kept.add(new Point(p.x + share * (q.x - p.x), p.y + share * (q.y - p.y)));
      }
    }
    return new Polygon(kept);
  }

  Mark shaded(String name, int colour) {
    return mark(name, Style.SHADE, colour, corners);
  }

  /** Shades what a polygon inside this one leaves of it: once round this, and back round that. */
  Mark shadedAround(Polygon inner, String name) {
    List<Point> back = inner.closed();
    Collections.reverse(back);
    return mark(
        name, Style.SHADE, Mark.GREY, Stream.concat(closed().stream(), back.stream()).toList());
  }

  /** Its edges as a dashed line, without those that it has from the box out of which it was cut. */
  Mark outline(String name, Polygon box) {
    Point low = box.corners.get(0);
    Point high = box.corners.get(2);
    List<Point> ring = closed();
    List<Point> line = new ArrayList<>();
    for (int i = 0; i < ring.size(); i++) {
      Point p = ring.get(Math.max(0, i - 1));
      Point q = ring.get(i);
      if ((p.x == q.x && (p.x == low.x || p.x == high.x))
          || (p.y == q.y && (p.y == low.y || p.y == high.y))) {
        line.add(new Point(p.x, Double.NaN));
      }
      line.add(q);
    }
    return mark(name, Style.DASHED, Mark.BLACK, line);
  }

  private List<Point> closed() {
    List<Point> ring = new ArrayList<>(corners);
    corners.stream().findFirst().ifPresent(ring::add);
    return ring;
  }

  private static Mark mark(String name, Style style, int colour, List<Point> points) {
    return new Mark(
        name,
        style,
        colour,
        points.stream().mapToDouble(Point::x).toArray(),
        points.stream().mapToDouble(Point::y).toArray());
  }
}
