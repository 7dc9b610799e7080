package io.handsoff.solver.engine;

import io.handsoff.solver.linalg.Vectors;
import io.handsoff.solver.model.Budget;

/**
 * Moves a point to the top of the dual function along a direction, over any number of planes. In a
 * dual simplex this is the long-step ratio test.
 */
final class LineSearch {
  /** A rate below this share of the direction and the column is rounding, and no pivot. */
  private static final double PARALLEL = 1e-12;

  /** Added to each gap, so that of planes that meet in a point the steepest is taken (Harris). */
  private static final double TIE = 1e-13;

  private final DualPoint point;

  /** Only planes within this distance are gathered at first: a few times the last step. */
  private double reach = Double.POSITIVE_INFINITY;

  private int stopColumn;
  private int stopSide;
  private double length;

  LineSearch(DualPoint point) {
    this.point = point;
  }

  /** The column on whose plane the last search ended. It was left idle. */
  int stopColumn() {
    return stopColumn;
  }

  int stopSide() {
    return stopSide;
  }

  /** How far the last search went. */
  double length() {
    return length;
  }

  /**
   * Searches along a direction of length 1 that keeps the free columns on their planes.
   *
   * @param slope the rise of the dual function at the start, less what may be rounding
   * @return false, with nothing moved, if the function rises for ever
   */
  boolean climb(double[] direction, double slope, Budget budget) {
    Workspace work = point.work;
    budget.spend((long) point.columns * (4 + direction.length) + 200);
    point.programme.table().price(direction, work.rate, point.columns);
    for (int n = 0; n < point.freeCount; n++) {
      work.rate[point.free[n]] = 0;
    }
    double limit = reach;
    while (gather(limit, slope) < slope) {
      if (limit == Double.POSITIVE_INFINITY) {
        return false;
      }
      limit = limit < 100 * reach ? 16 * limit : Double.POSITIVE_INFINITY;
    }
    Crossings crossings = work.crossings;
    if (crossings.count() == 0) {
      return false;
    }
    int stop = crossings.select(slope);
    stopColumn = crossings.column(stop);
    stopSide = crossings.side(stop);
    for (int i = 0; i < stop; i++) {
      int column = crossings.column(i);
      point.move(column, work.level[column] + (work.rate[column] > 0 ? 1 : -1));
    }
    point.move(stopColumn, 0);
    length =
        Math.max(0, (stopSide * point.threshold - work.price[stopColumn]) / work.rate[stopColumn]);
    addTo(work.price, length, work.rate, point.columns);
    work.price[stopColumn] = stopSide * point.threshold;
    Vectors.addTo(point.multipliers, length, direction);
    if (length > 0) {
      reach = 2 * length;
    }
    return true;
  }

  private static void addTo(double[] price, double length, double[] rate, int columns) {
    for (int j = 0; j < columns; j++) {
      price[j] += length * rate[j];
    }
  }

  /** Gathers the planes within a distance, or enough of the nearer. Returns their total weight. */
  private double gather(double distance, double slope) {
    Workspace work = point.work;
    double[] price = work.price;
    double[] rate = work.rate;
    double[] floor = work.floor;
    double[] ceiling = work.ceiling;
    Crossings crossings = work.crossings;
    crossings.clear();
    double limit = distance;
    double total = 0;
    for (int j = 0; j < point.columns; j++) {
      double there = price[j] + limit * rate[j];
      if (there > ceiling[j] || there < floor[j]) {
        double speed = Math.abs(rate[j]);
        int way = rate[j] > 0 ? 1 : -1;
        double gap = way > 0 ? ceiling[j] - price[j] : price[j] - floor[j];
        if (speed <= PARALLEL * point.programme.table().norm(j)
            || gap == Double.POSITIVE_INFINITY) {
          continue;
        }
        int side = work.level[j] == 0 ? way : -way;
        double at = (Math.max(gap, 0) + TIE) / speed;
        double weight = speed * Math.abs(point.bound(j, side));
        crossings.add(j, side, at, weight);
        total += weight;
        if (side != way
            && weight < slope
            && way * there > point.threshold
            && point.bound(j, way) != 0) {
          // From one bound, through idle, to the other.
          at = Math.max(Math.nextUp(at), at + 2 * point.threshold / speed);
          weight = speed * Math.abs(point.bound(j, way));
          crossings.add(j, way, at, weight);
          total += weight;
        }
        if (weight >= slope && at < limit) {
          limit = at;
        }
      }
    }
    return total;
  }
}
