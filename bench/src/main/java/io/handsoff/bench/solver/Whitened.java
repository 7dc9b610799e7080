package io.handsoff.bench.solver;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.dynamics.AntiStablePart;
import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.dynamics.PreparedPlant;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Target;
import java.util.List;

/**
 * A case in the solver's whitened coordinates, with the right-hand side scaled to length 1, which
 * suits the absolute tolerances of other solvers. Every contender's answer is judged here.
 */
final class Whitened implements Judge {
  private final Actuators actuators;
  private final double[] trim;
  private final Columns columns;
  private final double[] rhs;
  private final double scale;
  private final double objective;

  Whitened(Case given) {
    PreparedPlant plant = given.split();
    AntiStablePart part = plant.part();
    Target target = given.problem().target();
    double[] unscaled =
        part.rhs(target == null ? given.state() : Vectors.plus(given.state(), -1, target.state()));
    actuators = plant.checked().actuators();
    trim = given.prepare().trim();
    columns = new Columns(part, Limits.DEFAULT, Budget.UNLIMITED);
    scale = 1 / Vectors.norm(unscaled);
    rhs = Vectors.scaled(scale, unscaled);
    objective = scale * given.objective();
  }

  @Override
  public List<LinearProgramme> programmes(int steps, Plan optimal) {
    return List.of(programme(steps).posed());
  }

  /** The programme over a horizon that is long enough for an optimal plan. */
  WhitenedProgramme programme(int steps) {
    ColumnTable table = columns.table(steps, columns.table(), Budget.UNLIMITED);
    int inputs = trim.length;
    double[][] rows = new double[rhs.length][2 * steps * inputs];
    double[] upper = new double[2 * steps * inputs];
    for (int j = 0; j < upper.length; j++) {
      int column = j / 2;
      double sign = j % 2 == 0 ? 1 : -1;
      int i = column % inputs;
      double room = sign > 0 ? actuators.max()[i] - trim[i] : trim[i] - actuators.min()[i];
      upper[j] = scale * table.growth(column) * actuators.weights()[i] * room;
      for (int r = 0; r < rows.length; r++) {
        rows[r][j] = sign * table.entry(r, column);
      }
    }
    return new WhitenedProgramme(rows, rhs, upper, objective);
  }

  @Override
  public boolean accepts(double[][] inputs) {
    if (inputs.length == 0) {
      return false;
    }
    double[] parts = new double[2 * inputs.length * trim.length];
    double growth = scale;
    for (int k = 0; k < inputs.length; k++, growth *= columns.part().alpha()) {
      for (int i = 0; i < trim.length; i++) {
        double value = growth * actuators.weights()[i] * (inputs[k][i] - trim[i]);
        parts[2 * (k * trim.length + i) + (value < 0 ? 1 : 0)] = Math.abs(value);
      }
    }
    return programme(inputs.length).accepts(parts);
  }
}
