package io.handsoff.solver.plant;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Orthonormal;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** Finds the modes that no input moves, by the orthogonal staircase of Van Dooren (1981). */
final class Uncontrollable {
  /** A new direction smaller than this, beside the terms that made it, is rounding. */
  private static final double ROUNDING = 1e-11;

  private Uncontrollable() {}

  /** The largest such mode on the outer side of a split, if there is one. */
  static @Nullable Complex largest(BalancedPlant plant, Split split, Budget budget) {
    int size = split.rows().length;
    double[][] a = Matrices.product(budget, split.rows(), plant.a(), split.columns());
    Orthonormal basis = new Orthonormal(size);
    double[][] sizes = Matrices.absolute(split.rows());
    for (double[] input : Matrices.transpose(plant.b())) {
      double terms =
          Vectors.norm(Matrices.times(sizes, Arrays.stream(input).map(Math::abs).toArray()));
      double doubt =
          100 * Vectors.norm(Matrices.times(split.rowError(), input))
              + 4 * Vectors.EPSILON * Vectors.norm(input);
      basis.offer(Matrices.times(split.rows(), input), ROUNDING * terms + doubt);
    }
    double floor = ROUNDING * Matrices.frobenius(a);
    for (int i = 0; i < basis.size(); i++) {
      budget.spend(6L * size * size);
      basis.offer(Matrices.times(a, basis.get(i)), floor);
    }
    double[][] unmoved = basis.complete();
    if (unmoved.length == 0) {
      return null;
    }
    return Decompositions.eigenvalues(
            Matrices.product(budget, unmoved, a, Matrices.transpose(unmoved)), budget)
        .stream()
        .max(Comparator.comparingDouble(Complex::abs))
        .orElseThrow();
  }
}
