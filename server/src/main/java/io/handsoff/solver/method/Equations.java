package io.handsoff.solver.method;

import static io.handsoff.solver.numerics.Tolerances.NEGLIGIBLE;
import static io.handsoff.solver.numerics.Tolerances.NEXT_TO_FREE;

import io.handsoff.solver.dynamics.Bounds;
import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.Vertex;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.RowBasis;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.Arrays;
import java.util.List;

/**
 * The end of some stages over one horizon, as a programme with orthonormal rows. Its column j is
 * the fuel v = alpha^k weight (effort - rest) of one input and step.
 */
public final class Equations {

  private final Programme programme;

  private final Stages stages;

  /**
   * Per column, the fuel of a unit of effort before alpha^k. Empty where the plant's table serves.
   */
  private final double[] units;

  /**
   * The rows of z and of the end as they come, and the combinations of them that make the
   * programme's.
   */
  private final double[][] raw;

  private final double[][] combination;

  /** The equations of stages that have a table, which is whitened already. */
  public Equations(Stages stages, ColumnTable table, int steps, double[] demand) {
    this.stages = stages;
    programme = new Programme(table, steps, stages.at(0).fuelBounds(), demand);
    units = Vectors.NONE;
    raw = new double[0][];
    combination = raw;
  }

  /** The equations of any stages, from their idle motion. */
  public Equations(Stages stages, int steps, Trajectory idle, Budget budget) {
    this.stages = stages;
    int m = stages.inputs();
    int count = stages.growing() + stages.end().rows().length;
    budget.reserve(8L * (3 * count + 8) * steps * m);
    units = new double[steps * m];
    double[] lower = new double[units.length];
    double[] upper = new double[units.length];
    double[] costs = new double[units.length];
    double[] usual = stages.gains(budget).units();
    for (int k = 0; k < steps; k++) {
      Stage stage = stages.at(k);
      double growth = growth(k);
      for (int i = 0, j = k * m; i < m; i++, j++) {
        units[j] = stage.weights()[i] > NEXT_TO_FREE * usual[i] ? stage.weights()[i] : usual[i];
        double rest = stage.rest(i);
        lower[j] = growth * units[j] * (stage.lower()[i] - rest);
        upper[j] = growth * units[j] * (stage.upper()[i] - rest);
        costs[j] = stage.weights()[i] / units[j];
      }
    }
    raw =
        Responses.isSteady(stages, steps)
            ? Responses.ofEnd(stages, steps, budget)
            : Matrices.mapRows(count, r -> Responses.of(stages, unit(r), steps, budget));
    for (double[] row : raw) {
      perFuel(row);
      for (int j = 0; j < row.length; j++) {
        if (!(lower[j] < upper[j] && Math.abs(row[j]) > NEGLIGIBLE)) {
          row[j] = 0;
        }
      }
    }
    if (!Matrices.isFinite(raw)) {
      throw new PrecisionException(
          "the plant outgrows double precision before the arrival", "Try an earlier arrival");
    }
    RowBasis basis = RowBasis.of(raw, budget);
    combination = basis.combination();
    double[] wanted =
        Vectors.joined(
            Vectors.scaled(growth(stages.junction()), idle.miss()),
            Vectors.scaled(growth(steps), idle.shortfall(stages.end())));
    programme =
        new Programme(
            ColumnTable.ofOwnBounds(basis.rows(), m, steps),
            steps,
            new Bounds(lower, upper, costs, costs),
            Matrices.times(combination, wanted));
  }

  public Programme programme() {
    return programme;
  }

  /** The programme's rows over the efforts, times a factor, with zeros up to a length. */
  public double[][] overEfforts(double factor, int length) {
    int m = stages.inputs();
    double[] fuel = new double[units.length];
    for (int k = 0; k < programme.steps(); k++) {
      double growth = factor * growth(k);
      for (int j = k * m; j < (k + 1) * m; j++) {
        fuel[j] = growth * units[j];
      }
    }
    double[][] rows = Matrices.zeros(combination.length, length);
    for (int r = 0; r < rows.length; r++) {
      for (int j = 0; j < fuel.length; j++) {
        rows[r][j] = fuel[j] * programme.table().entry(r, j);
      }
    }
    return rows;
  }

  private double growth(int step) {
    return stages.alpha() == 1 ? 1 : Math.pow(stages.alpha(), step);
  }

  private Multipliers unit(int row) {
    return split(Vectors.axis(stages.growing() + stages.end().rows().length, row), List.of());
  }

  private Multipliers split(double[] all, List<Multipliers.OfLimit> limits) {
    return new Multipliers(
        Arrays.copyOf(all, stages.growing()),
        Arrays.copyOfRange(all, stages.growing(), all.length),
        limits);
  }

  private double unit(Stage stage, int column, int input) {
    return units.length == 0 ? stage.weights()[input] : units[column];
  }

  /** Turns a row over the efforts into one over the columns, in place. */
  public void perFuel(double[] row) {
    if (units.length > 0) {
      Vectors.divide(row, row, units);
      return;
    }
    double[] weights = stages.at(0).weights();
    for (int i = 0; i < weights.length; i++) {
      for (int j = i; j < row.length && weights[i] != 1; j += weights.length) {
        row[j] /= weights[i];
      }
    }
  }

  /** The efforts of a solution. One at a bound is exactly there. */
  public double[] efforts(Vertex vertex) {
    int m = stages.inputs();
    double[] efforts =
        units.length == 0
            ? new double[programme.inputColumns()]
            : Candidate.idle(stages, programme.steps()).efforts();
    for (int n = 0, step = 0;
        n < vertex.columns().length && vertex.columns()[n] < efforts.length;
        n++) {
      int j = vertex.columns()[n];
      step = j < (step + 1) * m ? step : j < (step + 2) * m ? step + 1 : j / m;
      int i = j - step * m;
      Stage stage = stages.at(step);
      double value = vertex.values()[n];
      efforts[j] =
          vertex.atBound()[n]
              ? (value > 0 ? stage.upper() : stage.lower())[i]
              : Math.max(
                  stage.lower()[i],
                  Math.min(
                      stage.upper()[i], efforts[j] + value / growth(step) / unit(stage, j, i)));
    }
    return efforts;
  }

  /** The multipliers of z and of the end for which those of the programme's rows stand. */
  public Multipliers multipliers(double[] ofRows, List<Multipliers.OfLimit> limits) {
    if (units.length == 0) {
      return split(Arrays.copyOf(ofRows, stages.growing()), limits);
    }
    double[] all = new double[raw.length];
    Matrices.addTimes(all, 1, ofRows, combination);
    return split(all, limits);
  }

  /**
   * The way back, as far as it goes: a plan as a solution of the programme, from which an engine
   * can go on.
   */
  public Vertex vertex(Candidate plan, Budget budget) {
    int m = stages.inputs();
    int end = Math.min(plan.efforts().length, programme.inputColumns());
    int[] columns = new int[end];
    double[] values = new double[end];
    boolean[] atBound = new boolean[end];
    int count = 0;
    for (int k = 0; k * m < end; k++) {
      Stage stage = stages.at(k);
      for (int i = 0; i < m; i++) {
        double effort = plan.efforts()[k * m + i];
        if (effort != stage.rest(i) && effort >= stage.lower()[i] && effort <= stage.upper()[i]) {
          columns[count] = k * m + i;
          values[count] = effort - stage.rest(i);
          atBound[count++] = effort == stage.lower()[i] || effort == stage.upper()[i];
        }
      }
    }

    return new Vertex(
        Arrays.copyOf(columns, count),
        Arrays.copyOf(values, count),
        Arrays.copyOf(atBound, count),
        ofRows(plan.multipliers(), budget));
  }

  /** The multipliers of the programme's rows that stand for those of z and of the end. */
  public double[] ofRows(Multipliers given, Budget budget) {
    double[] y = Arrays.copyOf(given.growing(), stages.growing());
    if (units.length == 0) {
      return y;
    }
    budget.spend(2L * raw.length * programme.columns());
    double[] prices = new double[programme.columns()];
    Matrices.addTimes(prices, 1, Vectors.joined(y, given.end()), raw);
    // The programme's rows are orthonormal.
    double[] ofRows = new double[combination.length];
    for (int j = 0; j < prices.length; j++) {
      programme.table().addColumn(j, prices[j], ofRows);
    }
    return ofRows;
  }
}
