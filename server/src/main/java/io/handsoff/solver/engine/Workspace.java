package io.handsoff.solver.engine;

import io.handsoff.solver.model.Budget;

/** The arrays with an entry per column. A thread keeps small ones from one solve to the next. */
final class Workspace {
  /** A thread keeps at most about 3 MB. */
  private static final int KEPT_COLUMNS = 1 << 16;

  /** The arrays below, and a crossing for each column. */
  private static final int BYTES_PER_COLUMN = 72;

  private static final ThreadLocal<Workspace> KEPT =
      ThreadLocal.withInitial(() -> new Workspace(1 << 10));

  /** y' G_j. */
  final double[] price;

  /** The change of each price along the direction of a line search. */
  final double[] rate;

  /** The prices between which a column keeps its level. */
  final double[] floor;

  final double[] ceiling;

  /** -1 at the lower bound, 1 at the upper, and 0 if idle or free. */
  final byte[] level;

  /** Room for a list of columns with a value each. */
  final int[] listed;

  final double[] listedValues;

  final Crossings crossings = new Crossings();

  private Workspace(int columns) {
    price = new double[columns];
    rate = new double[columns];
    floor = new double[columns];
    ceiling = new double[columns];
    level = new byte[columns];
    listed = new int[columns];
    listedValues = new double[columns];
  }

  /** This thread's own, whose earlier contents are lost. */
  static Workspace ofThread() {
    return KEPT.get();
  }

  /** This one if it has room for the columns, or else a larger with the same levels. */
  Workspace withRoomFor(int columns, Budget budget) {
    if (columns <= level.length) {
      return this;
    }
    int room = columns <= KEPT_COLUMNS ? Integer.highestOneBit(columns - 1) * 2 : columns;
    budget.reserve((long) BYTES_PER_COLUMN * room);
    Workspace larger = new Workspace(room);
    if (room <= KEPT_COLUMNS) {
      KEPT.set(larger);
    }
    System.arraycopy(level, 0, larger.level, 0, level.length);
    System.arraycopy(floor, 0, larger.floor, 0, level.length);
    System.arraycopy(ceiling, 0, larger.ceiling, 0, level.length);
    return larger;
  }
}
