package io.handsoff.solver.lp.engine;

import static io.handsoff.solver.numerics.Tolerances.GOOD_PIVOT;
import static io.handsoff.solver.numerics.Tolerances.NEARLY_FLAT;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The Commons Math engine's step where there are many rows. A programme over all multipliers would
 * take {@code SimplexSolver} milliseconds, so it gets only the few steepest edges of the basis, and
 * chooses how far to go along each (multiple pricing: Orchard-Hays, 1968).
 */
final class JointStep {
  private static final int EDGES = 4;

  /** On average, an edge may be followed this many times as far as it could be alone. */
  private static final double BOX = 2;

  /** A way off one plane of the basis, and the plane at which it alone stops rising. */
  private record Edge(
      int slot,
      double excess,
      double[] direction,
      double gain,
      double length,
      int column,
      int side) {}

  /** What came of a step. */
  enum Outcome {
    MOVED,
    ONE_EDGE,
    FAILED
  }

  private final DualPoint point;
  private final LineSearch search;
  private final Budget budget;

  JointStep(DualPoint point, LineSearch search, Budget budget) {
    this.point = point;
    this.search = search;
    this.budget = budget;
  }

  /**
   * Moves the point and the basis, unless one edge is all that there is to follow.
   *
   * @param excess per slot, by how much its value is outside its range
   * @param slopes per slot, the rise along its edge, or zero. They are used up
   */
  Outcome take(Basis basis, double[] excess, double[] slopes) {

    List<Edge> edges = edges(basis, excess, slopes);
    if (edges.size() < 2) {
      return Outcome.ONE_EDGE;
    }
    double[] shares =
        SmallProgrammes.shares(
            edges.stream().mapToDouble(Edge::gain).toArray(), walls(edges), BOX, budget);
    if (shares == null || !(Vectors.maxAbs(shares) > 0)) {
      return Outcome.FAILED;
    }

    double[] direction = new double[slopes.length];
    for (int n = 0; n < shares.length; n++) {
      Edge edge = edges.get(n);
      if (shares[n] > 0) {
        Vectors.addTo(direction, shares[n] * edge.length(), edge.direction());
        basis.release(edge.slot(), edge.excess());
      }
    }
    basis.publish(-1);
    direction = Vectors.unit(direction);
    double slope = Vectors.dot(direction, point.residual) - 2 * Vectors.EPSILON * point.scale;

    if (slope > 0 && search.climb(direction, slope, budget)) {
      enter(basis, search.stopColumn(), search.stopSide());
      edges.forEach(edge -> enter(basis, edge.column(), edge.side()));
    }

    return Outcome.MOVED;
  }

  private List<Edge> edges(Basis basis, double[] excess, double[] slopes) {
    List<Edge> edges = new ArrayList<>();
    for (int n = 0; n < EDGES; n++) {
      int slot = 0;
      int rising = 0;
      for (int i = 0; i < slopes.length; i++) {
        slot = slopes[i] > slopes[slot] ? i : slot;
        rising += slopes[i] > NEARLY_FLAT * point.scale ? 1 : 0;
      }
      if (rising == 0 || rising + n < 2) {
        break;
      }
      double[] direction = Vectors.scaled(slopes[slot] / excess[slot], basis.inverse[slot]);
      if (!search.look(direction, slopes[slot], budget) || search.length() == 0) {
        break;
      }
      edges.add(
          new Edge(
              slot,
              excess[slot],
              direction,
              slopes[slot] * search.length(),
              search.length(),
              search.stopColumn(),
              search.stopSide()));
      slopes[slot] = 0;
    }
    return edges;
  }

  /** For each edge's plane, the share of the way to it that each edge covers. */
  private double[][] walls(List<Edge> edges) {
    return Matrices.mapRows(
        edges.size(),
        n -> {
          Edge own = edges.get(n);
          double[] column = point.table.column(own.column());
          double gap = point.plane(own.column(), own.side()) - point.price[own.column()];
          double[] row = new double[edges.size()];
          Arrays.setAll(
              row,
              e -> edges.get(e).length() * Vectors.dot(edges.get(e).direction(), column) / gap);
          return row;
        });
  }

  private void enter(Basis basis, int column, int side) {
    double miss = Math.abs(point.plane(column, side) - point.price[column]);
    if (miss <= point.slack(column, Vectors.norm(point.multipliers)) && !basis.holds(column)) {
      point.move(column, 0);
      point.price[column] = point.plane(column, side);
      basis.offer(column, side, 0, GOOD_PIVOT, budget);
      basis.publish(-1);
    }
  }
}
