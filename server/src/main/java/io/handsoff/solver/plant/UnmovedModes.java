package io.handsoff.solver.plant;

import io.handsoff.solver.linalg.Decompositions;
import io.handsoff.solver.linalg.Matrices;
import io.handsoff.solver.linalg.Vectors;
import io.handsoff.solver.model.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** Finds the modes that no input moves, by the orthogonal staircase of Van Dooren (1981). */
final class UnmovedModes {
  /** A new direction smaller than this, beside the terms that made it, is rounding. */
  private static final double ROUNDING = 1e-11;

  private UnmovedModes() {}

  /** The largest such mode on the outer side of a split, if there is one. */
  static @Nullable Complex largest(BalancedPlant plant, Split split, Budget budget) {
    int size = split.rows().length;
    double[][] a = Matrices.product(budget, split.rows(), plant.a(), split.columns());
    List<double[]> basis = new ArrayList<>();
    double[][] sizes = Matrices.absolute(split.rows());
    for (double[] input : Matrices.transpose(plant.b())) {
      double terms =
          Vectors.norm(Matrices.times(sizes, Arrays.stream(input).map(Math::abs).toArray()));
      double doubt =
          100 * Vectors.norm(Matrices.times(split.rowError(), input))
              + 4 * Vectors.EPSILON * Vectors.norm(input);
      extend(basis, Matrices.times(split.rows(), input), ROUNDING * terms + doubt);
    }
    double floor = ROUNDING * Matrices.frobenius(a);
    for (int i = 0; i < basis.size(); i++) {
      budget.spend(6L * size * size);
      extend(basis, Matrices.times(a, basis.get(i)), floor);
    }
    int moved = basis.size();
    for (double[] axis : Matrices.identity(size)) {
      extend(basis, axis, 0.5 / Math.sqrt(size));
    }
    if (basis.size() == moved) {
      return null;
    }
    double[][] unmoved = basis.subList(moved, basis.size()).toArray(double[][]::new);
    return Decompositions.eigenvalues(
            Matrices.product(budget, unmoved, a, Matrices.transpose(unmoved)), budget)
        .stream()
        .max(Comparator.comparingDouble(Complex::abs))
        .orElseThrow();
  }

  private static void extend(List<double[]> basis, double[] direction, double floor) {
    Vectors.orthogonalise(direction, basis);
    if (basis.size() < direction.length && Vectors.norm(direction) > floor) {
      basis.add(Vectors.unit(direction));
    }
  }
}
