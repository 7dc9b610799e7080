package io.handsoff.solver.method;

import static io.handsoff.solver.numerics.Tolerances.DUST;

import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Stats;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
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
    for (int i = 0; i < inputs; i++) {
      next[i] = stage.lower()[i] < stage.upper()[i] ? i : -1;
    }
    // Per input, the bound on the side of a positive entry and on the other.
    double[] along = demand > 0 ? stage.upper() : stage.lower();
    double[] against = demand > 0 ? stage.lower() : stage.upper();
    double[] weights = stage.weights();
    double left = Math.abs(demand);
    double dust = DUST * left;
    long known = (long) Math.min(cap, table.steps()) * inputs;
    while (true) {
      int input = inputs == 1 ? 0 : strongest(table, next);
      int column = next[input];
      double entry = table.entry(0, column);
      if (entry == 0) {
        return null;
      }
      double gain = entry * table.growth(column) * weights[input];
      double supply = Math.abs(gain * (entry > 0 ? along : against)[input]);
      next[input] += inputs;
      if (!(supply < left - dust)) {
        double[] efforts = saturated(table, next, along, against, budget);
        efforts[column] =
            supply > left + dust ? Math.copySign(left, demand) / gain : efforts[column];
        tally.worked(Stats.CLOSED_FORM, 1);
        return new Candidate(
            efforts, Vectors.NONE, Multipliers.of(new double[] {Math.copySign(1 / entry, demand)}));
      }
      left -= supply;
      if (next[input] >= known) {
        if (next[input] >= cap * inputs) {
          return null;
        }
        table = columns.table(table.steps() + 1, table, budget);
        known = (long) Math.min(cap, table.steps()) * inputs;
      }
    }
  }

  /** The efforts in which each input is at the bound that helps, up to its next column. */
  private static double[] saturated(
      ColumnTable table, int[] next, double[] along, double[] against, Budget budget) {
    int end = 0;
    for (int i = 0; i < next.length; i++) {
      end = Math.max(end, next[i] - i);
    }
    budget.reserve(8L * end);
    budget.spend(4L * end);
    double[] efforts = new double[end];
    for (int i = 0; i < next.length; i++) {
      for (int j = i; j < next[i]; j += next.length) {
        efforts[j] = table.entry(0, j) > 0 ? along[i] : against[i];
      }
    }
    return efforts;
  }

  private static double supply(ColumnTable table, Stage stage, int column, double demand) {
    double entry = table.entry(0, column);
    return entry == 0
        ? 0
        : Math.abs(
            entry
                * table.growth(column)
                * stage.weights()[table.input(column)]
                * (entry > 0 == demand > 0 ? stage.upper() : stage.lower())[table.input(column)]);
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
