package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * Limits on a norm, |T w + o| <= bound - a' w. The slack is h - G w, for G = (a; -T) and h =
 * (bound; o).
 */
final class NormLimits extends Cones {
  /** The weights of the rows (1, u), (1, -u) and (0, u), once an excess has been eliminated. */
  private final double[] outward;

  private final double[] inward;
  private final double[] along;
  private final double[] excessGive;
  private final double[] mixed;
  private final double[] row;

  NormLimits(Block[] blocks, int index, int width) {
    super(blocks, index, width);
    outward = new double[count];
    inward = new double[count];
    along = new double[count];
    excessGive = new double[count];
    mixed = new double[width];
    row = new double[width];
  }

  @Override
  void balance(Point point, double[] force) {
    // Its multipliers are a plan's own.
  }

  @Override
  void scale(Point point, double stiffness, double[] curvature) {
    super.scale(point, stiffness, curvature);
    if (isPriced()) {
      Vectors.divide(excessGive, point.s[index][rows], point.z[index][rows]);
    }
    for (int i = 0; i < count; i++) {
      double relative = excessGive[i] * across[i];
      double shrink = 1 / stretch[i];
      double common = across[i] / (1 + relative * (stretch[i] + shrink) / 2);
      outward[i] = 0.5 * shrink * common;
      inward[i] = 0.5 * stretch[i] * common;
      along[i] = relative * common;
    }
  }

  @Override
  void addRows(int step, StageFactor factor) {
    while (given > 0 && blocks[given - 1].step() == step) {
      int i = --given;
      double both = outward[i] + inward[i];
      triangulate(i, 4 * outward[i] * (inward[i] / both) + along[i]);
      Arrays.fill(mixed, 0);
      for (int r = rows - 1; r >= 0; r--) {
        Block.Row own = blocks[i].g()[r];
        Vectors.combine(
            row, r > 0 ? slants[r] : (outward[i] - inward[i]) / both, mixed, own.entries());
        factor.addRow(row, r > 0 ? pivots[r] : both);
        for (int j : own.columns()) {
          mixed[j] += unit[r][i] * own.entries()[j];
        }
      }
    }
  }

  /** Multiplies by the inverse of the squared scaling and of the excess's give. */
  private void stiffen(double[][] x, double[][] out) {
    dot(unit, x);
    double[] head = x[0];
    double[] image = out[0];
    for (int i = 0; i < count; i++) {
      double outer = outward[i] * (head[i] + part[i]);
      double inner = inward[i] * (head[i] - part[i]);
      image[i] = outer + inner;
      other[i] = outer - inner + (along[i] - across[i]) * part[i];
    }
    mix(out, across, x, other, unit);
  }

  @Override
  void pull(Point residual, double share, double[][] wanted, double[] gradient, Point direction) {
    shift(residual, share, wanted, excessGive, direction.z[index]);
    stiffen(direction.z[index], first);
    push(first, gradient);
  }

  @Override
  void recover(Point residual, double share, double[][] wanted, Point direction) {
    double[][] s = direction.s[index];
    double[][] z = direction.z[index];
    move(0, residual, share, direction);
    stiffen(z, z);
    if (isPriced()) {
      recoverExcess(residual, share, wanted, excessGive, direction);
      Vectors.addTo(s[0], 1, s[rows]);
    }
  }
}
