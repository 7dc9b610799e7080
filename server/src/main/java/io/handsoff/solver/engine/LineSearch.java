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

  /** A first look takes about this many steps of the horizon, evenly spaced. */
  private static final int SAMPLED_STEPS = 8;

  /**
   * The sample is asked for this many times its share of the slope, so that it seldom falls short.
   */
  private static final double MARGIN = 1.5;

  private final DualPoint point;
  private int stopColumn;
  private int stopSide;
  private double length;
  private int crossed;

  /** The total weight of the crossings gathered so far. */
  private double gathered;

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

  /** How many planes the last search went past. */
  int crossed() {
    return crossed;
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
    point.table.price(direction, work.rate, point.columns);
    for (int n = 0; n < point.freeCount; n++) {
      work.rate[point.free[n]] = 0;
    }
    double limit = likelyLimit(slope);
    for (int tries = 0; !gatherAll(limit, slope); tries++) {
      if (limit == Double.POSITIVE_INFINITY) {
        return false;
      }
      limit = tries < 2 ? 4 * limit : Double.POSITIVE_INFINITY;
    }
    Crossings crossings = work.crossings;
    crossed = crossings.select(slope);
    stopColumn = crossings.column(crossed);
    stopSide = crossings.side(crossed);
    point.cross(crossings, crossed);
    point.move(stopColumn, 0);
    length =
        Math.max(0, (stopSide * point.threshold - work.price[stopColumn]) / work.rate[stopColumn]);
    addTo(work.price, length, work.rate, point.columns);
    work.price[stopColumn] = stopSide * point.threshold;
    Vectors.addTo(point.multipliers, length, direction);
    return true;
  }

  private static void addTo(double[] price, double length, double[] rate, int columns) {
    for (int j = 0; j < columns; j++) {
      price[j] += length * rate[j];
    }
  }

  /** A distance that is probably just past the top, from a sample of the steps. */
  private double likelyLimit(double slope) {
    int stride = point.programme.steps() / SAMPLED_STEPS;
    double limit = Double.POSITIVE_INFINITY;
    if (stride < 2) {
      return limit;
    }
    int inputs = point.table.inputs();
    double share = MARGIN * slope / stride;
    begin();
    for (int first = 0; first < point.columns; first += stride * inputs) {
      limit = gather(first, first + inputs, limit, share);
    }
    Crossings crossings = point.work.crossings;
    return gathered > 0 && gathered >= share
        ? crossings.distance(crossings.select(share)) * (1 + 1e-9)
        : limit;
  }

  private void begin() {
    point.work.crossings.clear();
    gathered = 0;
  }

  /** Whether the planes within the limit use up the slope. */
  private boolean gatherAll(double limit, double slope) {
    begin();
    gather(0, point.columns, limit, slope);
    return gathered > 0 && gathered >= slope;
  }

  /** Gathers planes within a distance. Returns that distance, or a nearer one that is enough. */
  private double gather(int from, int to, double distance, double slope) {
    double[] price = point.work.price;
    double[] rate = point.work.rate;
    double[] floor = point.work.floor;
    double[] ceiling = point.work.ceiling;
    double limit = distance;
    for (int j = from; j < to; j++) {
      double there = price[j] + limit * rate[j];
      if (there > ceiling[j] || there < floor[j]) {
        limit = add(j, limit, slope);
      }
    }
    return limit;
  }

  private double add(int j, double limit, double slope) {
    Workspace work = point.work;
    double speed = Math.abs(work.rate[j]);
    int way = work.rate[j] > 0 ? 1 : -1;
    double gap = way > 0 ? work.ceiling[j] - work.price[j] : work.price[j] - work.floor[j];
    if (speed <= PARALLEL * point.table.norm(j) || gap == Double.POSITIVE_INFINITY) {
      return limit;
    }
    int side = work.level[j] == 0 ? way : -way;
    double at = ((gap > 0 ? gap : 0) + TIE) / speed;
    double weight = speed * Math.abs(point.bound(j, side));
    work.crossings.add(j, side, at, weight);
    gathered += weight;
    if (side != way
        && weight < slope
        && gap + 2 * point.threshold < limit * speed
        && point.bound(j, way) != 0) {
      // From one bound, through idle, to the other.
      at = Math.max(Math.nextUp(at), at + 2 * point.threshold / speed);
      weight = speed * Math.abs(point.bound(j, way));
      work.crossings.add(j, way, at, weight);
      gathered += weight;
    }
    return weight >= slope && at < limit ? at : limit;
  }
}
