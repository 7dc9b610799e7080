package io.handsoff.solver.lp;

import static io.handsoff.solver.numerics.Tolerances.JUST_PAST;
import static io.handsoff.solver.numerics.Tolerances.NO_PIVOT;
import static io.handsoff.solver.numerics.Tolerances.TIE;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;

/**
 * Moves a point to the top of the dual function along a direction, over any number of planes. In a
 * dual simplex this is the long-step ratio test.
 */
public final class LineSearch {

  /** A first look takes about this many steps of the horizon, evenly spaced. */
  private static final int SAMPLED_STEPS = 8;

  /**
   * The sample is asked for this many times its share of the slope, so that it seldom falls short.
   */
  private static final double MARGIN = 1.5;

  private final DualPoint point;
  private final Breakpoints breakpoints = new Breakpoints();
  private int stopColumn;
  private int stopSide;
  private double length;
  private int crossed;

  /** The total weight of the breakpoints gathered so far. */
  private double gathered;

  public LineSearch(DualPoint point) {
    this.point = point;
  }

  /** The column on whose plane the last search ended. It was left idle. */
  public int stopColumn() {
    return stopColumn;
  }

  public int stopSide() {
    return stopSide;
  }

  /** How many planes the last search went past. */
  public int crossed() {
    return crossed;
  }

  /** How far the last search went. */
  public double length() {
    return length;
  }

  /**
   * Searches along a direction of length 1 that keeps the free columns on their planes.
   *
   * @param slope the rise of the dual function at the start, less what may be rounding
   * @return false, with nothing moved, if the function rises for ever
   */
  public boolean climb(double[] direction, double slope, Budget budget) {
    if (!look(direction, slope, budget)) {
      return false;
    }
    point.cross(breakpoints, crossed);
    point.move(stopColumn, 0);
    addTo(point.price, length, point.rate, point.columns);
    point.price[stopColumn] = point.plane(stopColumn, stopSide);
    Vectors.addTo(point.multipliers, length, direction);
    return true;
  }

  /** Finds where {@link #climb} would end, and moves nothing. */
  private boolean look(double[] direction, double slope, Budget budget) {
    budget.spend((long) point.columns * (4 + direction.length / 3) + 200);
    point.table.price(direction, point.rate, point.columns);
    for (int n = 0; n < point.freeCount; n++) {
      point.rate[point.free[n]] = 0;
    }
    double limit = likelyLimit(slope);
    for (int tries = 0; !gatherAll(limit, slope); tries++) {
      if (limit == Double.POSITIVE_INFINITY) {
        return false;
      }
      limit = tries < 2 ? 4 * limit : Double.POSITIVE_INFINITY;
    }

    crossed = breakpoints.select(slope);
    stopColumn = breakpoints.column(crossed);
    stopSide = breakpoints.side(crossed);
    length =
        Math.max(
            0,
            (point.plane(stopColumn, stopSide) - point.price[stopColumn]) / point.rate[stopColumn]);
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
    for (int first = 0; first < point.programme.inputColumns(); first += stride * inputs) {
      limit = gather(first, first + inputs, limit, share);
    }

    return gathered > 0 && gathered >= share
        ? breakpoints.distance(breakpoints.select(share)) * JUST_PAST
        : limit;
  }

  private void begin() {
    breakpoints.clear();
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
    double limit = distance;
    for (int j = nextWithin(from, to, limit); j < to; j = nextWithin(j + 1, to, limit)) {
      limit = add(j, limit, slope);
    }
    return limit;
  }

  /** The next column that has a plane within a distance. A loop without calls is unrolled. */
  private int nextWithin(int from, int to, double distance) {
    double[] price = point.price;
    double[] rate = point.rate;
    double[] floor = point.floor;
    double[] ceiling = point.ceiling;
    for (int j = from; j < to; j++) {
      double there = price[j] + distance * rate[j];
      if (there > ceiling[j] || there < floor[j]) {
        return j;
      }
    }
    return to;
  }

  private double add(int j, double limit, double slope) {
    double speed = Math.abs(point.rate[j]);
    int way = point.rate[j] > 0 ? 1 : -1;
    double gap = way > 0 ? point.ceiling[j] - point.price[j] : point.price[j] - point.floor[j];
    if (speed <= NO_PIVOT * point.table.norm(j) || gap == Double.POSITIVE_INFINITY) {
      return limit;
    }
    int side = point.level[j] == 0 ? way : -way;
    double at = ((gap > 0 ? gap : 0) + TIE) / speed;
    double weight = speed * Math.abs(point.bound(j, side));
    breakpoints.add(j, side, at, weight);
    gathered += weight;
    double width = side == way ? 0 : point.plane(j, 1) - point.plane(j, -1);
    if (side != way && weight < slope && gap + width < limit * speed && point.bound(j, way) != 0) {
      // From one bound, through idle, to the other.
      at = Math.max(Math.nextUp(at), at + width / speed);
      weight = speed * Math.abs(point.bound(j, way));
      breakpoints.add(j, way, at, weight);
      gathered += weight;
    }
    return weight >= slope && at < limit ? at : limit;
  }
}
