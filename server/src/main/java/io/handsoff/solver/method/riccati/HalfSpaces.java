package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/** Single linear rows, side a' w <= h, or equalities. */
@SuppressWarnings("ReferenceEquality") // The two sides of a limit share their row.
final class HalfSpaces extends Batch {
  /** Whether each row is one variable, to whose own curvature it adds. */
  private final boolean axes;

  /** Each slack over its multiplier, each excess over its own, and the curvature along each row. */
  private final double[] give;

  private final double[] excessGive;
  private final double[] weights;
  private final double[] forces;

  HalfSpaces(Block[] blocks, int index, int width) {
    super(blocks, index, width);
    axes = blocks[0].g()[0].axis();
    give = new double[count];
    excessGive = new double[count];
    weights = new double[count];
    forces = new double[count];
  }

  /** Takes away each slack and excess that is below a share of its size. */
  void snap(Point point, double share) {
    for (double[] slacks : point.s[index]) {
      for (int i = 0; i < count; i++) {
        slacks[i] = slacks[i] < share * point.tau * blocks[i].size() ? 0 : slacks[i];
      }
    }
  }

  @Override
  void balance(Point point, double[] force) {
    double[] z = point.z[index][0];
    g[0].addValues(-1, force, z);
    for (int i = 0; i < count && kind != Block.Kind.EQUALITY; i++) {
      z[i] = Math.max(0, Math.min(prices[i], z[i]));
    }
    g[0].push(z, force);
  }

  @Override
  void scale(Point point, double stiffness, double[] curvature) {
    if (kind == Block.Kind.EQUALITY) {
      Arrays.setAll(give, i -> blocks[i].size() * blocks[i].size() / stiffness);
    } else {
      Vectors.divide(give, point.s[index][0], point.z[index][0]);
    }
    if (isPriced()) {
      Vectors.divide(excessGive, point.s[index][1], point.z[index][1]);
    }
    for (int i = 0; i < count; i++) {
      weights[i] = 1 / (give[i] + excessGive[i]);
    }
    if (axes) {
      g[0].addSquares(weights, curvature);
    }
    given = axes ? 0 : count;
  }

  @Override
  void addRows(int step, StageFactor factor) {
    while (given > 0 && blocks[given - 1].step() == step) {
      Block.Row[] row = blocks[--given].g();
      double weight = weights[given];
      if (given > 0 && blocks[given - 1].g() == row && blocks[given - 1].step() == step) {
        weight += weights[--given];
      }
      factor.addRow(row[0].entries(), weight);
    }
  }

  @Override
  void pull(Point residual, double share, double[][] wanted, double[] gradient, Point direction) {
    shift(residual, share, wanted, excessGive, direction.z[index]);
    double[] shift = direction.z[index][0];
    for (int i = 0; i < count; i++) {
      forces[i] = weights[i] * shift[i];
    }
    g[0].push(forces, gradient);
  }

  @Override
  void recover(Point residual, double share, double[][] wanted, Point direction) {
    double[] z = direction.z[index][0];
    double[] s = direction.s[index][0];
    double[] own = wanted[0];
    g[0].addValues(1, direction.w, z);
    for (int i = 0; i < count; i++) {
      z[i] *= weights[i];
      s[i] = own[i] - give[i] * z[i];
    }
    if (kind == Block.Kind.EQUALITY) {
      Arrays.fill(s, 0);
    } else if (isPriced()) {
      recoverExcess(residual, share, wanted, excessGive, direction);
    }
  }

  @Override
  double crowding(Point point, Point direction) {
    return kind == Block.Kind.EQUALITY
        ? 0
        : Math.max(crowding(0, point, direction), isPriced() ? crowding(1, point, direction) : 0);
  }

  @Override
  void correct(Point point, Point predicted, double mu, double[][] wanted) {
    for (int slot = 0; slot < slots() && kind != Block.Kind.EQUALITY; slot++) {
      correct(slot, point, predicted, mu, wanted[slot]);
    }
  }
}
