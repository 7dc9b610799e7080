package io.handsoff.solver.goal;

import static io.handsoff.solver.numerics.Tolerances.ENTRY_ROUNDING;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Orthonormal;
import io.handsoff.solver.numerics.RowBasis;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.planning.Planner;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The equations of an equilibrium at one state. */
final class Balance {

  private final double[][] drift;
  private final double[][] b;
  private final double[] state;
  private final double[] forcing;
  private final double[] pull;
  private final double[] terms;
  private final Budget budget;

  Balance(Stillness still, double[] state, Budget budget) {
    budget.spend(8L * still.forcing().length * state.length);
    drift = still.drift();
    b = still.b();
    forcing = still.forcing();
    this.state = state;
    this.budget = budget;
    pull = Vectors.plus(Matrices.times(drift, state), 1, forcing);
    terms =
        Vectors.plus(
            Matrices.times(still.sizes(), Vectors.absolute(state)), 1, Vectors.absolute(forcing));
  }

  /** Whether the trim meets each equation to that share of its terms. */
  boolean holds(double[] trim, double share) {
    for (int r = 0; r < pull.length; r++) {
      double rounding =
          ENTRY_ROUNDING
              * (Vectors.maxAbs(drift[r]) * Vectors.maxAbs(state)
                  + Vectors.maxAbs(b[r]) * Vectors.maxAbs(trim));
      double allowed =
          share * (terms[r] + Vectors.absoluteDot(b[r], trim))
              + (share > ENTRY_ROUNDING ? rounding : 0);
      if (!(Math.abs(pull[r] + Vectors.dot(b[r], trim)) <= allowed && Double.isFinite(allowed))) {
        return false;
      }
    }
    return true;
  }

  /**
   * The trim of least weighted fuel: a problem of one step.
   *
   * @param least each input's allowed value nearest to zero
   * @param widening the share by which the bounds may be passed before the trim is clamped
   */
  double @Nullable [] cheapestTrim(Actuators actuators, double[] least, double widening) {
    // Where equations repeat each other, those with the smallest terms are the most exact.
    double floor = Double.MIN_NORMAL + ENTRY_ROUNDING * Vectors.maxAbs(terms);
    RowBasis basis =
        RowBasis.of(
            actuators.perFuel(b),
            Arrays.stream(terms).map(size -> floor / (floor + size)).toArray(),
            budget);
    Actuators wide =
        actuators.within(
            Vectors.plus(least, 1 + widening, Vectors.plus(actuators.min(), -1, least)),
            Vectors.plus(least, 1 + widening, Vectors.plus(actuators.max(), -1, least)));
    Stages single =
        Stages.single(
            Matrices.product(budget, basis.combination(), b),
            Matrices.times(basis.combination(), Vectors.scaled(-1, pull)),
            widening == 0 ? actuators : wide,
            new Limit[0],
            budget);
    double[] trim = Planner.cheapest(single, new double[least.length], budget);
    return trim == null ? null : actuators.clamp(trim);
  }

  /** The state nearest to this one that some constant input holds. */
  double[] nearestEquilibrium() {
    // What no input can cancel of D x must vanish: project x off the rows of that part of D.
    Orthonormal pushes =
        Orthonormal.spanning(RowBasis.of(Matrices.transpose(b), budget).rows(), pull.length, 0);
    double[][] columns =
        Matrices.stacked(Matrices.transpose(drift), new double[][] {forcing.clone()});
    for (double[] column : columns) {
      budget.spend(4L * column.length * pushes.size());
      pushes.remove(column);
    }
    int n = state.length;
    double size = Matrices.frobenius(drift);
    double[][] uncancelled = Matrices.transpose(Arrays.copyOf(columns, n));
    int[] kept =
        IntStream.range(0, pull.length)
            .filter(r -> Vectors.norm(uncancelled[r]) > ENTRY_ROUNDING * size)
            .toArray();
    RowBasis rows =
        RowBasis.of(
            Matrices.mapRows(kept.length, r -> uncancelled[kept[r]]),
            Vectors.filled(kept.length, 1),
            budget);
    double[] nearest = state.clone();
    Orthonormal.spanning(rows.rows(), n, 0).remove(nearest);
    Matrices.addTimes(
        nearest,
        -1,
        Matrices.times(
            rows.combination(), Arrays.stream(kept).mapToDouble(r -> columns[n][r]).toArray()),
        rows.rows());
    return Arrays.stream(nearest)
        .map(x -> Math.abs(x) <= ENTRY_ROUNDING * Vectors.maxAbs(state) ? 0 : x)
        .toArray();
  }
}
