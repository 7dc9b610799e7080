package io.handsoff.solver.method.riccati;

import java.util.stream.IntStream;

/**
 * Some rows on the variables of one stage, G w + s = h with s in a cone.
 *
 * @param limit its place among those of the step, or one of the constants here
 * @param side the sign of all of G
 * @param h for a group, the most that its norm may be
 * @param price of a unit of excess or of a group's norm, or infinity
 * @param size about how large its slack may get
 */
record Block(int step, int limit, Kind kind, int side, Row[] g, double[] h, double price, double size) {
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

  /** A row over a stage's variables, and where it is not zero. */
  record Row(double[] entries, int[] columns) {
    static Row of(double[] entries) {
      return new Row(entries, IntStream.range(0, entries.length).filter(j -> entries[j] != 0).toArray());
    }
  }
}
