package io.handsoff.solver.plan;

import static io.handsoff.solver.numerics.Tolerances.TARGET_SHARE;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.AntiStablePart;

/**
 * Where a plan starts, as seen from its setpoint.
 *
 * @param previous the effort of the step before
 * @param drift what each of the first {@code driftSteps} steps adds to the deviation by itself
 * @param travelled per state, the largest deviation of the motion that led here, or empty
 * @param atRest whether the anti-stable part is no more than the rounding of that motion
 */
public record Start(
    Setpoint setpoint,
    double[] deviation,
    double[] previous,
    double[] drift,
    int driftSteps,
    double[] travelled,
    boolean atRest) {

  /** A start with no history and no drift. */
  public static Start of(Setpoint setpoint, double[] deviation, double[] previous) {
    return new Start(setpoint, deviation, previous, new double[0], 0, new double[0], false);
  }

  /** The same start, with that drift over that many steps. */
  public Start drifting(double[] by, int steps) {
    return new Start(
        setpoint, deviation, previous, by, Vectors.maxAbs(by) == 0 ? 0 : steps, travelled, atRest);
  }

  /** Per state, the size of the numbers whose rounding is in the deviation. */
  public double[] extent() {
    double[] extent = Vectors.scaled(TARGET_SHARE, Vectors.absolute(setpoint.state()));
    Vectors.raise(extent, travelled);
    Vectors.raise(extent, deviation);
    return extent;
  }

  /** The largest entry of the extent, or of all the drift. */
  public double size() {
    double moved = Math.max(Vectors.maxAbs(deviation), Vectors.maxAbs(travelled));
    return Math.max(
        moved,
        Math.max(
            TARGET_SHARE * Vectors.maxAbs(setpoint.state()), driftSteps * Vectors.maxAbs(drift)));
  }

  /** A deviation whose anti-stable part asks as much of the inputs as this one and its drift. */
  public double[] toCancel(AntiStablePart part, Budget budget) {
    if (driftSteps == 0) {
      return atRest ? new double[deviation.length] : deviation;
    }
    budget.spend((long) driftSteps * (part.size() * part.size() + 20));
    double[] push = Matrices.times(part.rows(), drift);
    double[] sum = new double[part.size()];
    for (int k = 0; k < driftSteps && sum.length > 0; k++) {
      sum = part.earlier(Vectors.plus(sum, 1, push));
    }
    return Vectors.plus(deviation, 1, Matrices.times(part.columns(), sum));
  }
}
