package io.handsoff.solver.lp.commonsmath;

import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Chooses the few planes that one small programme sees. */
final class NearestPlanes {
  /**
   * Neighbouring steps have nearly parallel planes, which say little more than the nearest of them.
   * So a plane that is not the nearest of its neighbours counts as this many times further.
   */
  private static final double NEIGHBOUR = 4;

  /** Of the planes that the point is on, no more than this many times the wanted are taken. */
  private static final int MAX_TOUCHED = 4;

  private final DualPoint point;
  private final int[] nearest;
  private final double[] scores;

  /** Where the latest searches stopped. Forgetting these planes makes the path zigzag. */
  private final int[] recent;

  private int stops;

  NearestPlanes(DualPoint point) {
    this.point = point;
    int size = point.residual.length;
    nearest = new int[3 * size + 4];
    scores = new double[nearest.length];
    recent = new int[2 * size];
  }

  void remember(int column) {
    recent[stops++ % recent.length] = column;
  }

  /** The planes that the point is on, the nearest others, and the remembered ones. */
  List<Plane> choose(Budget budget) {
    budget.spend(4L * point.columns);
    ColumnTable table = point.table;
    int inputs = table.inputs();
    double size = Vectors.norm(point.multipliers);
    double[] distance = point.rate;
    for (int j = 0; j < point.columns; j++) {
      distance[j] =
          Math.min(point.ceiling[j] - point.price[j], point.price[j] - point.floor[j])
              / table.norm(j);
    }
    List<Plane> planes = new ArrayList<>();
    Arrays.fill(scores, Double.MAX_VALUE);
    int last = scores.length - 1;
    for (int j = 0; j < point.columns; j++) {
      double own = distance[j];
      if (own * table.norm(j) <= point.slack(j, size)) {
        if (planes.size() < MAX_TOUCHED * nearest.length) {
          planes.add(Plane.nearest(point, j, size));
        }
      } else if (own < scores[last]) {
        boolean best =
            (j < inputs || own <= distance[j - inputs])
                && (j + inputs >= point.columns || own <= distance[j + inputs]);
        offer(j, best ? own : NEIGHBOUR * own);
      }
    }
    int room = Math.max(nearest.length - planes.size(), nearest.length / 2);
    for (int n = 0; n < room && scores[n] < Double.MAX_VALUE; n++) {
      planes.add(Plane.nearest(point, nearest[n], size));
    }
    for (int n = 0; n < Math.min(stops, recent.length); n++) {
      if (!contains(planes, recent[n])) {
        planes.add(Plane.nearest(point, recent[n], size));
      }
    }
    return planes;
  }

  /** Inserts a column among the nearest, which are kept in order. */
  private void offer(int column, double score) {
    int at = scores.length - 1;
    if (score < scores[at]) {
      for (; at > 0 && scores[at - 1] > score; at--) {
        scores[at] = scores[at - 1];
        nearest[at] = nearest[at - 1];
      }
      scores[at] = score;
      nearest[at] = column;
    }
  }

  private static boolean contains(List<Plane> planes, int column) {
    for (Plane plane : planes) {
      if (plane.column() == column) {
        return true;
      }
    }
    return false;
  }
}
