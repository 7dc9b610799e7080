package io.handsoff.solver.method.riccati;

import io.handsoff.solver.method.Equations;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Trajectory;
import java.util.Arrays;
import java.util.List;

/**
 * The end as a few long rows over the inputs, for stages that have no limits and so need no states.
 * A Newton step is then a projection, in the measure of the inputs' curvature.
 */
final class EndRows implements Coupling {
  private static final double NEARLY_ALL = 1e-6;

  private final ConicForm form;
  private final Equations end;
  private final Budget budget;

  /** C and b, with the sign that makes their multipliers those of the equations. */
  private final double[][] rows;

  private final double[] wanted;

  /** The rows over the root of the curvature are L Q, with Q orthogonal and L unit triangular. */
  private final double[][] basis;

  private final double[][] lower;

  /** One over the square of each row of Q, or zero where nothing is left of it. */
  private final double[] inverses;

  private final double[] roots;
  private final List<GroupFuel> groups;

  EndRows(ConicForm form, Trajectory idle, Budget budget) {
    this.form = form;
    this.budget = budget;
    end = new Equations(form.stages, form.horizon, idle, budget);
    double[] rest = Candidate.idle(form.stages, form.horizon).efforts();
    wanted = Vectors.scaled(-1, end.programme().rhs());
    budget.reserve(8L * (2 * wanted.length + 2) * form.variables());
    rows = end.overEfforts(-1, form.variables());
    Vectors.addTo(wanted, 1, Matrices.times(rows, Arrays.copyOf(rest, form.variables())));
    basis = Matrices.zeros(rows.length, form.variables());
    lower = Matrices.zeros(rows.length, rows.length);
    inverses = new double[rows.length];
    roots = new double[form.variables()];
    groups =
        Arrays.stream(form.batches)
            .filter(GroupFuel.class::isInstance)
            .map(GroupFuel.class::cast)
            .toList();
  }

  Equations end() {
    return end;
  }

  @Override
  public int equations() {
    return rows.length;
  }

  @Override
  public void residual(Point point, double tau, Point residual) {
    for (int r = 0; r < rows.length; r++) {
      residual.costates[r] = Vectors.dot(rows[r], point.w) - wanted[r] * tau;
    }
    Matrices.addTimes(residual.w, 1, point.costates, rows);
  }

  @Override
  public void factor(double[] curvature) {
    budget.spend((long) roots.length * rows.length * (rows.length + 4));
    groups.forEach(group -> group.takeRoots(curvature));
    for (int j = 0; j < roots.length; j++) {
      roots[j] = 1 / Math.sqrt(curvature[j]);
    }
    for (int j = 0; j < form.fixed.length; j++) {
      roots[j] = form.fixed[j] ? 0 : roots[j];
    }
    for (int r = 0; r < rows.length; r++) {
      softened(rows[r], basis[r]);
      Arrays.fill(lower[r], 0);
      double before = Vectors.dot(basis[r], basis[r]);
      double left = before;
      // A second pass mends the rounding of one that took nearly all.
      for (int pass = 0;
          r > 0 && (pass == 0 || (pass == 1 && left < NEARLY_ALL * before));
          pass++) {
        double[] parts = parts(basis[r], r);
        Matrices.addTimes(basis[r], -1, parts, basis);
        Vectors.addTo(lower[r], 1, Arrays.copyOf(parts, rows.length));
        left = Vectors.dot(basis[r], basis[r]);
      }
      inverses[r] = left > 0 ? 1 / left : 0;
    }
  }

  /** How much of each of the first rows of Q there is in x. */
  private double[] parts(double[] x, int count) {
    double[] parts = new double[count];
    Arrays.setAll(parts, r -> inverses[r] * Vectors.dot(basis[r], x));
    return parts;
  }

  /** Multiplies by the inverse root of the curvature. */
  private double[] softened(double[] x, double[] out) {
    for (int j = 0; j < roots.length; j++) {
      out[j] = roots[j] * x[j];
    }
    for (GroupFuel group : groups) {
      group.soften(x, out);
    }
    return out;
  }

  @Override
  public void solve(double[] gradient, double[] defects, double share, Point out) {
    budget.spend(2L * roots.length * rows.length);
    double[] parts = parts(softened(gradient, out.w), rows.length);
    double[] moves = new double[rows.length];
    double[] multipliers = out.costates;
    for (int r = 0; r < rows.length; r++) {
      moves[r] = share * defects[r] - Vectors.dot(lower[r], moves);
      multipliers[r] = inverses[r] * moves[r] - parts[r];
    }
    Matrices.addTimes(out.w, 1, multipliers, basis);
    Vectors.scale(gradient, -1, out.w);
    softened(gradient, out.w);
    for (int r = rows.length - 1; r > 0; r--) {
      Vectors.addTo(multipliers, -multipliers[r], lower[r]);
    }
  }
}
