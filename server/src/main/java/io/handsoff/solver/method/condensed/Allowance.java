package io.handsoff.solver.method.condensed;

import io.handsoff.solver.stage.Stages;

/**
 * How long a simplex with rows of limits may go on: about half as long as the interior point would
 * take. So time stays in proportion to the horizon. Both are guessed from sizes, in rough
 * nanoseconds, and no clock decides an answer.
 */
final class Allowance {
  /**
   * In iterations of the interior point. That takes several times more where it must find the
   * horizon.
   */
  private static final int TIMED = 9;

  private static final int ENDLESS = 30;

  /** Putting a row into a new basis takes this share of a pivot. */
  private static final double PER_ROW = 0.25;

  /** Its fixed costs are those of this many more steps. */
  private static final int SET_UP = 40;

  /** A larger table is no longer in the cache, and half as quick. */
  private static final int CACHED_CELLS = 1 << 17;

  private final Stages stages;
  private double left;

  Allowance(Stages stages) {
    this.stages = stages;
  }

  /** Adds that of one more horizon. */
  void earn(int steps) {
    double width = stages.states() + stages.inputs();
    double stage =
        400 + width * width * (2.0 * stages.states() + 3.0 * stages.at(steps / 2).limits().length);
    left += (stages.isEndless() ? ENDLESS : TIMED) * stage * (steps + SET_UP);
  }

  void spend(int pivots, int rows, int steps) {
    left -= pivots * pivot(rows, steps);
  }

  /** Whether it covers a programme of that many rows. */
  boolean covers(int rows, int steps) {
    return PER_ROW * rows * pivot(rows, steps) <= left;
  }

  private double pivot(int rows, int steps) {
    double columns = (double) steps * stages.inputs();
    return 2 * columns + rows * (columns + 4.0 * rows) / (rows * columns > CACHED_CELLS ? 4 : 8);
  }
}
