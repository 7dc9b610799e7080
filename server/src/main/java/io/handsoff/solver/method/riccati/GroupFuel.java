package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * The fuel of groups of inputs. The slacks of a cone are (t, u), and t pays the price. It is a
 * variable that only this cone and its bound see, so it is eliminated here. Its own equation takes
 * the place of the first row, which does not exist.
 */
final class GroupFuel extends Cones {
  private final boolean bounded;

  /** The multiplier of the bound over the room that it leaves. */
  private final double[] firmness;

  /** The curvature between t and u, one over that of t, and what is left along u without t. */
  private final double[] coupling;

  private final double[] give;
  private final double[] along;
  private final double[] softer;

  GroupFuel(Block[] blocks, int index, int width) {
    super(blocks, index, width);
    bounded = slots() > rows;
    firmness = new double[count];
    coupling = new double[count];
    give = new double[count];
    along = new double[count];
    softer = new double[count];
  }

  @Override
  double cost(Point point) {
    return Vectors.dot(prices, point.s[index][0]);
  }

  @Override
  void centre(Point point, double mu) {
    double[][] s = point.s[index];
    double[][] z = point.z[index];
    for (int i = 0; i < count; i++) {
      s[0][i] = 1 / (prices[i] / mu + 2 / h[0][i]);
      z[0][i] = mu / s[0][i];
      if (bounded) {
        s[rows][i] = h[0][i] - s[0][i];
        z[rows][i] = mu / s[rows][i];
      }
    }
  }

  @Override
  void balance(Point point, double[] force) {
    for (int r = 1; r < rows; r++) {
      g[r].addValues(-1, force, point.z[index][r]);
    }
    push(point.z[index], force);
  }

  @Override
  void settle(Point point, Point residual) {
    double[][] s = point.s[index];
    double[][] z = point.z[index];
    for (int i = 0; i < count; i++) {
      for (int r = 1; r < rows; r++) {
        s[r][i] = -residual.z[index][r][i];
      }
      s[0][i] = tail(s, i);
      z[0][i] = Math.max(prices[i], tail(z, i));
      if (bounded) {
        s[rows][i] = Math.max(0, h[0][i] - s[0][i]);
        z[rows][i] = z[0][i] - prices[i];
      }
    }
  }

  @Override
  void residual(Point point, double tau, Point residual) {
    double[][] s = point.s[index];
    double[][] z = point.z[index];
    for (int r = 1; r < rows; r++) {
      System.arraycopy(s[r], 0, residual.z[index][r], 0, count);
      g[r].addValues(1, point.w, residual.z[index][r]);
    }
    push(z, residual.w);
    double[] left = residual.s[index][0];
    double[] own = z[0];
    for (int i = 0; i < count; i++) {
      left[i] = prices[i] * tau - own[i];
    }
    if (bounded) {
      Vectors.addTo(left, 1, z[rows]);
      Vectors.combine(residual.z[index][rows], -tau, h[0], s[rows]);
      Vectors.addTo(residual.z[index][rows], 1, s[0]);
    }
  }

  @Override
  void scale(Point point, double stiffness, double[] curvature) {
    super.scale(point, stiffness, curvature);
    if (bounded) {
      Vectors.divide(firmness, point.z[index][rows], point.s[index][rows]);
    }
    for (int i = 0; i < count; i++) {
      double shrink = 1 / stretch[i];
      double own = across[i] * (shrink + stretch[i]) / 2;
      coupling[i] = across[i] * (shrink - stretch[i]) / 2;
      give[i] = 1 / (own + firmness[i]);
      along[i] = across[i] * (across[i] * give[i]) + firmness[i] * (own * give[i]);
    }
  }

  @Override
  void addRows(int step, StageFactor factor) {
    while (given > 0 && blocks[given - 1].step() == step) {
      int i = --given;
      triangulate(i, along[i]);
      Block.Row[] axes = blocks[i].g();
      for (int r = 1; r < rows; r++) {
        int input = axes[r].columns()[0];
        factor.addCurvature(input, pivots[r]);
        for (int later = r + 1; later < rows; later++) {
          factor.slant(input, axes[later].columns()[0], slants[r] * unit[later][i]);
        }
      }
    }
  }

  /**
   * Adds the curvature across u to that of each input, and prepares {@link #soften} for the rest.
   */
  void takeRoots(double[] curvature) {
    Arrays.fill(part, 0);
    g[1].addValues(-1, curvature, part);
    for (int i = 0; i < count; i++) {
      softer[i] = 1 / Math.sqrt(along[i] + part[i]) - 1 / Math.sqrt(across[i] + part[i]);
    }
    for (int r = 1; r < rows; r++) {
      g[r].addSquares(across, curvature);
    }
  }

  /** Adds what the inverse root of the curvature does to x along u, beyond what it does across. */
  void soften(double[] x, double[] out) {
    for (int r = 1; r < rows; r++) {
      Arrays.fill(first[r], 0);
      g[r].addValues(1, x, first[r]);
    }
    dot(unit, first);
    for (int r = 1; r < rows; r++) {
      double[] forces = first[r];
      double[] direction = unit[r];
      for (int i = 0; i < count; i++) {
        forces[i] = softer[i] * part[i] * direction[i];
      }
    }
    push(first, out);
  }

  @Override
  void pull(Point residual, double share, double[][] wanted, double[] gradient, Point direction) {
    double[][] z = direction.z[index];
    for (int r = 1; r < rows; r++) {
      Vectors.combine(z[r], share, residual.z[index][r], wanted[r]);
    }
    // The force on t, were it as wanted.
    double[] force = z[0];
    Arrays.fill(force, 0);
    if (bounded) {
      double[] room = z[rows];
      double[] size = wanted[0];
      Vectors.combine(room, share, residual.z[index][rows], wanted[rows]);
      for (int i = 0; i < count; i++) {
        room[i] += size[i];
        force[i] = firmness[i] * room[i];
      }
    }
    Vectors.addTo(force, share, residual.s[index][0]);
    dot(unit, z);
    for (int i = 0; i < count; i++) {
      other[i] = coupling[i] * give[i] * force[i] + (along[i] - across[i]) * part[i];
    }
    mix(first, across, z, other, unit);
    push(first, gradient);
  }

  @Override
  void recover(Point residual, double share, double[][] wanted, Point direction) {
    double[][] s = direction.s[index];
    double[][] z = direction.z[index];
    move(1, residual, share, direction);
    dot(unit, z);
    double[] own = z[0];
    double[] shortfall = one;
    for (int i = 0; i < count; i++) {
      shortfall[i] = give[i] * (own[i] - coupling[i] * part[i]);
    }
    Vectors.combine(s[0], -1, shortfall, wanted[0]);
    Arrays.fill(own, 0);
    if (bounded) {
      double[] ofBound = z[rows];
      double[] room = s[rows];
      double[] wantedRoom = wanted[rows];
      for (int i = 0; i < count; i++) {
        room[i] = wantedRoom[i] - (ofBound[i] - shortfall[i]);
        ofBound[i] = firmness[i] * (ofBound[i] - shortfall[i]);
      }
      System.arraycopy(ofBound, 0, own, 0, count);
    }
    Vectors.addTo(own, share, residual.s[index][0]);
    // The multipliers along u and of t nearly cancel, so their sum is worked out by itself.
    for (int i = 0; i < count; i++) {
      other[i] = across[i] * ((shortfall[i] + part[i]) / stretch[i] - part[i]) - own[i];
    }
    mix(z, across, z, other, unit);
  }
}
