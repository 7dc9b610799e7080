package io.handsoff.solver.method.condensed;

import io.handsoff.solver.dynamics.Bounds;
import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.lp.Engine;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.simplex.DualSimplexEngine;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;

/**
 * How long a plant's plans are when they meet no bound. That depends on the direction of the state
 * alone, so a few trial directions tell it once and for all.
 */
public final class UsualLength {
  private static final int TRIALS = 7;

  /** With more modes than this every direction has a share of each, and one trial tells enough. */
  private static final int FEW_MODES = 16;

  /** No trial has more steps than this, however slow the plant. */
  private static final int MAX_STEPS = 4096;

  /** With more modes or numbers than this the trials would cost more than they save. */
  private static final int MAX_MODES = 48;

  private static final int MAX_CELLS = 1 << 18;

  private UsualLength() {}

  /** The steps of the longest trial. */
  public static int of(Columns columns, Budget budget) {
    int size = columns.part().size();
    int inputs = columns.table().inputs();
    int steps = (int) Math.min(Math.min(MAX_STEPS, columns.maxSteps()), columns.halfLife() + size);
    if (size == 1) {
      return 1;
    }
    if (size > MAX_MODES || (long) steps * inputs * size > MAX_CELLS) {
      return Math.min(steps, steps / 3 + size / inputs + 1);
    }
    Bounds none =
        new Bounds(
            Vectors.filled(inputs, Double.NEGATIVE_INFINITY),
            Vectors.filled(inputs, Double.POSITIVE_INFINITY));
    ColumnTable table = columns.table(steps, columns.table(), budget);
    Random random = new Random(size);
    int longest = 1;
    for (int trial = 0; trial < (size > FEW_MODES ? 1 : TRIALS); trial++) {
      Programme programme =
          new Programme(
              table,
              steps,
              none,
              DoubleStream.generate(random::nextGaussian).limit(size).toArray());
      Engine.Result result =
          new DualSimplexEngine().solve(DualPoint.origin(programme, budget), budget);
      longest =
          Math.max(
              longest,
              result instanceof Engine.Result.Solved solved
                  ? Arrays.stream(solved.vertex().columns()).max().orElse(0) / inputs + 1
                  : steps);
    }
    return longest;
  }
}
