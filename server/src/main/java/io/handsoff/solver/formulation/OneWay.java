package io.handsoff.solver.formulation;

import static io.handsoff.solver.numerics.Tolerances.CLEARLY_OUT;
import static io.handsoff.solver.numerics.Tolerances.NO_HOLD;
import static io.handsoff.solver.numerics.Tolerances.REPEATED_MODE;
import static io.handsoff.solver.numerics.Tolerances.SUM_ROUNDING;

import io.handsoff.solver.lp.Bounds;
import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.lp.Columns;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.engine.DualPoint;
import io.handsoff.solver.lp.engine.Engine;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Orthonormal;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.AntiStablePart;
import io.handsoff.solver.plant.PreparedPlant;
import io.handsoff.solver.plant.Uncontrollable;
import io.handsoff.solver.problem.EngineKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a direction along which the state is out and no input ever pushes back, as when a mass
 * with one thruster has passed its target. Modes that do not grow have no other limit to their
 * reach.
 *
 * <p>The columns M^k g of an input never end. But for any r of zero or more, M = r + (M - r), so
 * they are all sums with no negative weight of g, (M - r1) g, (M - r2)(M - r1) g, and so on. With
 * the real modes for r that list ends, except for what oscillates, which counts as pushing both
 * ways.
 */
final class OneWay {

  /** The first columns are taken as they are, for at most this many steps. */
  private static final int EXACT_STEPS = 512;

  private final double[][] inverseA;
  private final Budget budget;
  private final Orthonormal bothWays;
  private final List<double[]> oneWay = new ArrayList<>();

  private OneWay(AntiStablePart part, Budget budget) {
    this.budget = budget;
    inverseA = part.inverseA();
    bothWays = new Orthonormal(part.size());
  }

  /** Such a direction among the plant's states, of length 1, if one is found. */
  static double @Nullable [] escape(
      PreparedPlant plant, Columns columns, Bounds bounds, double[] deviation, Budget budget) {
    AntiStablePart part = columns.part();
    double[] rhs = part.rhs(Vectors.unitMax(deviation));
    if (!(Vectors.norm(rhs) > 0)) {
      return null;
    }
    OneWay cone = new OneWay(part, budget);
    int steps = (int) Math.min(EXACT_STEPS, 2 * columns.halfLife());
    double[] roots = realModes(plant);
    for (int i = 0; i < bounds.lower().length; i++) {
      double[] column = columns.table().column(i);
      boolean up = bounds.room(i, 1) > 0;
      boolean down = bounds.room(i, -1) > 0;
      if (up && down) {
        cone.bothWays.offer(column, NO_HOLD * Vectors.norm(column));
      } else if ((up || down) && Vectors.norm(column) > 0) {
        cone.add(Vectors.scaled(up ? 1 : -1, column), steps, roots);
      }
    }
    Uncontrollable.close(cone.bothWays, part.inverseA(), budget);
    double[] direction = cone.separating(Vectors.unit(rhs));
    return direction == null ? null : Vectors.unit(part.direction(direction));
  }

  /** The positive real modes of M, smallest first. The mean of a spread mode is accurate. */
  private static double[] realModes(PreparedPlant plant) {
    List<Complex> modes = plant.modes().subList(0, plant.part().size());
    return modes.stream()
        .filter(
            mode ->
                mode.getReal() > 0 && Math.abs(mode.getImaginary()) < REPEATED_MODE * mode.abs())
        .mapToDouble(
            mode ->
                modes.stream()
                    .filter(other -> other.subtract(mode).abs() < 2 * REPEATED_MODE * mode.abs())
                    .mapToDouble(Complex::getReal)
                    .average()
                    .orElseThrow())
        .map(mode -> 1 / (plant.alpha() * mode))
        .sorted()
        .toArray();
  }

  private void add(double[] first, int steps, double[] roots) {
    budget.spend((long) (steps + roots.length) * first.length * first.length);
    budget.reserve((steps + roots.length) * (48 + 24L * first.length));
    double[] column = Vectors.unit(first);
    for (int k = 0; k < steps; k++) {
      oneWay.add(column);
      column = Vectors.unit(Matrices.times(inverseA, column));
    }
    double error = SUM_ROUNDING;
    for (double root : roots) {
      oneWay.add(column);
      double[] next = Vectors.plus(Matrices.times(inverseA, column), -root, column);
      error = error * Matrices.frobenius(Matrices.shifted(inverseA, -root)) + SUM_ROUNDING;
      if (Vectors.norm(next) <= Math.min(error, NO_HOLD)) {
        return;
      }
      error /= Vectors.norm(next);
      column = Vectors.unit(next);
    }
    bothWays.offer(column, NO_HOLD);
  }

  /** A direction with the right-hand side on one side and every push on the other. */
  private double @Nullable [] separating(double[] rhs) {
    double[][] across = bothWays.complete();
    double[] wanted = Matrices.times(across, rhs);
    if (!(Vectors.norm(wanted) > CLEARLY_OUT)) {
      return null;
    }
    double[][] pushes =
        oneWay.stream()
            .map(push -> Matrices.times(across, push))
            .filter(push -> Vectors.norm(push) > NO_HOLD)
            .toArray(double[][]::new);
    double[] direction = Vectors.unit(wanted);
    if (pushes.length > 0) {
      Programme programme =
          new Programme(
              ColumnTable.of(Matrices.transpose(pushes), 1, 1),
              pushes.length,
              new Bounds(new double[1], new double[] {Double.POSITIVE_INFINITY}),
              wanted);
      if (!(Engine.of(EngineKind.DUAL_SIMPLEX).solve(DualPoint.origin(programme, budget), budget)
          instanceof Engine.Result.Unbounded ray)) {
        return null;
      }
      direction = Vectors.unit(ray.direction());
    }
    boolean proved =
        Vectors.dot(direction, wanted) > CLEARLY_OUT
            && Arrays.stream(Matrices.times(pushes, direction)).allMatch(push -> push <= NO_HOLD);
    return proved ? Matrices.times(direction, across) : null;
  }
}
