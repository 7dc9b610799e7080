package io.handsoff.solver.formulation;

import static io.handsoff.solver.numerics.Tolerances.NEGLIGIBLE;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.lp.Columns;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.RowBasis;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.AntiStablePart;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.plant.SplitPlant;
import io.handsoff.solver.problem.Limits;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The equations of a transfer of N steps, for any start. Immutable.
 *
 * <p>The anti-stable rows look back to step 0 and the rows of the end look forward to step N, so no
 * power grows and A may be singular. Where only outputs are given, z at the end is free, and is
 * eliminated. What is left is whitened.
 */
final class TransferTable {

  final SplitPlant plant;
  final int steps;

  /** The outputs that are given, or none for the whole state. */
  final double[][] outputMatrix;

  /** The rows of z, then those of the end. */
  final double[][] rows;

  final double[] lengths;

  /** The combinations of those rows that hold whatever z is at the end. */
  final double[][] kept;

  /** The combinations that give z at the end: none if the whole state is given. */
  final double[][] end;

  /** The combinations that make the whitened table. */
  final double[][] combination;

  final ColumnTable table;

  /** What the rows of the end see of s, or null for all of it. */
  private final double @Nullable [][] view;

  TransferTable(SplitPlant plant, int steps, double[][] outputMatrix, Budget budget) {
    this.plant = plant;
    this.steps = steps;
    this.outputMatrix = outputMatrix;
    AntiStablePart part = plant.antiStable();
    view =
        outputMatrix.length == 0
            ? null
            : Matrices.product(budget, outputMatrix, plant.stable().columns());
    int count = part.size() + (view == null ? plant.stable().size() : view.length);
    budget.reserve(8L * (3 * count + 3) * steps * plant.inputs());
    rows = Matrices.zeros(count, steps * plant.inputs());
    fill(budget);
    lengths = Arrays.stream(rows).mapToDouble(Vectors::norm).toArray();
    double[][] made = Matrices.identity(count);
    int[] pivots = view == null || part.size() == 0 ? new int[0] : eliminate(made, budget);
    end = Matrices.mapRows(pivots.length, i -> made[pivots[i]]);
    kept =
        IntStream.range(0, count)
            .filter(r -> Arrays.stream(pivots).noneMatch(pivot -> pivot == r))
            .mapToObj(r -> made[r])
            .toArray(double[][]::new);
    RowBasis basis =
        RowBasis.of(pivots.length == 0 ? rows : Matrices.product(budget, kept, rows), budget);
    combination =
        Matrices.mapRows(
            basis.combination().length, r -> Matrices.times(basis.combination()[r], kept));
    table =
        combination.length == 0
            ? ColumnTable.empty(steps, plant.inputs(), plant.alpha())
            : ColumnTable.of(basis.rows(), plant.inputs(), plant.alpha());
  }

  /** The most steps that a table of this plant may have. */
  static int maxSteps(CheckedPlant plant, int outputs, double alpha, Limits limits) {
    return Columns.maxSteps(plant.states() + outputs, plant.inputs(), alpha, limits);
  }

  private void fill(Budget budget) {
    int m = plant.inputs();
    int modes = plant.antiStable().size();
    double[][] step = Matrices.scaled(plant.alpha(), plant.stable().a());
    double[][] early = Matrices.transpose(plant.antiStable().drive());
    double[][] late = Matrices.transpose(Matrices.scaled(plant.alpha(), plant.stable().drive()));
    for (int k = 0; k < steps; k++) {
      budget.spend(
          (long) m * (modes * modes + step.length * (step.length + outputMatrix.length) + 20));
      for (int i = 0; i < early.length; i++) {
        put(early[i], 0, k * m + i);
        early[i] = Matrices.times(plant.antiStable().inverseA(), early[i]);
      }
      for (int i = 0; i < late.length; i++) {
        put(seen(late[i]), modes, (steps - 1 - k) * m + i);
        late[i] = Matrices.times(step, late[i]);
      }
    }
    if (!Matrices.isFinite(rows)) {
      throw new PrecisionException(
          "the plant outgrows double precision before the arrival", "Try an earlier arrival");
    }
  }

  private void put(double[] entries, int firstRow, int column) {
    for (int r = 0; r < entries.length; r++) {
      entries[r] = Math.abs(entries[r]) < NEGLIGIBLE ? 0 : entries[r];
      rows[firstRow + r][column] = entries[r];
    }
  }

  /** What the rows of the end see of the coordinates s. */
  double[] seen(double[] stable) {
    return view == null ? stable : Matrices.times(view, stable);
  }

  /** The multipliers of s at the end, from those of all rows. */
  double[] endCostate(double[] multipliers) {
    double[] ofEnd = Arrays.copyOfRange(multipliers, plant.antiStable().size(), multipliers.length);
    return view == null ? ofEnd : Matrices.times(ofEnd, view);
  }

  /**
   * Gauss-Jordan elimination of z at the end, applied to {@code made} in place. Each pivot is in
   * the row that the inputs disturb least. Returns the row that gives each coordinate.
   */
  private int[] eliminate(double[][] made, Budget budget) {
    AntiStablePart part = plant.antiStable();
    double[][] free =
        Matrices.stacked(
            Matrices.scaled(-1, Matrices.power(part.inverseA(), steps, budget)),
            Matrices.product(budget, outputMatrix, part.columns()));
    double[] trust =
        IntStream.range(0, rows.length)
            .mapToDouble(
                r -> 1 / (lengths[r] + Vectors.EPSILON * Vectors.norm(free[r]) + NEGLIGIBLE))
            .toArray();
    int[] pivots = new int[part.size()];
    for (int c = 0; c < pivots.length; c++) {
      budget.spend(2L * rows.length * rows.length);
      int best = 0;
      for (int r = 1; r < rows.length; r++) {
        best = Math.abs(free[r][c]) * trust[r] > Math.abs(free[best][c]) * trust[best] ? r : best;
      }
      if (!(Math.abs(free[best][c]) > NEGLIGIBLE && trust[best] > 0)) {
        throw new PrecisionException(
            "a mode that the outputs leave free outgrows double precision before the arrival",
            "Give more outputs, or an earlier arrival");
      }
      pivots[c] = best;
      trust[best] = 0;
      made[best] = Vectors.scaled(1 / free[best][c], made[best]);
      free[best] = Vectors.scaled(1 / free[best][c], free[best]);
      for (int r = 0; r < rows.length; r++) {
        if (r != best) {
          Vectors.addTo(made[r], -free[r][c], made[best]);
          Vectors.addTo(free[r], -free[r][c], free[best]);
        }
      }
    }
    return pivots;
  }

  /** What some inputs add to each row. */
  double[] supplied(Candidate inputs) {
    return Matrices.times(entries(inputs), inputs.values());
  }

  /** The size of the terms that make that up. */
  double[] moved(Candidate inputs) {
    return Matrices.times(Matrices.absolute(entries(inputs)), Vectors.absolute(inputs.values()));
  }

  private double[][] entries(Candidate inputs) {
    return Matrices.mapRows(
        rows.length,
        r ->
            Vectors.select(
                rows[r], inputs.columns(), inputs.columns().length, inputs.columns().length));
  }

  long bytes() {
    return table.bytes() + Matrices.bytes(rows, kept, end, combination);
  }
}
