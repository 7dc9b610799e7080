package io.handsoff.solver.method.riccati;

/**
 * Some rows on the variables of one stage, G w + s = h with s in a cone. A price adds an excess t,
 * which widens the first row and is never negative.
 */
abstract sealed class Block permits HalfSpace, Cone {

  /** In place of the index of a limit: a bound or the fuel of an input. */
  static final int OWN = -1;

  /** A row of the end has this index, less its own. */
  static final int END = -2;

  /** In place of the index of a limit: z at the end of the horizon. */
  static final int PINNED = Integer.MIN_VALUE;

  final int step;
  final int limit;

  /** Of a unit of excess, or infinity. */
  final double price;

  /** About how large its slack may get. */
  final double size;

  /**
   * Where its stage's variables begin, and where its slacks do. An excess comes right after those.
   */
  int offset;

  int at;

  Block(int step, int limit, double price, double size) {
    this.step = step;
    this.limit = limit;
    this.price = price;
    this.size = size;
  }

  final boolean isPriced() {
    return price < Double.POSITIVE_INFINITY;
  }

  /** The number of its slacks. */
  abstract int rows();

  /** The number of its products of complementarity. */
  abstract int degree();

  /** Sets its slacks and multipliers on the central path. */
  abstract void centre(Point point, double mu);

  /**
   * Gives a block on some axes the multipliers that cancel all they can of a force, and takes that
   * off it.
   */
  abstract void balance(Point point, double[] force);

  /**
   * Sets the slacks and the excess that come nearest to cancelling the residuals of a point without
   * any.
   */
  final void settle(Point point, Point residual) {
    if (degree() == 0) {
      return;
    }
    for (int r = 0; r < rows(); r++) {
      point.s[at + r] = -residual.z[at + r];
    }
    double excess = Math.max(0, tail(point.s, at) - point.s[at]);
    point.s[at] += excess;
    point.z[at] = Math.max(point.z[at], tail(point.z, at));
    if (isPriced()) {
      point.s[at + rows()] = excess;
      point.z[at + rows()] = Math.max(0, price - point.z[at]);
    }
  }

  /** The length of all but the first of some entries. */
  final double tail(double[] x, int from) {
    double squares = 0;
    for (int r = 1; r < rows(); r++) {
      squares += x[from + r] * x[from + r];
    }
    return Math.sqrt(squares);
  }

  /** Writes its residuals, and adds its force to those of the variables. */
  abstract void residual(Point point, double tau, Point residual);

  /** Takes its scaling from a point, and gives its curvature to a stage's factor. */
  abstract void factor(Point point, double stiffness, Riccati riccati);

  /**
   * Adds what it asks of the variables, for a share of some residuals and a wanted change of the
   * slacks.
   */
  abstract void pull(
      Point residual, double share, double[] wanted, double[] gradient, Point direction);

  /** Completes a direction whose variables are known. It follows {@link #pull}. */
  abstract void recover(Point residual, double share, double[] wanted, Point direction);

  /** The reciprocal of the longest step that stays inside, or less. */
  abstract double crowding(Point point, Point direction);

  /** Sets the change of the slacks that Mehrotra's corrector wants, after a predicted direction. */
  abstract void correct(Point point, Point predicted, double mu, double[] wanted);

  /** The same for one slack and its multiplier. */
  static void correct(int slot, Point point, Point predicted, double mu, double[] wanted) {
    wanted[slot] = (mu - predicted.s[slot] * predicted.z[slot]) / point.z[slot] - point.s[slot];
  }

  static double crowding(int slot, Point point, Point direction) {
    double primal = -direction.s[slot] / point.s[slot];
    double dual = -direction.z[slot] / point.z[slot];
    return primal > dual ? primal : dual;
  }
}
