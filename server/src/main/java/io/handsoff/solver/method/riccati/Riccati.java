package io.handsoff.solver.method.riccati;

import io.handsoff.solver.dynamics.Transition;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Packed;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.Arrays;

/**
 * The plant as a chain of linear stages, over which the Riccati recursion, in square-root form,
 * minimises a quadratic cost.
 */
@SuppressWarnings("ReferenceEquality") // Steps that are alike share their parts.
final class Riccati implements Coupling {
  /**
   * Where no input is free, the cost of a growing mode would overflow. Long before, it is as good
   * as infinite.
   */
  private static final double HEAVIEST = 1e200;

  private final ConicForm form;
  private final Budget budget;
  private final int m;
  private final int n;
  private final int width;

  /**
   * Per stage, the rows that make the next state of its variables, their transpose, and what is
   * added.
   */
  private final Packed[] dynamics;

  private final Packed[] transposed;
  private final double[][] drifts;

  /** The cost of each stage is R' D R. */
  private final double[][] triangles;

  private double[] diagonal = {};
  private final StageFactor factor;
  private final int stride;
  private final double[] carried;
  private final double[] inner;

  Riccati(ConicForm form, Trajectory idle, Budget budget) {
    this.form = form;
    this.budget = budget;
    m = form.inputs;
    n = form.states;
    width = form.width;
    factor = new StageFactor(form);
    stride = factor.stride;
    budget.reserve((form.steps + 1L) * (40 + 8L * width * stride));
    triangles = Matrices.zeros(form.steps + 1, width * stride);
    carried = new double[n + Packed.SPARE];
    inner = new double[n];
    dynamics = new Packed[form.steps];
    transposed = new Packed[form.steps];
    drifts = new double[form.steps][];
    for (int k = 0; k < form.steps; k++) {
      addDynamics(k, idle);
    }
  }

  private void addDynamics(int k, Trajectory idle) {
    Stages stages = form.stages;
    Transition step = stages.at(k).step();
    Transition before = stages.at(Math.max(0, k - 1)).step();
    // After the horizon nothing steers z, so it is given.
    int given = k < form.horizon ? 0 : stages.growing();
    drifts[k] = stages.at(k).drift();
    if (given > 0) {
      drifts[k] = Arrays.copyOf(drifts[k], form.kept);
      System.arraycopy(idle.coordinates(), (k + 1) * stages.states(), drifts[k], 0, given);
    }
    if (k > 0 && k != form.horizon && step.a() == before.a() && step.b() == before.b()) {
      dynamics[k] = dynamics[k - 1];
      transposed[k] = transposed[k - 1];
      return;
    }
    double[][] rows = Matrices.zeros(n, width);
    for (int r = given; r < form.kept; r++) {
      System.arraycopy(step.b()[r], 0, rows[r], 0, m);
      System.arraycopy(step.a()[r], 0, rows[r], m, form.kept);
    }
    for (int c = 0; c < form.slow.length; c++) {
      rows[form.kept + c][form.slow[c]] = 1;
    }
    dynamics[k] = new Packed(rows, width);
    transposed[k] = Packed.transposed(rows, width);
    budget.reserve(dynamics[k].bytes() + transposed[k].bytes());
  }

  @Override
  public int equations() {
    return (form.steps + 1) * n;
  }

  @Override
  public void residual(Point point, double tau, Point residual) {
    double[] w = point.w;
    for (int k = 0; k < form.steps; k++) {
      int next = (k + 1) * width + m;
      for (int r = 0; r < n; r++) {
        carried[r] = -point.costates[(k + 1) * n + r];
        residual.w[next + r] -= carried[r];
      }
      dynamics[k].addTo(residual.w, k * width, carried, 0);
      double[] drift = drifts[k];
      for (int r = 0; r < n; r++) {
        carried[r] = r < drift.length && r < form.kept ? drift[r] * tau : 0;
      }
      transposed[k].addTo(carried, 0, w, k * width);
      for (int r = 0; r < n; r++) {
        residual.costates[(k + 1) * n + r] = w[next + r] - carried[r];
      }
    }
  }

  @Override
  public void factor(double[] curvature) {
    diagonal = curvature;
    long each = (long) width * width * (n + form.blocks.size() / (form.steps + 1)) / 4 + 100;
    for (int k = form.steps; k >= 0; k--) {
      budget.spend(each);
      factor.begin(k, diagonal, triangles[k]);
      for (Batch batch : form.batches) {
        batch.addRows(k, factor);
      }
      if (k < form.steps) {
        factor.addNext(triangles[k + 1], dynamics[k], HEAVIEST);
      }
      factor.end();
    }
  }

  /** Adds a multiple of P x to what is carried, for the cost P of a stage's state. */
  private void addCost(int stage, double[] x, int from, double multiple) {
    double[] own = triangles[stage];
    int corner = m * stride + m;
    for (int r = 0, start = corner; r < n; r += 2, start += stride) {
      // Two rows at a time. An odd one is taken twice.
      int second = r + 1 < n ? 1 : 0;
      double a = 0;
      double b = 0;
      int below = start + second * stride;
      for (int c = r; c < n; c++) {
        a += own[start + c] * x[from + c];
        b += own[below + c] * x[from + c];
      }
      inner[r] = multiple * diagonal[stage * width + m + r] * a;
      inner[r + second] = multiple * diagonal[stage * width + m + r + second] * b;
      start = below;
    }
    Packed.addTo(carried, 0, inner, 0, own, corner, n, n, stride);
  }

  @Override
  public void solve(double[] gradient, double[] defects, double share, Point out) {
    backward(gradient, defects, share);
    forward(gradient, defects, share, out);
  }

  private void backward(double[] gradient, double[] defects, double share) {
    for (int k = form.steps - 1; k >= 0; k--) {
      int at = k * width;
      for (int r = 0; r < n; r++) {
        carried[r] = gradient[at + width + m + r];
      }
      addCost(k + 1, defects, (k + 1) * n, -share);
      dynamics[k].addTo(gradient, at, carried, 0);
      double[] own = triangles[k];
      for (int j = 0; j < m; j++) {
        double value = form.fixed[k * m + j] ? 0 : gradient[at + j];
        gradient[at + j] = -value;
        for (int l = j + 1; l < m; l++) {
          gradient[at + l] -= own[j * stride + l] * value;
        }
      }
      Packed.addTo(gradient, at + m, gradient, at, own, m, m, n, stride);
    }
  }

  private void forward(double[] gradient, double[] defects, double share, Point out) {
    double[] w = out.w;
    Arrays.fill(w, m, width, 0);
    for (int k = 0; k < form.steps; k++) {
      int at = k * width;
      double[] own = triangles[k];
      for (int j = m - 1; j >= 0; j--) {
        double value = gradient[at + j] / diagonal[at + j];
        for (int l = width - 1; l > j; l--) {
          value -= own[j * stride + l] * w[at + l];
        }
        w[at + j] = value;
      }
      int next = at + width + m;
      for (int r = 0; r < n; r++) {
        w[next + r] = -share * defects[(k + 1) * n + r];
        carried[r] = -gradient[next + r];
      }
      transposed[k].addTo(w, next, w, at);
      addCost(k + 1, w, next, -1);
      for (int r = 0; r < n; r++) {
        out.costates[(k + 1) * n + r] = carried[r];
      }
    }
    Arrays.fill(w, form.steps * width, form.steps * width + m, 0);
  }
}
