package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * Minimises a quadratic cost over a chain of linear stages, by the Riccati recursion in square-root
 * form.
 *
 * <p>The cost of a stage is kept as R' D R, with R unit triangular over its inputs and then its
 * state. Weighted rows are rotated in one at a time (Gentleman, 1973), which keeps a light row's
 * digits beside a row that is 1e20 times heavier. The products that Cholesky's method needs would
 * lose them.
 */
final class Riccati {

  /**
   * Where no input is free, the cost of a growing mode would overflow. Long before, it is as good
   * as infinite.
   */
  private static final double HEAVIEST = 1e200;

  private final ConicForm form;
  private final int m;
  private final int n;
  private final int width;

  /** Per stage, R by rows, with D on its diagonal. */
  private final double[][] factors;

  private final double[][] scratch;
  private final double[] row;
  private final double[] carried;
  private final double[] inner;

  /** The stage that rows are being added to. */
  private double[] open;

  private int step;
  private double[] pending = {};
  private double pendingWeight;

  Riccati(ConicForm form, Budget budget) {
    this.form = form;
    m = form.inputs;
    n = form.states;
    width = form.width;
    budget.reserve((form.steps + 1L) * (24 + 8L * width * width));
    factors = Matrices.zeros(form.steps + 1, width * width);
    scratch = Matrices.zeros(2, width);
    row = new double[width];
    carried = new double[n];
    inner = new double[n];
    open = factors[0];
  }

  /** Room for a block to build a row in. */
  double[] scratch(int index) {
    return scratch[index];
  }

  /** Begins a stage, after the one that follows it, with that curvature along each variable. */
  void begin(int stage, double[] curvature, double factor) {
    step = stage;
    open = factors[stage];
    Arrays.fill(open, 0);
    for (int j = 0; j < width; j++) {
      open[j * width + j] = factor * curvature[j];
    }
  }

  /** Adds curvature along one variable. It must come before any other row. */
  void addAxis(int axis, double weight) {
    open[axis * width + axis] += weight;
  }

  /** Adds a row that does not change. The two sides of a limit cost one rotation. */
  void addRow(double[] normal, double weight) {
    if (normal != pending) {
      flush();
      pending = normal;
    }
    pendingWeight += weight;
  }

  private void flush() {
    if (pendingWeight > 0) {
      double weight = pendingWeight;
      pendingWeight = 0;
      rotate(pending, pending.length, weight);
    }
  }

  /**
   * Adds a row over the first variables. One over the inputs alone must come before all that are
   * longer.
   */
  void addRow(double[] entries, int count, double weight) {
    flush();
    rotate(entries, count, weight);
  }

  private void rotate(double[] entries, int count, double given) {
    System.arraycopy(entries, 0, row, 0, count);
    double weight = given;
    for (int j = 0; j < count && weight > 0; j++) {
      double lead = row[j];
      if (lead == 0 || (j < m && form.fixed[step * m + j])) {
        continue;
      }
      int start = j * width;
      double sum = open[start + j] + weight * lead * lead;
      double inverse = 1 / sum;
      double cos = open[start + j] * inverse;
      double sin = weight * lead * inverse;
      open[start + j] = sum;
      for (int l = j + 1; l < count; l++) {
        double own = row[l];
        row[l] = own - lead * open[start + l];
        open[start + l] = cos * open[start + l] + sin * own;
      }
      weight *= cos;
    }
  }

  /** Ends a stage with the cost of all that follows it. */
  void end() {
    flush();
    if (step == form.steps) {
      return;
    }
    double[] later = factors[step + 1];
    double[][] dynamics = form.dynamics[step];
    double[] product = scratch[0];
    for (int r = n - 1; r >= 0; r--) {
      int start = (m + r) * width + m;
      System.arraycopy(dynamics[r], 0, product, 0, width);
      for (int c = r + 1; c < n; c++) {
        Vectors.addTo(product, later[start + c], dynamics[c]);
      }
      rotate(product, width, Math.min(HEAVIEST, later[start + r]));
    }
  }

  /** Adds P x to a sum, for the cost P of a stage's state. */
  private void addCost(int stage, double[] x, int from, double factor, double[] sum) {
    double[] own = factors[stage];
    for (int r = 0; r < n; r++) {
      int start = (m + r) * width + m;
      double value = x[from + r];
      for (int c = r + 1; c < n; c++) {
        value += own[start + c] * x[from + c];
      }
      inner[r] = factor * own[start + r] * value;
    }
    for (int r = 0; r < n; r++) {
      int start = (m + r) * width + m;
      sum[r] += inner[r];
      for (int c = r + 1; c < n; c++) {
        sum[c] += own[start + c] * inner[r];
      }
    }
  }

  /**
   * Writes the variables that minimise the cost with a gradient, and their costates.
   *
   * @param gradient is used up
   * @param defects each state is less than its dynamics make it by a share of these
   */
  void solve(double[] gradient, double[] defects, double share, Point out) {
    for (int k = form.steps - 1; k >= 0; k--) {
      int at = k * width;
      System.arraycopy(gradient, at + width + m, carried, 0, n);
      addCost(k + 1, defects, (k + 1) * n, -share, carried);
      for (int r = 0; r < n; r++) {
        double[] dynamics = form.dynamics[k][r];
        for (int j = 0; j < width; j++) {
          gradient[at + j] += carried[r] * dynamics[j];
        }
      }
      for (int j = 0; j < m; j++) {
        double own = form.fixed[k * m + j] ? 0 : gradient[at + j];
        gradient[at + j] = own;
        for (int l = j + 1; l < width; l++) {
          gradient[at + l] -= factors[k][j * width + l] * own;
        }
      }
    }
    double[] w = out.w;
    Arrays.fill(w, m, width, 0);
    for (int k = 0; k < form.steps; k++) {
      int at = k * width;
      for (int j = m - 1; j >= 0; j--) {
        double value = -gradient[at + j] / factors[k][j * width + j];
        for (int l = j + 1; l < width; l++) {
          value -= factors[k][j * width + l] * w[at + l];
        }
        w[at + j] = form.fixed[k * m + j] ? 0 : value;
      }
      for (int r = 0; r < n; r++) {
        double[] dynamics = form.dynamics[k][r];
        double value = -share * defects[(k + 1) * n + r];
        for (int j = 0; j < width; j++) {
          value += dynamics[j] * w[at + j];
        }
        w[at + width + m + r] = value;
        carried[r] = -gradient[at + width + m + r];
      }
      addCost(k + 1, w, at + width + m, -1, carried);
      System.arraycopy(carried, 0, out.costates, (k + 1) * n, n);
    }
    Arrays.fill(w, form.steps * width, form.steps * width + m, 0);
  }
}
