package io.handsoff.solver.certificate;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.MatrixFunctions;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Constraints;
import io.handsoff.solver.plan.Inequality;
import io.handsoff.solver.plant.StablePart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Proves that the free motion of the stable modes keeps the constraints for ever. Thread-safe.
 *
 * <p>In the norm of their Gramian neither the state nor its change in one step ever grows. The
 * first bounds all that is still to come. The second says how many steps may be skipped meanwhile,
 * so a slow mode costs no more than a fast one.
 */
public final class StableTail {
  /** After this many looks, a constraint that is still in doubt gets a Gramian of its own. */
  private static final int PATIENCE = 200;

  private static final int MAX_LOOKS = 5_000_000;

  private final double[][] a;

  /** L, for which the norm is that of s' L. */
  private final double[][] root;

  /** The powers of a to 1, 2, 4, ... */
  private final List<double[][]> powers = new ArrayList<>();

  /** Per inequality, its row over s, and the most that a unit of norm can add to it. */
  private final double[][] rows;

  private final double[] gains;

  /** The tail of a part with at least one mode. */
  public StableTail(StablePart part, Constraints constraints, Budget budget) {
    a = part.a();
    double halfLife = MatrixFunctions.halfLife(a, budget);
    budget.reserve((Math.getExponent(halfLife) + 2) * Matrices.bytes(a));
    powers.add(a);
    for (double span = 2; span <= halfLife; span *= 2) {
      double[][] last = powers.get(powers.size() - 1);
      powers.add(Matrices.product(budget, last, last));
    }
    root = MatrixFunctions.gramianRoot(Matrices.transpose(a), Matrices.identity(a.length), budget);
    List<Inequality> all = constraints.inequalities();
    budget.spend((long) all.size() * a.length * part.columns().length);
    rows =
        Matrices.mapRows(
            all.size(),
            i ->
                all.get(i).state().length == 0
                    ? new double[a.length]
                    : Matrices.times(all.get(i).state(), part.columns()));
    gains =
        Arrays.stream(
                Matrices.transpose(
                    Decompositions.solveLower(root, Matrices.transpose(rows), budget)))
            .mapToDouble(Vectors::norm)
            .toArray();
  }

  /**
   * The number of steps until the motion from s first breaks an inequality, or -1 if it never does.
   *
   * @param rooms per inequality, the most that it may rise to
   */
  long firstBreach(double[] start, double[] rooms, Budget budget) {
    int[] open = IntStream.range(0, rows.length).toArray();
    double[][][] own = new double[rows.length][][];
    int count = open.length;
    double[] s = start;
    long step = 0;
    for (int look = 0; look < MAX_LOOKS; look++) {
      budget.spend((4L * a.length + count) * a.length + 50);
      double[] change = Vectors.plus(Matrices.times(a, s), -1, s);
      double size = norm(s, root);
      double speed = norm(change, root);
      double safe = Double.POSITIVE_INFINITY;
      int kept = 0;
      for (int n = 0; n < count; n++) {
        int i = open[n];
        if (look == PATIENCE) {
          // It may not see the slow modes at all.
          own[i] =
              MatrixFunctions.gramianRoot(
                  Matrices.transpose(a), Matrices.transpose(new double[][] {rows[i]}), budget);
        }
        if (!(bound(i, size, s, own[i]) <= rooms[i])) {
          double margin = rooms[i] - Vectors.dot(rows[i], s);
          if (!(margin >= 0)) {
            return step;
          }
          safe = Math.min(safe, margin / bound(i, speed, change, own[i]));
          open[kept++] = i;
        }
      }
      if (kept == 0) {
        return -1;
      }
      count = kept;
      int doublings = safe >= 2 ? Math.min(powers.size() - 1, Math.getExponent(safe)) : 0;
      s = Matrices.times(powers.get(doublings), s);
      step += 1L << doublings;
    }
    throw new PrecisionException(
        "a stable mode is too slow to show that it keeps the constraints for ever",
        "Raise alpha until the plan steers that mode, or move the target off the boundary");
  }

  /** The most that an inequality can ever see of the motion from s, which has that norm. */
  private double bound(int inequality, double size, double[] s, double @Nullable [][] own) {
    return Math.min(
        gains[inequality] * size, own == null ? Double.POSITIVE_INFINITY : norm(s, own));
  }

  private static double norm(double[] s, double[][] root) {
    return Vectors.norm(Matrices.times(s, root));
  }

  public long bytes() {
    return (powers.size() + 1) * Matrices.bytes(a) + Matrices.bytes(rows);
  }
}
