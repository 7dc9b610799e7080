package io.handsoff.solver.plan;

import io.handsoff.solver.engine.DualPoint;
import io.handsoff.solver.engine.Engine;
import io.handsoff.solver.linalg.Matrices;
import io.handsoff.solver.linalg.RowBasis;
import io.handsoff.solver.linalg.Vectors;
import io.handsoff.solver.model.Budget;
import io.handsoff.solver.model.EngineKind;
import io.handsoff.solver.model.Plant;
import io.handsoff.solver.model.TimeDomain;
import io.handsoff.solver.plant.Actuators;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.programme.Bounds;
import io.handsoff.solver.programme.ColumnTable;
import io.handsoff.solver.programme.Programme;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The equations that hold one state still: D x + B u = 0, where D is A, or A - I if discrete. */
final class Balance {
  /** Entries this small beside the largest, where zero was meant, are rounding. */
  private static final double ROUNDING = 1e-14;

  private final double[][] drift;
  private final double[][] b;
  private final double[] state;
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
    pull = Matrices.times(drift, state);
    terms =
        IntStream.range(0, state.length)
            .mapToDouble(
                r -> Vectors.absoluteDot(given.a()[r], state) + (discrete ? Math.abs(state[r]) : 0))
            .toArray();
  }

  /** Whether the trim meets each equation to that share of its terms. */
  boolean holds(double[] trim, double share) {
    for (int r = 0; r < pull.length; r++) {
      double rounding =
          ROUNDING
              * (Vectors.maxAbs(drift[r]) * Vectors.maxAbs(state)
                  + Vectors.maxAbs(b[r]) * Vectors.maxAbs(trim));
      double allowed =
          share * (terms[r] + Vectors.absoluteDot(b[r], trim)) + (share > ROUNDING ? rounding : 0);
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
    double floor = Double.MIN_NORMAL + ROUNDING * Vectors.maxAbs(terms);
    RowBasis basis =
        RowBasis.of(
            actuators.perFuel(b),
            Arrays.stream(terms).map(size -> floor / (floor + size)).toArray(),
            budget);
    double[] demand =
        Matrices.times(
            basis.combination(),
            Vectors.scaled(-1, Vectors.plus(pull, 1, Matrices.times(b, least))));
    if (!(Vectors.norm(demand) > 0 && Programme.isInRange(demand))) {
      return null;
    }
    Bounds room = Bounds.around(least, actuators);
    Bounds wide =
        new Bounds(
            Vectors.scaled(1 + widening, room.lower()), Vectors.scaled(1 + widening, room.upper()));
    Programme programme =
        new Programme(ColumnTable.of(basis.rows(), least.length, 1), 1, wide, demand);
    if (!(Engine.of(EngineKind.DUAL_SIMPLEX).solve(DualPoint.origin(programme, budget), budget)
        instanceof Engine.Result.Solved solved)) {
      return null;
    }
    return new Schedule(solved.candidate(), actuators, least, 1).inputs(1)[0];
  }

  /** The state nearest to this one that some constant input holds. */
  double[] nearestEquilibrium() {
    // What no input can cancel of D x must vanish: project x off the rows of that part of D.
    List<double[]> pushes = List.of(RowBasis.of(Matrices.transpose(b), budget).rows());
    double[][] columns = Matrices.transpose(drift);
    for (double[] column : columns) {
      budget.spend(4L * column.length * pushes.size());
      Vectors.orthogonalise(column, pushes);
    }
    double size = Matrices.frobenius(drift);
    double[][] uncancelled =
        Arrays.stream(Matrices.transpose(columns))
            .filter(row -> Vectors.norm(row) > ROUNDING * size)
            .toArray(double[][]::new);
    double[] nearest = state.clone();
    Vectors.orthogonalise(
        nearest,
        List.of(RowBasis.of(uncancelled, Vectors.filled(uncancelled.length, 1), budget).rows()));
    return Arrays.stream(nearest)
        .map(x -> Math.abs(x) <= ROUNDING * Vectors.maxAbs(state) ? 0 : x)
        .toArray();
  }
}
