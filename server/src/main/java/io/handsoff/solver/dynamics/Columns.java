package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Tolerances.LARGEST_TERM;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.MatrixFunctions;
import io.handsoff.solver.problem.Limits;

/** The endless columns G_k of an anti-stable part, computed on demand. Thread-safe. */
public final class Columns {
  /** A larger table belongs to the call that needs it, so that a cached plant stays small. */
  private static final long SHARED_BYTES = 6 << 20;

  /** A walk prices about this many columns at a time. */
  private static final int BLOCK_COLUMNS = 64;

  private final AntiStablePart part;
  private final int maxSteps;
  private final int blockSteps;
  private final double[][] blockInverse;
  private final double halfLife;
  private final double stateNorm;
  private final double driveNorm;

  private volatile ColumnTable shared;

  /** The columns of a part with at least one mode. */
  public Columns(AntiStablePart part, Limits limits, Budget budget) {
    this.part = part;
    stateNorm = Matrices.frobenius(part.columns());
    driveNorm = Math.min(1, Matrices.frobenius(part.drive()));
    int inputs = part.drive()[0].length;
    maxSteps = maxSteps(part.size(), inputs, part.alpha(), limits);
    blockSteps = Math.max(2, BLOCK_COLUMNS / inputs);
    blockInverse = Matrices.power(part.inverseA(), blockSteps, budget);
    shared = ColumnTable.of(part.drive(), inputs, part.alpha()).extended(part, blockSteps, budget);
    halfLife = MatrixFunctions.halfLife(part.inverseA(), budget);
  }

  /** The most steps that a table of this shape may have. */
  public static int maxSteps(int rows, int inputs, double alpha, Limits limits) {
    double inRange = Math.log(LARGEST_TERM) / Math.log(alpha);
    long fitting = Math.min(limits.tableCells(), Integer.MAX_VALUE / 4) / ((long) rows * inputs);
    return (int) Math.max(1, Math.min(inRange, (double) Math.min(limits.horizon(), fitting)));
  }

  public int maxSteps() {
    return maxSteps;
  }

  /** A number of steps over which M shrinks every vector to a half or less. */
  public double halfLife() {
    return halfLife;
  }

  /** No unit of z is a larger state than this. */
  public double stateNorm() {
    return stateNorm;
  }

  /** No inputs of one step, of a unit of fuel in the 2-norm, move z by more than this. */
  public double driveNorm() {
    return driveNorm;
  }

  public AntiStablePart part() {
    return part;
  }

  /** The longest table that is kept, which covers at least a block. */
  public ColumnTable table() {
    return shared;
  }

  /** A table of at least that many steps, made from the longest one at hand. */
  public ColumnTable table(int steps, ColumnTable atHand, Budget budget) {
    ColumnTable kept = shared;
    ColumnTable longest = kept.steps() >= atHand.steps() ? kept : atHand;
    if (longest.steps() >= steps) {
      return longest;
    }
    long shareable = SHARED_BYTES * (longest.steps() - 1) / longest.bytes();
    long most = steps <= shareable ? Math.min(maxSteps, shareable) : maxSteps;
    int roomy = (int) Math.max(steps, Math.min(most, longest.steps() + longest.steps() / 2));
    ColumnTable table = longest.extended(part, roomy, budget);
    if (table.bytes() <= SHARED_BYTES) {
      // Threads may race here. Every table has the same columns, so any of them will do.
      shared = table;
    }
    return table;
  }

  int blockSteps() {
    return blockSteps;
  }

  /** M to the power of {@link #blockSteps}. */
  double[][] blockInverse() {
    return blockInverse;
  }

  public long bytes() {
    return shared.bytes() + Matrices.bytes(blockInverse);
  }
}
