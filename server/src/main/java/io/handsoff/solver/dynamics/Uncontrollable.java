package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Tolerances.NO_DECAY;
import static io.handsoff.solver.numerics.Tolerances.NO_HOLD;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Orthonormal;
import io.handsoff.solver.numerics.Vectors;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * The largest mode that no input moves, found by the orthogonal staircase of Van Dooren (1981). On
 * the transposed plant it is the largest that no output shows.
 *
 * @param states the indices of the states that make it up
 */
public record Uncontrollable(Complex mode, List<Integer> states) {
  /** A state with less than this share of a mode is not named. */
  private static final double NAMED_SHARE = 0.01;

  /** Squarings that leave only the largest modes of a matrix. */
  private static final int DOMINATING = 12;

  /** The largest such mode on the outer side of a split, if there is one. */
  static @Nullable Uncontrollable largest(BalancedPlant plant, Split split, Budget budget) {
    int size = split.rows().length;
    double[][] a = Matrices.product(budget, split.rows(), plant.a, split.columns());
    Orthonormal basis = new Orthonormal(size);
    double[][] sizes = Matrices.absolute(split.rows());
    for (double[] input : Matrices.transpose(plant.b)) {
      double terms = Vectors.norm(Matrices.times(sizes, Vectors.absolute(input)));
      double doubt =
          100 * Vectors.norm(Matrices.times(split.rowError(), input))
              + 4 * Vectors.EPSILON * Vectors.norm(input);
      basis.offer(Matrices.times(split.rows(), input), NO_HOLD * terms + doubt);
    }
    return beyond(basis, a, split.rows(), budget);
  }

  /** The largest mode of a that no push along the given vectors moves, if there is one. */
  static @Nullable Uncontrollable largest(double[][] a, double[][] pushes, Budget budget) {
    return beyond(
        Orthonormal.spanning(pushes, a.length, NO_HOLD), a, Matrices.identity(a.length), budget);
  }

  /** Extends a basis to all that powers of a make of it. */
  public static void close(Orthonormal basis, double[][] a, Budget budget) {
    double floor = NO_HOLD * Matrices.frobenius(a);
    for (int i = 0; i < basis.size(); i++) {
      budget.spend(6L * a.length * a.length);
      basis.offer(Matrices.times(a, basis.get(i)), floor);
    }
  }

  private static @Nullable Uncontrollable beyond(
      Orthonormal basis, double[][] a, double[][] rows, Budget budget) {
    close(basis, a, budget);
    double[][] unmoved = basis.complete();
    if (unmoved.length == 0) {
      return null;
    }
    double[][] block = Matrices.product(budget, unmoved, a, Matrices.transpose(unmoved));
    Complex mode =
        Collections.max(
            Decompositions.eigenvalues(block, budget), Comparator.comparingDouble(Complex::abs));
    for (int i = 0; i < DOMINATING && Matrices.frobenius(block) > 0; i++) {
      block = Matrices.scaled(1 / Matrices.frobenius(block), block);
      block = Matrices.product(budget, block, block);
    }
    double[] shares = Matrices.columnSums(Matrices.product(budget, block, unmoved, rows));
    double least = NAMED_SHARE * Vectors.maxAbs(shares);
    return new Uncontrollable(
        mode, IntStream.range(0, shares.length).filter(i -> shares[i] >= least).boxed().toList());
  }

  public boolean decays() {
    return mode.abs() < 1 - NO_DECAY;
  }

  /** Whether it stays as it is, like a known load that was written as a state. */
  boolean isConstant() {
    return mode.subtract(1).abs() < NO_DECAY;
  }

  /** Its states, counted from 0, for a person. Any beyond the plant's own are loads. */
  public String where(int plantStates) {
    return states.stream()
        .limit(12)
        .map(i -> i < plantStates ? "state[" + i + "]" : "load[" + (i - plantStates) + "]")
        .collect(Collectors.joining(", ", "", states.size() > 12 ? ", ..." : ""));
  }
}
