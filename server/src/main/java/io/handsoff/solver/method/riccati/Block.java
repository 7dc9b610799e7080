package io.handsoff.solver.method.riccati;

import java.util.Arrays;

/**
 * Some rows on the variables of one stage, G w + s = h with s in a cone.
 *
 * @param limit its place among those of the step, or one of the constants here
 * @param side the sign of all of G
 * @param h for a group, the most that its norm may be
 * @param price of a unit of excess or of a group's norm, or infinity
 * @param size about how large its slack may get
 */
record Block(
    int step, int limit, Kind kind, int side, Row[] g, double[] h, double price, double size) {
  /** In place of the index of a limit: a bound or the fuel of an input. */
  static final int OWN = -1;

  /** A row of the end has this index, less its own. */
  static final int END = -2;

  /** In place of the index of a limit: z at the end of the horizon. */
  static final int PINNED = Integer.MIN_VALUE;

  /** What its first slack may do. */
  enum Kind {
    /** It is the size of a group of inputs, and pays for their fuel. */
    GROUP,
    /** The same, within a bound. */
    BOUNDED_GROUP,
    /** An excess, which is never negative, widens it. */
    PRICED,
    HARD,
    /** It is zero. */
    EQUALITY
  }

  /**
   * A row over a stage's variables, and where it is not zero.
   *
   * @param axis whether that is one variable, and none of a group
   */
  record Row(double[] entries, int[] columns, boolean axis) {
    static Row of(double[] entries, boolean[] grouped) {
      int[] columns = new int[entries.length];
      int count = 0;
      for (int j = 0; j < entries.length; j++) {
        if (entries[j] != 0) {
          columns[count++] = j;
        }
      }
      return new Row(
          entries,
          Arrays.copyOf(columns, count),
          count == 1 && (columns[0] >= grouped.length || !grouped[columns[0]]));
    }
  }

  /** Whether another can be in the same batch. */
  boolean isLike(Block other) {
    return kind == other.kind
        && g.length == other.g.length
        && (limit == OWN) == (other.limit == OWN)
        && (g.length > 1 || g[0].axis() == other.g[0].axis());
  }
}
