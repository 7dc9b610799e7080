package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.problem.Limits;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * A plant as it goes on for ever, split into the modes of alpha A that the inputs must cancel, z,
 * and those that decay.
 *
 * @param cycle the steps of one period, by the clock modulo their number
 * @param roots per step, an L for which no later input is worth more than |p L| times its weight at
 *     a costate p of z. Empty where z is whitened, so that L is the identity
 * @param columns the table of a plant that stays as it is, if it has a z
 * @param modes the eigenvalues of A, or the multipliers of a period, largest first
 * @param error an estimate of the share of z that the split may leave uncancelled
 * @param halfLife about the steps over which the worth of an input falls to a half
 */
public record Recurrence(
    double alpha,
    Transition[] cycle,
    double[][][] roots,
    @Nullable Columns columns,
    List<Complex> modes,
    double error,
    double halfLife) {

  static Recurrence of(
      BalancedPlant plant, Split split, AntiStablePart part, Limits limits, Budget budget) {
    Columns columns = part.size() == 0 ? null : new Columns(part, limits, budget);
    Transition step =
        Transition.of(plant.checked, part, StablePart.of(plant, split, budget), budget);
    return new Recurrence(
        part.alpha(),
        new Transition[] {step},
        new double[0][][],
        columns,
        plant.modes(),
        part.error(),
        columns == null ? 1 : columns.halfLife());
  }

  /** The size of z. */
  public int growing() {
    return cycle[0].from().growing();
  }

  /** The place in the cycle of a step of the clock. */
  public int place(long step) {
    return cycle.length == 1 ? 0 : (int) Long.remainderUnsigned(step, cycle.length);
  }

  /** The memory that this holds. It grows with the column table, by a few MB at most. */
  public long bytes() {
    return cycle.length
            * (cycle[0].bytes()
                + Matrices.bytes(cycle[0].back())
                + (cycle.length == 1 ? 0 : cycle[0].plant().bytes()))
        + 64L * modes.size()
        + (columns == null ? 0 : columns.bytes() + columns.part().bytes());
  }
}
