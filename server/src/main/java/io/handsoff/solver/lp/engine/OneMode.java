package io.handsoff.solver.lp.engine;

import static io.handsoff.solver.numerics.Tolerances.DUST;

import io.handsoff.solver.lp.Bounds;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.lp.Columns;
import io.handsoff.solver.numerics.Budget;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The closed form for one anti-stable mode, which both engines share. The columns of each input
 * only get weaker, so the plan merges those lists: it takes the strongest column left, until enough
 * is supplied.
 */
public final class OneMode {

  private OneMode() {}

  /** The best plan over all time, or null if it may be longer than the cap. */
  public static @Nullable Candidate plan(
      Columns columns, Bounds bounds, double rhs, int cap, Budget budget) {
    ColumnTable table = columns.table();
    int inputs = table.inputs();
    if (!(supplyWithin(columns, bounds, rhs, cap) > Math.abs(rhs))) {
      return null;
    }
    int[] next = new int[inputs];
    Arrays.setAll(next, i -> bounds.lower()[i] < bounds.upper()[i] ? i : -1);
    double left = Math.abs(rhs);
    double dust = DUST * left;
    int end = 0;
    while (true) {
      int input = strongest(table, next);
      int column = next[input];
      double entry = table.entry(0, column);
      if (entry == 0) {
        return null;
      }
      double supply = Math.abs(entry) * table.growth(column) * bounds.room(input, sign(entry, rhs));
      end = Math.max(end, column + 1);
      if (!(supply < left - dust)) {
        budget.spend(8L * end);
        next[input] += inputs;
        Candidate plan = atBounds(table, bounds, rhs, next, end, Math.copySign(1 / entry, rhs));
        int last = plan.before(column);
        if (supply > left + dust) {
          plan.values()[last] = Math.copySign(left, rhs) / entry;
          plan.atBound()[last] = false;
        }
        return plan;
      }
      left -= supply;
      next[input] += inputs;
      if (next[input] >= cap * inputs) {
        return null;
      }
      if (next[input] >= table.steps() * inputs) {
        table = columns.table(table.steps() + 1, table, budget);
      }
    }
  }

  private static int sign(double entry, double rhs) {
    return entry > 0 == rhs > 0 ? 1 : -1;
  }

  /** Every two steps supply (alpha M)^2 times what the two before did. */
  private static double supplyWithin(Columns columns, Bounds bounds, double rhs, int steps) {
    ColumnTable table = columns.table();
    double twoSteps = 0;
    for (int j = 0; j < 2 * table.inputs(); j++) {
      double entry = table.entry(0, j);
      twoSteps +=
          entry == 0
              ? 0
              : Math.abs(entry) * table.growth(j) * bounds.room(table.input(j), sign(entry, rhs));
    }
    double ratio = columns.part().alpha() * columns.part().inverseA()[0][0];
    return twoSteps
        * (ratio * ratio < 1 ? Math.min(steps, 1 / (1 - ratio * ratio)) : Double.POSITIVE_INFINITY);
  }

  private static int strongest(ColumnTable table, int[] next) {
    int best = -1;
    for (int i = 0; i < next.length; i++) {
      if (next[i] >= 0 && (best < 0 || table.norm(next[i]) > table.norm(next[best]))) {
        best = i;
      }
    }
    return best;
  }

  /** Each input at a bound in all its columns before the next. */
  private static Candidate atBounds(
      ColumnTable table, Bounds bounds, double rhs, int[] next, int end, double multiplier) {
    int most = 0;
    for (int column : next) {
      most += Math.max(0, column) / next.length;
    }
    int[] columns = new int[most];
    double[] values = new double[most];
    int count = 0;
    for (int j = 0; j < end; j++) {
      int input = table.input(j);
      double bound = (sign(table.entry(0, j), rhs) > 0 ? bounds.upper() : bounds.lower())[input];
      if (j < next[input] && bound != 0) {
        columns[count] = j;
        values[count++] = table.growth(j) * bound;
      }
    }
    boolean[] atBound = new boolean[count];
    Arrays.fill(atBound, true);
    return count == most
        ? new Candidate(columns, values, atBound, new double[] {multiplier})
        : new Candidate(
            Arrays.copyOf(columns, count),
            Arrays.copyOf(values, count),
            atBound,
            new double[] {multiplier});
  }
}
