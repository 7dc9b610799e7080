package io.handsoff.solver.engine;

import io.handsoff.solver.linalg.Vectors;
import io.handsoff.solver.model.Budget;
import io.handsoff.solver.programme.Candidate;
import io.handsoff.solver.programme.ColumnTable;
import io.handsoff.solver.programme.Programme;
import java.util.Arrays;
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

  /** The residual is summed afresh once this many times its scale has passed through it. */
  private static final double MAX_TRAFFIC = 8;

  /** The price of fuel: 1, or 0 when only the reach of the inputs matters. */
  final double threshold;

  final double[] multipliers;

  /** The demand that the inputs at their bounds leave. It is the dual function's gradient. */
  final double[] residual;

  final int[] free;
  final int[] freeSide;
  int freeCount;
  Programme programme;
  ColumnTable table;
  Workspace work = Workspace.ofThread();
  int columns;
  int iterations;

  /** The size of the demand and of the terms taken from it, on which rounding depends. */
  double scale;

  /** The size of all the changes to the residual since it was summed. */
  private double traffic;

  private final double[] lower;
  private final double[] upper;

  DualPoint(Programme programme, double[] start, double threshold, Budget budget) {
    this.programme = programme;
    this.threshold = threshold;
    table = programme.table();
    lower = programme.bounds().lower();
    upper = programme.bounds().upper();
    multipliers = start.clone();
    residual = programme.demand().clone();
    scale = Vectors.norm(residual);
    free = new int[start.length];
    freeSide = new int[start.length];
    addIdleColumns(budget);
  }

  /** The point y = 0, at which every input is idle. */
  public static DualPoint origin(Programme programme, Budget budget) {
    DualPoint point = new DualPoint(programme, new double[programme.demand().length], 1, budget);
    Arrays.fill(point.work.price, 0, point.columns, 0);
    return point;
  }

  /** The point of an earlier solution, whose columns lie within the programme. */
  public static DualPoint at(Programme programme, Candidate earlier, Budget budget) {
    DualPoint point = new DualPoint(programme, earlier.multipliers(), 1, budget);
    for (int n = 0; n < earlier.columns().length; n++) {
      int side = earlier.values()[n] > 0 ? 1 : -1;
      if (earlier.atBound()[n]) {
        point.setLevel(earlier.columns()[n], side);
      } else if (point.freeCount < point.free.length) {
        point.addFree(earlier.columns()[n], side);
      }
    }
    point.reprice(budget);
    return point;
  }

  /** Goes on with the same programme over more steps. */
  public void extend(Programme longer, Budget budget) {
    programme = longer;
    table = longer.table();
    addIdleColumns(budget);
    reprice(budget);
  }

  private void addIdleColumns(Budget budget) {
    int end = programme.columns();
    work = work.withRoomFor(end, budget);
    Arrays.fill(work.level, columns, end, (byte) 0);
    Arrays.fill(work.floor, columns, end, -threshold);
    Arrays.fill(work.ceiling, columns, end, threshold);
    for (int i = 0; i < lower.length; i++) {
      for (int j = columns + i; j < end && (lower[i] == 0 || upper[i] == 0); j += lower.length) {
        setLevel(j, 0);
      }
    }
    columns = end;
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
    double factor = 1;
    for (int j = 0; j < columns; j++) {
      double above = price[j] - work.ceiling[j];
      double below = work.floor[j] - price[j];
      if ((above > 0 || below > 0) && Math.max(above, below) > slack(j, size)) {
        int side = price[j] > 0 ? 1 : -1;
        double bound = Math.abs(price[j]) > threshold ? bound(j, side) : 0;
        if (Double.isInfinite(bound)) {
          factor = Math.min(factor, threshold / Math.abs(price[j]));
        } else {
          setLevel(j, bound == 0 ? 0 : side);
        }
      }
    }
    if (factor < 1) {
      // No input can be at an infinite bound, so y retreats to that input's plane.
      shrink(factor, budget);
    } else {
      sumResidual();
    }
  }

  /** Scales y down, which takes it off every plane. */
  void shrink(double factor, Budget budget) {
    for (int r = 0; r < multipliers.length; r++) {
      multipliers[r] *= factor;
    }
    freeCount = 0;
    reprice(budget);
  }

  /** How far from a plane rounding may leave the price of a column, given the size of y. */
  double slack(int column, double size) {
    return ON_PLANE * threshold + 16 * Vectors.EPSILON * size * table.norm(column);
  }

  /** Sums the residual afresh if its updates may have left rounding in it. Returns whether so. */
  boolean refreshResidual() {
    boolean stale = !(traffic <= MAX_TRAFFIC * scale);
    if (stale) {
      sumResidual();
    }
    return stale;
  }

  private void sumResidual() {
    System.arraycopy(programme.demand(), 0, residual, 0, residual.length);
    int count = listAtBound();
    scale =
        Vectors.norm(residual) + table.subtract(work.listed, work.listedValues, count, residual);
    traffic = 0;
  }

  /** The value of the dual function. */
  double height() {
    double cost = 0;
    for (int n = listAtBound() - 1; n >= 0; n--) {
      cost += Math.abs(work.listedValues[n]);
    }
    return threshold * cost + Vectors.dot(multipliers, residual);
  }

  /** Lists in the workspace the columns at a bound, ascending, and returns their number. */
  int listAtBound() {
    byte[] level = work.level;
    int count = 0;
    for (int j = 0; j < columns; j++) {
      if (level[j] != 0) {
        work.listed[count] = j;
        work.listedValues[count++] = bound(j, level[j]);
      }
    }
    return count;
  }

  double bound(int column, int side) {
    return table.growth(column) * (side > 0 ? upper : lower)[table.input(column)];
  }

  /** The value of a column that is not free. */
  double value(int column) {
    return work.level[column] == 0 ? 0 : bound(column, work.level[column]);
  }

  /** Changes a column's level, and the residual with it. */
  void move(int column, int level) {
    if (work.level[column] != level) {
      table.addColumn(column, -relevel(column, level), residual);
    }
  }

  /** Moves the columns of the first crossings by one level each, the way that their prices go. */
  void cross(Crossings crossings, int count) {
    int done = 0;
    while (done < count) {
      int batch = Math.min(count - done, work.listed.length);
      for (int n = 0; n < batch; n++) {
        int column = crossings.column(done + n);
        work.listed[n] = column;
        work.listedValues[n] =
            relevel(column, work.level[column] + (work.rate[column] > 0 ? 1 : -1));
      }
      table.subtract(work.listed, work.listedValues, batch, residual);
      done += batch;
    }
    // Late inputs can have huge bounds, whose coming and going would drown the residual.
    if (!(traffic <= 1000 * MAX_TRAFFIC * scale)) {
      sumResidual();
    }
  }

  /** Changes a column's level, and returns the change of its value. */
  private double relevel(int column, int level) {
    double before = value(column);
    setLevel(column, level);
    double after = value(column);
    scale += (Math.abs(after) - Math.abs(before)) * table.norm(column);
    traffic += Math.abs(after - before) * table.norm(column);
    return after - before;
  }

  private void setLevel(int j, int level) {
    work.level[j] = (byte) level;
    if (level == 0) {
      work.floor[j] = lower[table.input(j)] < 0 ? -threshold : Double.NEGATIVE_INFINITY;
      work.ceiling[j] = upper[table.input(j)] > 0 ? threshold : Double.POSITIVE_INFINITY;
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
