package io.handsoff.solver.engine;

import io.handsoff.solver.model.Budget;

/** The arrays with an entry per column. A thread keeps small ones from one solve to the next. */
final class Workspace {
  /** About 0.5 MB a thread. */
  private static final int KEPT_COLUMNS = 1 << 13;

  private static final int BYTES_PER_COLUMN = 64;
  private static final ThreadLocal<Workspace> KEPT =
      ThreadLocal.withInitial(() -> new Workspace(KEPT_COLUMNS));

  /** y' G_j. */
  final double[] price;

  /** The change of each price along the direction of a line search. */
  final double[] rate;

  final double[] lower;
  final double[] upper;

  /** The prices between which a column keeps its level. */
  final double[] floor;

  final double[] ceiling;

  /** -1 at the lower bound, 1 at the upper, and 0 if idle or free. */
  final byte[] level;

  final Crossings crossings = new Crossings();

  private Workspace(int columns) {
    price = new double[columns];
    rate = new double[columns];
    lower = new double[columns];
    upper = new double[columns];
    floor = new double[columns];
    ceiling = new double[columns];
    level = new byte[columns];
  }

  /** This thread's own, whose earlier contents are lost. */
  static Workspace ofThread() {
    return KEPT.get();
  }

  /** This one if it has room for the columns, or else a larger with the same bounds and levels. */
  Workspace withRoomFor(int columns, Budget budget) {
    if (columns <= level.length) {
      return this;
    }
    budget.reserve((long) BYTES_PER_COLUMN * columns);
    Workspace larger = new Workspace(columns);
    System.arraycopy(level, 0, larger.level, 0, level.length);
    System.arraycopy(lower, 0, larger.lower, 0, level.length);
    System.arraycopy(upper, 0, larger.upper, 0, level.length);
    System.arraycopy(floor, 0, larger.floor, 0, level.length);
    System.arraycopy(ceiling, 0, larger.ceiling, 0, level.length);
    return larger;
  }
}
