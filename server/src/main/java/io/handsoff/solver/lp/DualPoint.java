package io.handsoff.solver.lp;

import static io.handsoff.solver.numerics.Tolerances.DRIFTED;
import static io.handsoff.solver.numerics.Tolerances.ON_PLANE;

import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Multipliers y, and the inputs that Lemma 1 gives for them: idle where |y' G_j| is below the cost
 * and at a bound where it is above. A free column lies on one of its two planes, and may take any
 * value between idle and that side's bound.
 *
 * <p>It holds all the state of an engine, and belongs to one thread.
 */
public final class DualPoint {

  /** The residual is summed afresh once this many times its scale has passed through it. */
  private static final double MAX_TRAFFIC = 8;

  /** The arrays with an entry per column, and a breakpoint for each. */
  private static final int BYTES_PER_COLUMN = 72;

  public final double[] multipliers;

  /**
   * The right-hand side that the inputs at their bounds leave. It is the dual function's gradient.
   */
  public final double[] residual;

  public final int[] free;
  public final int[] freeSide;
  public int freeCount;
  public Programme programme;
  public ColumnTable table;

  /** y' G_j. */
  public double[] price = {};

  /** The change of each price along the direction of a line search. */
  public double[] rate = {};

  /** The prices between which a column keeps its level. */
  public double[] floor = {};

  public double[] ceiling = {};

  /** -1 at the lower bound, 1 at the upper, and 0 if idle or free. */
  public byte[] level = {};

  /** A list of columns, with a value each. */
  int[] listed = {};

  double[] listedValues = {};

  public int columns;
  public int iterations;
  public boolean trusted;

  /** How many columns are at a bound. */
  int saturated;

  /** The size of the right-hand side and of the terms taken from it, on which rounding depends. */
  public double scale;

  /** The size of all the changes to the residual since it was summed. */
  private double traffic;

  private @Nullable BitSet replaced;
  private final double[] lower;
  private final double[] upper;
  private final double[] downCost;
  private final double[] upCost;

  public DualPoint(Programme programme, double[] start, Budget budget) {
    this.programme = programme;

    table = programme.table();
    lower = programme.bounds().lower();
    upper = programme.bounds().upper();
    downCost = programme.bounds().downCost();
    upCost = programme.bounds().upCost();
    multipliers = start.clone();
    residual = programme.rhs().clone();
    scale = Vectors.norm(residual);
    free = new int[start.length];
    freeSide = new int[start.length];
    addIdleColumns(budget);
  }

  /** The point y = 0, at which every input is idle. */
  public static DualPoint origin(Programme programme, Budget budget) {
    return new DualPoint(programme, new double[programme.rhs().length], budget);
  }

  /** The point of an earlier solution, whose columns lie within the programme. */
  public static DualPoint at(Programme programme, Vertex earlier, Budget budget) {
    DualPoint point = new DualPoint(programme, earlier.multipliers(), budget);
    for (int n = earlier.columns().length - 1; n >= 0; n--) {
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

  /**
   * Says that this is probably the top already, so that the next run does not pivot on rounding.
   */
  public void mayBeTop() {
    trusted = true;
  }

  /** Goes on with the same programme over more steps. */
  public void extend(Programme longer, Budget budget) {
    programme = longer;
    table = longer.table();
    addIdleColumns(budget);
    reprice(budget);
  }

  /** Goes on after an inequality whose slack is free, and above zero, has been made another. */
  public void replaced(int slack) {
    int row = programme.equations() + slack;
    setLevel(programme.inputColumns() + slack, 0);
    int count = listAtBound();
    residual[row] = programme.rhs()[row] - table.combine(row, listed, listedValues, count);
    scale = Math.max(scale, Math.abs(programme.rhs()[row]));
    multipliers[row] = 0;
    replaced = replaced == null ? new BitSet() : replaced;
    replaced.set(row);
  }

  /** One of the rows that have been replaced since an engine last asked, or -1. */
  public int takeReplaced() {
    if (replaced == null || replaced.isEmpty()) {
      return -1;
    }
    int row = replaced.nextSetBit(0);
    replaced.clear(row);
    return row;
  }

  /** The columns that are at a bound or free, each with its side for a value. */
  public Vertex basis() {
    int count = listAtBound();
    int[] all = Arrays.copyOf(listed, count + freeCount);
    System.arraycopy(free, 0, all, count, freeCount);
    Arrays.sort(all);
    Vertex basis = new Vertex(all, new double[all.length], new boolean[all.length], multipliers);
    for (int n = 0; n < all.length; n++) {
      basis.values()[n] = level[all[n]];
      basis.atBound()[n] = level[all[n]] != 0;
    }
    for (int n = 0; n < freeCount; n++) {
      basis.values()[basis.before(free[n])] = freeSide[n];
    }
    return basis;
  }

  private void addIdleColumns(Budget budget) {
    int end = programme.columns();
    if (end > columns) {
      budget.reserve((long) BYTES_PER_COLUMN * (end - columns));
      price = new double[end];
      rate = new double[end];
      floor = Arrays.copyOf(floor, end);
      ceiling = Arrays.copyOf(ceiling, end);
      level = Arrays.copyOf(level, end);
    }
    // Idle steps are all alike, so they are copied, twice as many at a time.
    int first = columns;
    int inputs = programme.inputColumns();
    for (; columns < Math.min(inputs, first + table.kinds()); columns++) {
      setLevel(columns, 0);
    }
    while (columns < inputs) {
      int count = Math.min(columns - first, inputs - columns);
      System.arraycopy(floor, first, floor, columns, count);
      System.arraycopy(ceiling, first, ceiling, columns, count);
      columns += count;
    }
    for (; columns < end; columns++) {
      setLevel(columns, 0);
    }
  }

  /** The solution that these levels and free columns give, if there is one. No engine runs. */
  public @Nullable Vertex completed(Budget budget) {
    return Completion.of(this, budget);
  }

  /** Computes the prices afresh, and corrects the levels and the residual to match. */
  public void reprice(Budget budget) {
    budget.spend((long) columns * (4 + multipliers.length / 3));
    programme.clampToSlacks(multipliers);
    table.price(multipliers, price, columns);
    double size = Vectors.norm(multipliers);
    int kept = 0;
    for (int n = 0; n < freeCount; n++) {
      // A free column that has left its plane is free no longer.
      if (Math.abs(price[free[n]] - plane(free[n], freeSide[n]))
          <= DRIFTED * slack(free[n], size)) {
        price[free[n]] = plane(free[n], freeSide[n]);
        free[kept] = free[n];
        freeSide[kept++] = freeSide[n];
      }
    }
    freeCount = kept;
    double factor = 1;
    for (int j = 0; j < columns; j++) {
      double above = price[j] - ceiling[j];
      double below = floor[j] - price[j];
      if ((above > 0 || below > 0) && Math.max(above, below) > slack(j, size)) {
        int side = price[j] > 0 ? 1 : -1;
        double bound = side * (price[j] - plane(j, side)) > 0 ? bound(j, side) : 0;
        if (Double.isInfinite(bound)) {
          factor = Math.min(factor, plane(j, side) / price[j]);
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
  public void shrink(double factor, Budget budget) {
    for (int r = 0; r < multipliers.length; r++) {
      multipliers[r] *= factor;
    }
    freeCount = 0;
    reprice(budget);
  }

  /** How far from a plane rounding may leave the price of a column, given the size of y. */
  public double slack(int column, double size) {
    int kind = table.input(column);
    return ON_PLANE * Math.min(1, downCost[kind] + upCost[kind])
        + 16 * Vectors.EPSILON * size * table.norm(column);
  }

  /** Sums the residual afresh if its updates may have left rounding in it. Returns whether so. */
  public boolean refreshResidual() {
    boolean stale = !(traffic <= MAX_TRAFFIC * scale);
    if (stale) {
      sumResidual();
    }
    return stale;
  }

  private void sumResidual() {
    System.arraycopy(programme.rhs(), 0, residual, 0, residual.length);
    int count = listAtBound();
    scale = Vectors.norm(residual) + table.subtract(listed, listedValues, count, residual);
    traffic = 0;
  }

  /** The value of the dual function. */
  public double height() {
    double cost = 0;
    for (int n = listAtBound() - 1; n >= 0; n--) {
      cost += programme.cost(listed[n], listedValues[n]);
    }
    return cost + Vectors.dot(multipliers, residual);
  }

  /** Lists the columns at a bound, ascending, and returns their number. */
  int listAtBound() {

    int count = 0;
    makeRoomToList(saturated);
    for (int j = 0; count < saturated; j++) {
      if (level[j] != 0) {
        listed[count] = j;
        listedValues[count++] = bound(j, level[j]);
      }
    }
    return count;
  }

  private void makeRoomToList(int count) {
    if (count > listed.length) {
      listed = new int[count + count / 4];
      listedValues = new double[listed.length];
    }
  }

  /** The price at which a column becomes worth using on that side. */
  public double plane(int column, int side) {
    return side > 0 ? upCost[table.input(column)] : -downCost[table.input(column)];
  }

  public double bound(int column, int side) {
    return table.growth(column) * (side > 0 ? upper : lower)[table.input(column)];
  }

  /** The value of a column that is not free. */
  public double value(int column) {
    return level[column] == 0 ? 0 : bound(column, level[column]);
  }

  /** Changes a column's level, and the residual with it. */
  public void move(int column, int to) {
    if (level[column] != to) {
      table.addColumn(column, -relevel(column, to), residual);
    }
  }

  /** Moves the columns of the first breakpoints by one level each, the way that their prices go. */
  void cross(Breakpoints breakpoints, int count) {
    makeRoomToList(count);
    for (int n = 0; n < count; n++) {
      int column = breakpoints.column(n);
      listed[n] = column;
      listedValues[n] = relevel(column, level[column] + (rate[column] > 0 ? 1 : -1));
    }
    table.subtract(listed, listedValues, count, residual);
    // Late inputs can have huge bounds, whose coming and going would drown the residual.
    if (!(traffic <= 1000 * MAX_TRAFFIC * scale)) {
      sumResidual();
    }
  }

  /** Changes a column's level, and returns the change of its value. */
  private double relevel(int column, int to) {
    double before = value(column);
    setLevel(column, to);
    double after = value(column);
    scale += (Math.abs(after) - Math.abs(before)) * table.norm(column);
    traffic += Math.abs(after - before) * table.norm(column);
    return after - before;
  }

  public void setLevel(int j, int to) {
    int kind = table.input(j);
    saturated += (to & 1) - (level[j] & 1);
    level[j] = (byte) to;
    if (to == 0) {
      floor[j] = lower[kind] < 0 ? -downCost[kind] : Double.NEGATIVE_INFINITY;
      ceiling[j] = upper[kind] > 0 ? upCost[kind] : Double.POSITIVE_INFINITY;
    } else {
      floor[j] = to > 0 ? upCost[kind] : Double.NEGATIVE_INFINITY;
      ceiling[j] = to > 0 ? Double.POSITIVE_INFINITY : -downCost[kind];
    }
  }

  public void addFree(int column, int side) {
    free[freeCount] = column;
    freeSide[freeCount++] = side;
  }
}
