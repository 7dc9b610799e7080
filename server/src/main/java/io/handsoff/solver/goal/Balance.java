package io.handsoff.solver.goal;

import static io.handsoff.solver.numerics.Tolerances.ENTRY_ROUNDING;

import io.handsoff.solver.lp.Bounds;
import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.engine.DualPoint;
import io.handsoff.solver.lp.engine.Engine;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Orthonormal;
import io.handsoff.solver.numerics.RowBasis;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Schedule;
import io.handsoff.solver.plant.Actuators;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.TimeDomain;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The equations that hold one state still: D x + B u + f = 0, where D is A, or A - I if discrete.
 */
final class Balance {

  private final double[][] drift;
  private final double[][] b;
  private final double[] state;
  private final double[] forcing;
  private final double[] pull;
  private final double[] terms;
  private final Budget budget;

  Balance(CheckedPlant plant, double[] state, Budget budget) {
    Plant given = plant.given();
    boolean discrete = given.time() == TimeDomain.DISCRETE;
    budget.spend(8L * state.length * state.length);
    drift = discrete ? Matrices.shifted(given.a(), -1) : given.a();
    b = given.b();
    this.state = state;
    this.budget = budget;
    forcing = Arrays.copyOf(given.forcing(), state.length);
    pull = Vectors.plus(Matrices.times(drift, state), 1, forcing);
    terms =
        IntStream.range(0, state.length)
            .mapToDouble(
                r ->
                    Math.abs(forcing[r])
                        + Vectors.absoluteDot(given.a()[r], state)
                        + (discrete ? Math.abs(state[r]) : 0))
            .toArray();
  }

  /** D. */
  double[][] drift() {
    return drift;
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
   * The trim of least weighted fuel: a programme of one step.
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
    double[] rhs =
        Matrices.times(
            basis.combination(),
            Vectors.scaled(-1, Vectors.plus(pull, 1, Matrices.times(b, least))));
    if (!(Vectors.norm(rhs) > 0 && Programme.isInRange(rhs))) {
      return null;
    }
    Bounds room = Bounds.around(least, actuators);
    Bounds wide =
        new Bounds(
            Vectors.scaled(1 + widening, room.lower()), Vectors.scaled(1 + widening, room.upper()));
    Programme programme =
        new Programme(ColumnTable.of(basis.rows(), least.length, 1), 1, wide, rhs);
    if (!(Engine.of(EngineKind.DUAL_SIMPLEX).solve(DualPoint.origin(programme, budget), budget)
        instanceof Engine.Result.Solved solved)) {
      return null;
    }
    return new Schedule(solved.candidate(), actuators, least, 1).inputs(1)[0];
  }

  /** The state nearest to this one that some constant input holds. */
  double[] nearestEquilibrium() {
    // What no input can cancel of D x must vanish: project x off the rows of that part of D.
    Orthonormal pushes =
        Orthonormal.spanning(RowBasis.of(Matrices.transpose(b), budget).rows(), state.length, 0);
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
        IntStream.range(0, n)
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
