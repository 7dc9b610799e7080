package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Tolerances.NEGLIGIBLE;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a linear programme over some steps, stored row by row so that the JIT vectorises
 * {@link #price}. Immutable, but for the rows that {@link #withRows} adds.
 */
public final class ColumnTable {

  /** A coarse table has one step for this many. */
  public static final int STRIDE = 8;

  private final double[][] rows;
  private final double[] norms;
  private final double[] growth;
  private final int[] inputOf;
  private final int inputs;
  private final int steps;

  /**
   * The number of ranges that the inputs' columns have: one for each input, or else one for each
   * column.
   */
  private final int kinds;

  /** Threads may race to make this. Each makes the same. */
  private volatile @Nullable ColumnTable coarse;

  private ColumnTable(
      double[][] rows,
      double[] norms,
      double[] growth,
      int[] inputOf,
      int inputs,
      int kinds,
      int steps) {
    this.kinds = kinds;
    this.rows = rows;
    this.norms = norms;
    this.growth = growth;
    this.inputOf = inputOf;
    this.inputs = inputs;
    this.steps = steps;
  }

  private ColumnTable(double[][] rows, int inputs, int steps, int kinds, double[] growth) {
    this.kinds = kinds;
    this.rows = rows;
    this.inputs = inputs;
    this.steps = steps;
    this.growth = growth;
    norms = new double[growth.length];
    inputOf = new int[growth.length];
    for (double[] row : rows) {
      for (int j = 0; j < norms.length; j++) {
        norms[j] += row[j] * row[j];
      }
    }
    for (int j = 0, input = 0; j < norms.length; j++, input++) {
      norms[j] = Vectors.isSafeSquare(norms[j]) ? Math.sqrt(norms[j]) : Vectors.norm(column(j));
      input = input == kinds ? 0 : input;
      inputOf[j] = input;
    }
  }

  /** A table with the given rows, of which there is at least one, for whole steps. */
  public static ColumnTable of(double[][] rows, int inputs, double alpha) {
    double[] growth = new double[rows[0].length];
    for (int k = 0; k * inputs < growth.length; k++) {
      Arrays.fill(growth, k * inputs, (k + 1) * inputs, alpha == 1 ? 1 : Math.pow(alpha, k));
    }
    return new ColumnTable(rows, inputs, growth.length / inputs, inputs, growth);
  }

  /**
   * A table in which each column has a range of its own, with alpha^k in it. It may have no rows.
   */
  public static ColumnTable ofOwnBounds(double[][] rows, int inputs, int steps) {
    return new ColumnTable(rows, inputs, steps, steps * inputs, Vectors.filled(steps * inputs, 1));
  }

  /** The first steps of this table, with more rows. Each has a slack, and is otherwise zero. */
  public ColumnTable withRows(int first, int added, Budget budget) {
    int kept = first * inputs;
    int width = kept + added;
    budget.spend((long) width * (rows.length + added) / 4);
    double[][] all = Matrices.zeros(rows.length + added, width);
    for (int r = 0; r < rows.length; r++) {
      System.arraycopy(rows[r], 0, all[r], 0, kept);
    }
    ColumnTable wider =
        new ColumnTable(
            all,
            Arrays.copyOf(norms, width),
            Arrays.copyOf(growth, width),
            Arrays.copyOf(inputOf, width),
            inputs,
            kinds,
            first);
    for (int s = 0; s < added; s++) {
      all[rows.length + s][kept + s] = 1;
      wider.norms[kept + s] = 1;
      wider.growth[kept + s] = 1;
      wider.inputOf[kept + s] = kinds + s;
    }
    return wider;
  }

  /**
   * Fills an added row with a multiple of some entries. A norm then only is no less than any entry.
   */
  public void setRow(int row, double factor, double[] entries) {
    double[] own = rows[row];
    for (int j = 0; j < entries.length; j++) {
      own[j] = factor * entries[j];
      norms[j] = Math.max(norms[j], Math.abs(own[j]));
    }
  }

  /** The table of G_k = M^k G_0 over more steps than this one, whose columns it keeps. */
  ColumnTable extended(AntiStablePart part, int steps, Budget budget) {
    int size = rows.length;
    budget.reserve((8L * size + 20) * steps * inputs);
    double[][] longer = Matrices.mapRows(size, r -> Arrays.copyOf(rows[r], steps * inputs));
    double[][] step =
        Matrices.mapRows(
            size, r -> Arrays.copyOfRange(rows[r], norms.length - inputs, norms.length));
    for (int k = steps(); k < steps; k++) {
      step = Matrices.product(budget, part.inverseA(), step);
      for (int r = 0; r < size; r++) {
        for (int i = 0; i < inputs; i++) {
          step[r][i] = Math.abs(step[r][i]) < NEGLIGIBLE ? 0 : step[r][i];
          longer[r][k * inputs + i] = step[r][i];
        }
      }
    }
    return of(longer, inputs, part.alpha());
  }

  /** By what share the columns change from the first step to the second. */
  public double roughness() {
    double change = 0;
    double size = 0;
    for (double[] row : rows) {
      for (int j = 0; j < inputs && steps > 1; j++) {
        change += (row[j + inputs] - row[j]) * (row[j + inputs] - row[j]);
        size += row[j] * row[j];
      }
    }
    return Math.sqrt(change / size);
  }

  /** Every eighth step, each with the room of those around it. */
  public ColumnTable coarse(Budget budget) {
    ColumnTable made = coarse;
    if (made == null) {
      int[] columns = new int[(steps + STRIDE - 1) / STRIDE * inputs];
      Arrays.setAll(columns, n -> n / inputs * STRIDE * inputs + n % inputs);
      budget.reserve(bytes() / STRIDE);
      made = select(columns, columns.length);
      for (int n = 0; n < columns.length; n++) {
        made.growth[n] *= n < inputs ? (STRIDE + 1) / 2.0 : STRIDE;
      }
      coarse = made;
    }
    return made;
  }

  /** The first of the listed columns, then zeros up to a whole number of steps. */
  public ColumnTable select(int[] columns, int count) {
    int width = (count + inputs - 1) / inputs * inputs;
    double[][] chosen =
        Matrices.mapRows(rows.length, r -> Vectors.select(rows[r], columns, count, width));
    int[] ranges = new int[width];
    for (int n = 0; n < count; n++) {
      ranges[n] = inputOf[columns[n]];
    }
    return new ColumnTable(
        chosen,
        Vectors.select(norms, columns, count, width),
        Vectors.select(growth, columns, count, width),
        ranges,
        inputs,
        kinds,
        width / inputs);
  }

  public int rows() {
    return rows.length;
  }

  public int inputs() {
    return inputs;
  }

  public int steps() {
    return steps;
  }

  public int kinds() {
    return kinds;
  }

  /** The 2-norm of a column. */
  public double norm(int column) {
    return norms[column];
  }

  /** The largest norm among the columns of a step. */
  public double strongest(int step) {
    double largest = 0;
    for (int j = step * inputs; j < (step + 1) * inputs; j++) {
      largest = norms[j] > largest ? norms[j] : largest;
    }
    return largest;
  }

  /** Returns alpha^k for a column of step k. */
  public double growth(int column) {
    return growth[column];
  }

  /** The range that a column has: its input's, or its own. Those of slacks come last. */
  public int input(int column) {
    return inputOf[column];
  }

  public double entry(int row, int column) {
    return rows[row][column];
  }

  public double[] column(int column) {
    double[] values = new double[rows.length];
    addColumn(column, 1, values);
    return values;
  }

  /** Adds a multiple of a column to a sum, in place. */
  public void addColumn(int column, double factor, double[] sum) {
    if (column >= steps * inputs) {
      sum[slackRow(column)] += factor;
      return;
    }
    for (int r = 0; r < rows.length; r++) {
      sum[r] += factor * rows[r][column];
    }
  }

  /** Takes multiples of listed columns from a sum, in place. Returns the size of those terms. */
  public double subtract(int[] columns, double[] factors, int count, double[] sum) {
    for (int r = 0; r < rows.length; r++) {
      sum[r] -= combine(rows[r], columns, factors, count);
    }
    double size = 0;
    for (int n = 0; n < count; n++) {
      size += Math.abs(factors[n]) * norms[columns[n]];
    }
    return size;
  }

  /** Writes the sum of multiples of listed columns, and per row the size of its terms. */
  public void sum(int[] columns, double[] factors, int count, double[] sums, double[] terms) {
    for (int r = 0; r < rows.length; r++) {
      double[] row = rows[r];
      double sum = 0;
      double size = 0;
      for (int n = 0; n < count; n++) {
        double term = row[columns[n]] * factors[n];
        sum += term;
        size += Math.abs(term);
      }
      sums[r] = sum;
      terms[r] = size;
    }
  }

  /** The sum of multiples of the listed entries of a row. */
  public double combine(int row, int[] columns, double[] factors, int count) {
    return combine(rows[row], columns, factors, count);
  }

  private static double combine(double[] row, int[] columns, double[] factors, int count) {
    double total = 0;
    for (int n = 0; n < count; n++) {
      total += factors[n] * row[columns[n]];
    }
    return total;
  }

  /** Returns y' G_j for one column. */
  public double price(double[] y, int column) {
    if (column >= steps * inputs) {
      return y[slackRow(column)];
    }
    double price = 0;
    for (int r = 0; r < rows.length; r++) {
      price += y[r] == 0 ? 0 : y[r] * rows[r][column];
    }
    return price;
  }

  private int slackRow(int column) {
    return rows.length - norms.length + column;
  }

  /** Writes y' G_j for the first {@code count} columns. The solver's time goes here. */
  public void price(double[] y, double[] prices, int count) {
    if (rows.length == 0) {
      Arrays.fill(prices, 0, count, 0);
      return;
    }
    int r = 2 - rows.length % 2;
    if (r == 1) {
      setOne(y[0], rows[0], prices, count);
    } else {
      setTwo(y, prices, count);
    }
    // The rows of limits that do not bind have no multiplier.
    int waiting = -1;
    for (; r < rows.length; r++) {
      if (y[r] != 0 && waiting >= 0) {
        addTwo(y[waiting], rows[waiting], y[r], rows[r], prices, count);
        waiting = -1;
      } else if (y[r] != 0) {
        waiting = r;
      }
    }
    if (waiting >= 0) {
      addTwo(y[waiting], rows[waiting], 0, rows[waiting], prices, count);
    }
  }

  private static void setOne(double y, double[] row, double[] prices, int count) {
    for (int j = 0; j < count; j++) {
      prices[j] = y * row[j];
    }
  }

  private void setTwo(double[] y, double[] prices, int count) {
    double y0 = y[0];
    double y1 = y[1];
    double[] row0 = rows[0];
    double[] row1 = rows[1];
    for (int j = 0; j < count; j++) {
      prices[j] = y0 * row0[j] + y1 * row1[j];
    }
  }

  private static void addTwo(
      double y0, double[] row0, double y1, double[] row1, double[] prices, int count) {
    for (int j = 0; j < count; j++) {
      prices[j] += y0 * row0[j] + y1 * row1[j];
    }
  }

  public long bytes() {
    // With its coarse tables.
    return (Matrices.bytes(rows) + 20L * norms.length) * STRIDE / (STRIDE - 1);
  }
}
