package io.handsoff.solver.numerics;

import static io.handsoff.solver.numerics.Tolerances.NEGLIGIBLE;
import static io.handsoff.solver.numerics.Tolerances.REPEATED_ROW;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Equations A v = b, which may be badly scaled or depend on each other, restated with orthonormal
 * rows: (C A) v = C b.
 *
 * @param rows C A, which has as many rows as A has independent ones
 * @param combination C
 */
public record RowBasis(double[][] rows, double[][] combination) {

  /**
   * Gram-Schmidt with pivoting.
   *
   * @param trust per row: of rows that repeat each other, the longest times this is kept
   */
  public static RowBasis of(double[][] a, double[] trust, Budget budget) {
    int n = a.length;
    double[] lengths = Arrays.stream(a).mapToDouble(Vectors::norm).toArray();
    double[][] left = Matrices.scaled(1, a);
    double[][] made = Matrices.identity(n);
    boolean[] used = new boolean[n];
    Orthonormal rows = new Orthonormal(Matrices.width(a));
    List<double[]> combination = new ArrayList<>();
    while (true) {
      budget.spend(6L * n * (n + Matrices.width(a)));
      int best = -1;
      double bestScore = -1;
      for (int i = 0; i < n; i++) {
        double length = used[i] ? 0 : Vectors.norm(left[i]);
        if (length > Math.max(REPEATED_ROW * lengths[i], NEGLIGIBLE)
            && length * trust[i] > bestScore) {
          best = i;
          bestScore = length * trust[i];
        }
      }
      if (best < 0 || rows.size() == Matrices.width(a)) {
        return new RowBasis(rows.from(0), combination.toArray(double[][]::new));
      }
      used[best] = true;
      double[] parts = rows.offer(left[best], 0);
      for (int k = 0; k < combination.size(); k++) {
        Vectors.addTo(made[best], -parts[k], combination.get(k));
      }
      left[best] = Vectors.unit(left[best]);
      made[best] = Vectors.scaled(1 / parts[combination.size()], made[best]);
      combination.add(made[best]);
      for (int i = 0; i < n; i++) {
        if (!used[i]) {
          double part = Vectors.dot(left[i], left[best]);
          Vectors.addTo(left[i], -part, left[best]);
          Vectors.addTo(made[i], -part, made[best]);
        }
      }
    }
  }

  /** Gram-Schmidt that treats every row alike, whatever its length. */
  public static RowBasis of(double[][] a, Budget budget) {
    return of(a, Arrays.stream(a).mapToDouble(row -> 1 / Vectors.norm(row)).toArray(), budget);
  }
}
