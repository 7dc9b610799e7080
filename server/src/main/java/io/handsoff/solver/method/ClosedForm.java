package io.handsoff.solver.method;

import static io.handsoff.solver.numerics.Tolerances.DUST;

import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.Stats;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The plan for one anti-stable mode. The columns of each input only get weaker, so the plan merges
 * those lists: it takes the strongest column left, until enough is supplied.
 */
public final class ClosedForm {

  private ClosedForm() {}

  /** The best plan over all time, limits apart, or null if it may be longer than the cap. */
  public static @Nullable Candidate plan(
      Stages stages, Columns columns, int cap, Tally tally, Budget budget) {
    Stage stage = stages.at(0);
    double demand = stages.demand(budget)[0];
    ColumnTable table = columns.table();
    int inputs = table.inputs();
    if (!(supplyWithin(columns, stage, demand, cap) > Math.abs(demand))) {
      return null;
    }
    int[] next = new int[inputs];
    Arrays.setAll(next, i -> stage.lower()[i] < stage.upper()[i] ? i : -1);
    double left = Math.abs(demand);
    double dust = DUST * left;
    int end = 0;
    while (true) {
      int input = strongest(table, next);
      int column = next[input];
      double entry = table.entry(0, column);
      if (entry == 0) {
        return null;
      }
      double supply = supply(table, stage, column, demand);
      end = Math.max(end, column / inputs + 1);
      next[input] += inputs;
      if (!(supply < left - dust)) {
        budget.reserve(8L * end * inputs);
        budget.spend(8L * end * inputs);
        double[] efforts = new double[end * inputs];
        for (int j = 0; j < efforts.length; j++) {
          efforts[j] = j < next[table.input(j)] ? bound(table, stage, j, demand) : 0;
        }
        efforts[column] =
            supply > left + dust
                ? Math.copySign(left, demand)
                    / entry
                    / table.growth(column)
                    / stage.weights()[input]
                : efforts[column];
        tally.worked(Stats.CLOSED_FORM, 1);
        return new Candidate(
            efforts,
            new double[0],
            Multipliers.of(new double[] {Math.copySign(1 / entry, demand)}));
      }
      left -= supply;
      if (next[input] >= cap * inputs) {
        return null;
      }
      if (next[input] >= table.steps() * inputs) {
        table = columns.table(table.steps() + 1, table, budget);
      }
    }
  }

  /** The bound of a column on the side on which it helps. */
  private static double bound(ColumnTable table, Stage stage, int column, double demand) {
    return (table.entry(0, column) > 0 == demand > 0 ? stage.upper() : stage.lower())
        [table.input(column)];
  }

  private static double supply(ColumnTable table, Stage stage, int column, double demand) {
    double entry = table.entry(0, column);
    return entry == 0
        ? 0
        : Math.abs(
            entry
                * table.growth(column)
                * stage.weights()[table.input(column)]
                * bound(table, stage, column, demand));
  }

  /** Every two steps supply (alpha M)^2 times what the two before did. */
  private static double supplyWithin(Columns columns, Stage stage, double demand, int steps) {
    double twoSteps = 0;
    for (int j = 0; j < 2 * columns.table().inputs(); j++) {
      twoSteps += supply(columns.table(), stage, j, demand);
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
}
