package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * Blocks of one shape, in the order of their steps. Each of their slacks has an array with an entry
 * for each block, so that the JIT vectorises the work on them. An excess, or the room that a group
 * has left, comes after the slacks of the cone.
 */
abstract sealed class Batch permits HalfSpaces, Cones {
  final Block[] blocks;
  final Block.Kind kind;
  final int count;
  final int rows;

  /** Its place in a point. */
  final int index;

  final SparseRows[] g;
  final double[][] h;
  final double[] prices;

  /** The blocks from this one on have given their rows to the factor. */
  int given;

  Batch(Block[] blocks, int index, int width) {
    this.blocks = blocks;
    this.index = index;
    kind = blocks[0].kind();
    count = blocks.length;
    rows = blocks[0].g().length;
    g = new SparseRows[rows];
    Arrays.setAll(g, r -> new SparseRows(blocks, r, width));
    h = Matrices.zeros(rows, count);
    prices = new double[count];
    for (int i = 0; i < count; i++) {
      prices[i] = blocks[i].price();
      for (int r = 0; r < rows; r++) {
        h[r][i] = blocks[i].h()[r];
      }
    }
  }

  static Batch of(Block[] blocks, int index, int width) {
    return blocks[0].g().length == 1
        ? new HalfSpaces(blocks, index, width)
        : blocks[0].limit() == Block.OWN
            ? new GroupFuel(blocks, index, width)
            : new NormLimits(blocks, index, width);
  }

  final boolean isPriced() {
    return kind == Block.Kind.PRICED;
  }

  /** The number of slacks of a block. */
  final int slots() {
    return rows + (isPriced() || kind == Block.Kind.BOUNDED_GROUP ? 1 : 0);
  }

  /** The number of products of complementarity. */
  final int degree() {
    return kind == Block.Kind.EQUALITY ? 0 : count * (1 + slots() - rows);
  }

  /** What a point pays here, times its tau. */
  double cost(Point point) {
    return isPriced() ? Vectors.dot(prices, point.s[index][rows]) : 0;
  }

  /** Sets the slacks and multipliers on the central path. */
  void centre(Point point, double mu) {
    double[][] s = point.s[index];
    double[][] z = point.z[index];
    for (int i = 0; i < count && kind != Block.Kind.EQUALITY; i++) {
      s[0][i] = Math.max(Math.max(blocks[i].size(), h[0][i]), 2 * mu / prices[i]);
      z[0][i] = mu / s[0][i];
      if (isPriced()) {
        z[rows][i] = prices[i] - z[0][i];
        s[rows][i] = mu / z[rows][i];
      }
    }
  }

  /**
   * Sets the slacks and the excess that come nearest to cancelling the residuals of a point without
   * any.
   */
  void settle(Point point, Point residual) {
    double[][] s = point.s[index];
    double[][] z = point.z[index];
    for (int i = 0; i < count && kind != Block.Kind.EQUALITY; i++) {
      for (int r = 0; r < rows; r++) {
        s[r][i] = -residual.z[index][r][i];
      }
      double excess = Math.max(0, tail(s, i) - s[0][i]);
      s[0][i] += excess;
      z[0][i] = Math.max(z[0][i], tail(z, i));
      if (isPriced()) {
        s[rows][i] = excess;
        z[rows][i] = Math.max(0, prices[i] - z[0][i]);
      }
    }
  }

  /** The length of all but the first of one block's entries. */
  final double tail(double[][] x, int block) {
    double squares = 0;
    for (int r = 1; r < rows; r++) {
      squares += x[r][block] * x[r][block];
    }
    return Math.sqrt(squares);
  }

  /** Writes the residuals, and adds the blocks' forces to those on the variables. */
  void residual(Point point, double tau, Point residual) {
    for (int r = 0; r < rows; r++) {
      Vectors.combine(residual.z[index][r], -tau, h[r], point.s[index][r]);
      g[r].addValues(1, point.w, residual.z[index][r]);
    }
    push(point.z[index], residual.w);
    if (isPriced()) {
      Vectors.addTo(residual.z[index][0], -1, point.s[index][rows]);
      double[] left = residual.s[index][rows];
      double[] own = point.z[index][0];
      double[] ofExcess = point.z[index][rows];
      for (int i = 0; i < count; i++) {
        left[i] = prices[i] * tau - own[i] - ofExcess[i];
      }
    }
  }

  /** Adds the force of some multipliers to those on the variables. */
  final void push(double[][] z, double[] w) {
    for (int r = 0; r < rows; r++) {
      g[r].push(z[r], w);
    }
  }

  /**
   * Gives blocks on some axes the multipliers that cancel all they can of a force, and takes that
   * off it.
   */
  abstract void balance(Point point, double[] force);

  /**
   * Takes the scaling from a point, and adds what curvature lies along single variables.
   *
   * @param stiffness the curvature of an equality at its size, which stands in for infinity
   */
  abstract void scale(Point point, double stiffness, double[] curvature);

  /** Gives the rest of the curvature of a stage to its factor, from the last stage to the first. */
  abstract void addRows(int step, StageFactor factor);

  /**
   * Adds what the blocks ask of the variables, for a share of some residuals and a wanted change of
   * the slacks.
   */
  abstract void pull(
      Point residual, double share, double[][] wanted, double[] gradient, Point direction);

  /** Completes a direction whose variables are known. It follows {@link #pull}. */
  abstract void recover(Point residual, double share, double[][] wanted, Point direction);

  /** Writes by how much the rows miss the wanted slacks while the variables stand still. */
  final void shift(
      Point residual, double share, double[][] wanted, double[] excessGive, double[][] out) {
    for (int r = 0; r < rows; r++) {
      Vectors.combine(out[r], share, residual.z[index][r], wanted[r]);
    }
    if (isPriced()) {
      double[] first = out[0];
      double[] left = residual.s[index][rows];
      double[] ofExcess = wanted[rows];
      for (int i = 0; i < count; i++) {
        first[i] += excessGive[i] * share * left[i] - ofExcess[i];
      }
    }
  }

  /** Completes the excesses of a direction whose other multipliers are known. */
  final void recoverExcess(
      Point residual, double share, double[][] wanted, double[] excessGive, Point direction) {
    double[] left = residual.s[index][rows];
    double[] own = direction.z[index][0];
    double[] z = direction.z[index][rows];
    double[] s = direction.s[index][rows];
    double[] ofExcess = wanted[rows];
    for (int i = 0; i < count; i++) {
      z[i] = share * left[i] - own[i];
      s[i] = ofExcess[i] - excessGive[i] * z[i];
    }
  }

  /** The reciprocal of the longest step that stays inside, or less. */
  abstract double crowding(Point point, Point direction);

  /** The same for one slack of each block, and its multiplier. */
  final double crowding(int slot, Point point, Point direction) {
    return crowding(
        point.z[index][slot],
        direction.z[index][slot],
        crowding(point.s[index][slot], direction.s[index][slot], 0));
  }

  private static double crowding(double[] x, double[] change, double known) {
    double most = known;
    for (int i = 0; i < x.length; i++) {
      if (-change[i] > most * x[i]) {
        most = -change[i] / x[i];
      }
    }
    return most;
  }

  /** Sets the change of the slacks that Mehrotra's corrector wants, after a predicted direction. */
  abstract void correct(Point point, Point predicted, double mu, double[][] wanted);

  /** The same for one slack of each block. */
  final void correct(int slot, Point point, Point predicted, double mu, double[] wanted) {
    double[] s = point.s[index][slot];
    double[] z = point.z[index][slot];
    double[] ofSlack = predicted.s[index][slot];
    double[] ofMultiplier = predicted.z[index][slot];
    for (int i = 0; i < count; i++) {
      wanted[i] = (mu - ofSlack[i] * ofMultiplier[i]) / z[i] - s[i];
    }
  }
}
