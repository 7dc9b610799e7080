package io.handsoff.solver.engine;

import io.handsoff.solver.linalg.Vectors;
import io.handsoff.solver.model.Budget;
import io.handsoff.solver.programme.Candidate;
import io.handsoff.solver.programme.ColumnTable;
import io.handsoff.solver.programme.Programme;
import org.jspecify.annotations.Nullable;

/**
 * Multipliers y, and the inputs that Lemma 1 gives for them: idle where |y' G_j| is below the
 * threshold and at a bound where it is above. A free column lies on one of its two planes, and may
 * take any value between idle and that side's bound.
 *
 * <p>A thread may use one at a time, since they share that thread's {@link Workspace}.
 */
public final class DualPoint {
  /** A price this near a plane is on it. */
  private static final double ON_PLANE = 1e-11;

  /** The price of fuel: 1, or 0 when only the reach of the inputs matters. */
  final double threshold;

  final double[] multipliers;

  /** The demand that the inputs at their bounds leave. It is the dual function's gradient. */
  final double[] residual;

  final int[] free;
  final int[] freeSide;
  int freeCount;
  Programme programme;
  Workspace work = Workspace.ofThread();
  int columns;
  int iterations;

  /** The size of the demand and of the terms taken from it, on which rounding depends. */
  double scale;

  DualPoint(Programme programme, double[] start, double threshold, Budget budget) {
    this.programme = programme;
    this.threshold = threshold;
    multipliers = start.clone();
    residual = new double[start.length];
    free = new int[start.length];
    freeSide = new int[start.length];
    addColumns(budget);
  }

  /** The point y = 0, at which every input is idle. */
  public static DualPoint origin(Programme programme, Budget budget) {
    DualPoint point = new DualPoint(programme, new double[programme.demand().length], 1, budget);
    point.reprice(budget);
    return point;
  }

  /** The point of an earlier solution, whose columns lie within the programme. */
  public static DualPoint at(Programme programme, Candidate earlier, Budget budget) {
    DualPoint point = new DualPoint(programme, earlier.multipliers(), 1, budget);
    for (int n = 0; n < earlier.columns().length; n++) {
      int column = earlier.columns()[n];
      int side = earlier.values()[n] > 0 ? 1 : -1;
      if (earlier.atBound()[n]) {
        point.setLevel(column, side);
      } else if (point.freeCount < point.free.length) {
        point.addFree(column, side);
      }
    }
    point.reprice(budget);
    return point;
  }

  /** Goes on with the same programme over more steps. */
  public void extend(Programme longer, Budget budget) {
    programme = longer;
    addColumns(budget);
    reprice(budget);
  }

  private void addColumns(Budget budget) {
    work = work.withRoomFor(programme.columns(), budget);
    double[] lower = programme.bounds().lower();
    double[] upper = programme.bounds().upper();
    int inputs = lower.length;
    for (int i = 0; i < inputs; i++) {
      double floor = lower[i] < 0 ? -threshold : Double.NEGATIVE_INFINITY;
      double ceiling = upper[i] > 0 ? threshold : Double.POSITIVE_INFINITY;
      for (int k = columns / inputs, j = columns + i; k < programme.steps(); k++, j += inputs) {
        double growth = programme.table().growth(k);
        work.lower[j] = growth * lower[i];
        work.upper[j] = growth * upper[i];
        work.floor[j] = floor;
        work.ceiling[j] = ceiling;
        work.level[j] = 0;
      }
    }
    columns = programme.columns();
  }

  public Programme programme() {
    return programme;
  }

  /** The pivots or rounds that engines have spent on this point. */
  public int iterations() {
    return iterations;
  }

  /** The solution that these levels and free columns give, if there is one. No engine runs. */
  public @Nullable Candidate completed(Budget budget) {
    return Completion.of(this, budget);
  }

  /** Computes the prices afresh, and corrects the levels and the residual to match. */
  void reprice(Budget budget) {
    ColumnTable table = programme.table();
    budget.spend((long) columns * (2 + multipliers.length));
    double[] price = work.price;
    table.price(multipliers, price, columns);
    double size = Vectors.norm(multipliers);
    int kept = 0;
    for (int n = 0; n < freeCount; n++) {
      // A free column that has left its plane is free no longer.
      if (Math.abs(price[free[n]] - freeSide[n] * threshold) <= 1e4 * slack(free[n], size)) {
        price[free[n]] = freeSide[n] * threshold;
        free[kept] = free[n];
        freeSide[kept++] = freeSide[n];
      }
    }
    freeCount = kept;
    double shrink = 1;
    for (int j = 0; j < columns; j++) {
      double beyond = Math.max(price[j] - work.ceiling[j], work.floor[j] - price[j]);
      if (beyond > 0 && beyond > slack(j, size)) {
        int side = price[j] > 0 ? 1 : -1;
        double bound = Math.abs(price[j]) > threshold ? bound(j, side) : 0;
        if (Double.isInfinite(bound)) {
          shrink = Math.min(shrink, threshold / Math.abs(price[j]));
        } else {
          setLevel(j, bound == 0 ? 0 : side);
        }
      }
    }
    if (shrink < 1) {
      // No input can be at an infinite bound, so y retreats to that input's plane.
      System.arraycopy(Vectors.scaled(shrink, multipliers), 0, multipliers, 0, multipliers.length);
      freeCount = 0;
      reprice(budget);
    } else {
      recomputeResidual();
    }
  }

  /** How far from a plane rounding may leave the price of a column, given the size of y. */
  double slack(int column, double size) {
    return ON_PLANE * threshold + 16 * Vectors.EPSILON * size * programme.table().norm(column);
  }

  /** Sums the residual afresh, which drops the rounding of earlier updates. */
  void recomputeResidual() {
    ColumnTable table = programme.table();
    System.arraycopy(programme.demand(), 0, residual, 0, residual.length);
    scale = Vectors.norm(residual);
    for (int j = 0; j < columns; j++) {
      if (work.level[j] != 0) {
        double value = value(j);
        table.addColumn(j, -value, residual);
        scale += Math.abs(value) * table.norm(j);
      }
    }
  }

  double bound(int column, int side) {
    return side > 0 ? work.upper[column] : work.lower[column];
  }

  /** The value of a column that is not free. */
  double value(int column) {
    return work.level[column] == 0 ? 0 : bound(column, work.level[column]);
  }

  /** Changes a column's level, and the residual with it. */
  void move(int column, int level) {
    double before = value(column);
    setLevel(column, level);
    double change = value(column) - before;
    if (change != 0) {
      programme.table().addColumn(column, -change, residual);
    }
  }

  private void setLevel(int j, int level) {
    work.level[j] = (byte) level;
    if (level == 0) {
      work.floor[j] = work.lower[j] < 0 ? -threshold : Double.NEGATIVE_INFINITY;
      work.ceiling[j] = work.upper[j] > 0 ? threshold : Double.POSITIVE_INFINITY;
    } else {
      work.floor[j] = level > 0 ? threshold : Double.NEGATIVE_INFINITY;
      work.ceiling[j] = level > 0 ? Double.POSITIVE_INFINITY : -threshold;
    }
  }

  void addFree(int column, int side) {
    free[freeCount] = column;
    freeSide[freeCount++] = side;
  }
}
