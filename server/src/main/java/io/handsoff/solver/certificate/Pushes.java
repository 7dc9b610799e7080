package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Tolerances.NO_HOLD;
import static io.handsoff.solver.numerics.Tolerances.REPEATED_MODE;
import static io.handsoff.solver.numerics.Tolerances.SUM_ROUNDING;

import io.handsoff.solver.dynamics.AntiStablePart;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.dynamics.Recurrence;
import io.handsoff.solver.dynamics.Uncontrollable;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Orthonormal;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Stages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.math3.complex.Complex;

/**
 * All the ways in which the inputs of a steady plant can ever push z. Along a direction in which
 * none does, a state that is out stays out, as when a mass with one thruster has passed its target.
 * Modes that do not grow have no other limit to their reach.
 *
 * <p>The columns M^k g of an input never end. But for any r of zero or more, M = r + (M - r), so
 * they are all sums with no negative weight of g, (M - r1) g, (M - r2)(M - r1) g, and so on. With
 * the real modes for r that list ends, except for what oscillates, which counts as pushing both
 * ways.
 */
public final class Pushes {

  /** The first columns are taken as they are, for at most this many steps. */
  private static final int EXACT_STEPS = 512;

  private final double[][] inverseA;
  private final Budget budget;
  private final Orthonormal bothWays;
  private final double[][] across;
  private final List<double[]> oneWay = new ArrayList<>();

  /** The pushes of stages that have a table. */
  public Pushes(Stages stages, Columns columns, Budget budget) {
    this.budget = budget;
    AntiStablePart part = columns.part();
    inverseA = part.inverseA();
    bothWays = new Orthonormal(part.size());
    int steps = (int) Math.min(EXACT_STEPS, 2 * columns.halfLife());
    double[] roots = realModes(Objects.requireNonNull(stages.cycle()).recurrence());
    for (int i = 0; i < stages.inputs(); i++) {
      double[] column = columns.table().column(i);
      boolean up = stages.at(0).upper()[i] > 0;
      boolean down = stages.at(0).lower()[i] < 0;
      if (up && down) {
        bothWays.offer(column, NO_HOLD * Vectors.norm(column));
      } else if ((up || down) && Vectors.norm(column) > 0) {
        add(Vectors.scaled(up ? 1 : -1, column), steps, roots);
      }
    }
    Uncontrollable.close(bothWays, inverseA, budget);
    across = bothWays.complete();
  }

  /** Orthonormal rows that span the directions in which nothing pushes both ways. */
  public double[][] across() {
    return across;
  }

  /** The pushes that go one way only, in those rows. */
  public double[][] oneWay() {
    return oneWay.stream()
        .map(push -> Matrices.times(across, push))
        .filter(push -> Vectors.norm(push) > NO_HOLD)
        .toArray(double[][]::new);
  }

  /** Whether no push has a part along a direction. */
  boolean noneAlong(double[] y) {
    double[] direction = Vectors.unit(y);
    double[] within = Matrices.times(across, direction);
    Matrices.addTimes(direction, -1, within, across);
    return Vectors.norm(direction) <= NO_HOLD
        && Arrays.stream(Matrices.times(oneWay(), within)).allMatch(push -> push <= NO_HOLD);
  }

  /** The positive real modes of M, smallest first. The mean of a spread mode is accurate. */
  private static double[] realModes(Recurrence plant) {
    List<Complex> modes = plant.modes().subList(0, plant.growing());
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
}
