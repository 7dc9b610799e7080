package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Packed;
import java.util.Arrays;

/**
 * The curvature of one stage at a time as R' D R, with R unit triangular over its inputs and then
 * its state.
 *
 * <p>Weighted rows are rotated in without square roots (Gentleman, 1973), which keeps a light row's
 * digits beside a row that is 1e20 times heavier. The products that Cholesky's method needs would
 * lose them. The rows wait until there are many, and go in a column at a time, so that no division
 * waits for another.
 */
final class StageFactor {
  /** This many rows can wait, and one more for each state. */
  private static final int WAITING = 32;

  /** The distance between rows. It leaves zeros for products that take several columns at once. */
  final int stride;

  private final ConicForm form;
  private final int width;

  private final double[] rows;
  private final double[] weights;
  private final double[] leads;
  private final double[] shares;
  private int count;
  private int step;
  private double[] diagonal = {};
  private double[] triangle = {};

  StageFactor(ConicForm form) {
    this.form = form;

    width = form.width;
    stride = Math.max(form.inputs + Packed.padded(form.states), Packed.padded(width + 1));
    weights = new double[WAITING + form.states];
    leads = new double[weights.length];
    shares = new double[weights.length];
    rows = new double[weights.length * stride];
  }

  /**
   * Begins a stage.
   *
   * @param curvature along each variable of each stage. This stage's part becomes D
   * @param into the array for R, by rows
   */
  void begin(int stage, double[] curvature, double[] into) {
    diagonal = curvature;
    step = stage;
    triangle = into;
    Arrays.fill(into, 0);
    for (int j = 0; j < width; j++) {
      into[j * stride + j] = 1;
    }
  }

  /** Adds to an entry of D. Like {@link #slant}, it must come before any row. */
  void addCurvature(int variable, double weight) {
    diagonal[step * width + variable] += weight;
  }

  /** Sets an entry of R. */
  void slant(int variable, int later, double entry) {
    triangle[variable * stride + later] = entry;
  }

  void addRow(double[] entries, double weight) {
    if (count == WAITING) {
      end();
    }
    System.arraycopy(entries, 0, rows, count * stride, width);
    weights[count++] = weight;
  }

  /**
   * Adds the cost of the next stage's state, which some dynamics make of this stage's variables.
   */
  void addNext(double[] next, Packed dynamics, double heaviest) {
    int m = form.inputs;
    Arrays.fill(rows, count * stride, (count + form.states) * stride, 0);
    for (int r = form.states - 1; r >= 0; r--) {
      dynamics.addTo(rows, count * stride, next, (m + r) * (stride + 1), r);
      double weight = diagonal[(step + 1) * width + m + r];
      weights[count++] = weight < heaviest ? weight : heaviest;
    }
  }

  /** Takes in the rows that wait. The row of an input that is fixed stays as it is. */
  void end() {
    for (int j = 0; j < width && count > 0; j++) {
      if (j >= form.inputs || !form.fixed[step * form.inputs + j]) {
        eliminate(j);
      }
    }
    count = 0;
  }

  private void eliminate(int j) {
    double before = diagonal[step * width + j];
    double pivot = before;
    double inverse = 1 / pivot;
    for (int r = 0, p = j; r < count; r++, p += stride) {
      double lead = rows[p];
      double share = weights[r] * lead;
      double sum = pivot + share * lead;
      leads[r] = lead * inverse;
      shares[r] = share;
      inverse = 1 / sum;
      weights[r] *= pivot * inverse;
      pivot = sum;
    }
    diagonal[step * width + j] = pivot;
    for (int l = j + 1, at = j * stride + l; l < width; l += 2, at += 2) {
      double a = before * triangle[at];
      double b = before * triangle[at + 1];
      for (int r = 0, p = l; r < count; r++, p += stride) {
        double left = rows[p];
        double right = rows[p + 1];
        rows[p] = left - leads[r] * a;
        rows[p + 1] = right - leads[r] * b;
        a += shares[r] * left;
        b += shares[r] * right;
      }
      triangle[at] = a * inverse;
      triangle[at + 1] = b * inverse;
    }
  }
}
