package io.handsoff.solver.stage;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.MatrixFunctions;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds where the free motion of the stable modes first passes a limit, or shows that it never
 * does. Thread-safe.
 *
 * <p>A whole period counts as one step. In the norm of the modes' Gramian neither the state nor its
 * change in one step ever grows. The first bounds all that is still to come. The second says how
 * many steps may be skipped meanwhile, so a slow mode costs no more than a fast one.
 */
public final class FreeMotion {

  /** After this many looks, a limit that is still in doubt gets a Gramian of its own. */
  private static final int PATIENCE = 200;

  private static final int MAX_LOOKS = 5_000_000;

  /**
   * A limit of some step of the period, over s at the period's start.
   *
   * @param rows its linear part, then the terms of its norm
   * @param gain the most that a unit of the Gramian's norm can add to its value
   */
  private record Watch(Limit given, int offset, Limit limit, double[][] rows, double gain) {}

  private static final double[] NO_EFFORT = {};

  private final int period;
  private final double[][] a;

  /** L, for which the norm is that of s' L. */
  private final double[][] root;

  /** The powers of a to 1, 2, 4, ... */
  private final List<double[][]> powers = new ArrayList<>();

  private final List<Watch> watches = new ArrayList<>();

  /** The motion over a period of stages that have at least one stable mode. */
  FreeMotion(Stage[] stages, Budget budget) {
    period = stages.length;
    int n = stages[0].frame().rows().length;
    int[] all = IntStream.range(0, n).toArray();
    int[] stable = IntStream.range(stages[0].frame().growing(), n).toArray();
    List<double[][]> lifts = new ArrayList<>();
    double[][] whole = Matrices.identity(stable.length);
    for (Stage stage : stages) {
      budget.reserve(Matrices.bytes(stage.frame().columns()));
      lifts.add(
          Matrices.product(budget, Matrices.select(stage.frame().columns(), all, stable), whole));
      whole = Matrices.product(budget, Matrices.select(stage.step().a(), stable, stable), whole);
    }
    a = whole;
    double halfLife = MatrixFunctions.halfLife(a, budget);
    budget.reserve((Math.getExponent(halfLife) + 2) * Matrices.bytes(a));
    powers.add(a);
    for (double span = 2; span <= halfLife; span *= 2) {
      double[][] last = powers.get(powers.size() - 1);
      powers.add(Matrices.product(budget, last, last));
    }
    root = MatrixFunctions.gramianRoot(Matrices.transpose(a), Matrices.identity(a.length), budget);
    for (int k = 0; k < period; k++) {
      for (Limit limit : stages[k].limits()) {
        if (limit.seesState()) {
          watches.add(watch(limit, k, lifts.get(k), budget));
        }
      }
    }
  }

  private Watch watch(Limit given, int offset, double[][] lift, Budget budget) {
    budget.reserve(3 * given.bytes());
    budget.spend((1L + given.norm().length) * lift.length * a.length);
    Limit over = given.after(lift, new double[lift.length]);
    Term[] terms =
        Arrays.stream(over.norm())
            .map(term -> new Term(term.state(), NO_EFFORT, term.offset()))
            .toArray(Term[]::new);
    Limit limit =
        new Limit(
            over.constraint(),
            over.state(),
            NO_EFFORT,
            terms,
            over.min(),
            over.max(),
            over.penalty());
    double[][] rows =
        Matrices.mapRows(
            1 + terms.length,
            r -> Arrays.copyOf(r == 0 ? limit.state() : terms[r - 1].state(), a.length));
    double gain =
        Math.sqrt(Math.min(2, rows.length))
            * Matrices.frobenius(Decompositions.solveLower(root, Matrices.transpose(rows), budget));
    return new Watch(given, offset, limit, rows, gain);
  }

  /**
   * The number of steps until the motion from s first passes a limit, or -1 if it never does.
   *
   * @param rounding per limit, the excess that does not count
   */
  public long firstBreach(double[] start, ToDoubleFunction<Limit> rounding, Budget budget) {
    int[] open = IntStream.range(0, watches.size()).toArray();
    double[] allowed =
        watches.stream().mapToDouble(watch -> rounding.applyAsDouble(watch.given())).toArray();
    double[] rest = new double[a.length];
    double[][][] own = new double[open.length][][];
    int count = open.length;
    double[] s = start;
    long step = 0;
    for (int look = 0; look < MAX_LOOKS; look++) {
      budget.spend((4L * a.length + 2L * count) * a.length + 50);
      double[] change = Vectors.plus(Matrices.times(a, s), -1, s);
      double size = norm(s, root);
      double speed = norm(change, root);
      double safe = Double.POSITIVE_INFINITY;
      int kept = 0;
      for (int n = 0; n < count; n++) {
        int i = open[n];
        Watch watch = watches.get(i);
        if (look == PATIENCE) {
          // It may not see the slow modes at all.
          own[i] =
              MatrixFunctions.gramianRoot(
                  Matrices.transpose(a), Matrices.transpose(watch.rows()), budget);
        }
        if (!(bound(watch, size, s, own[i]) <= allowed[i] + room(watch, rest))) {
          double margin = allowed[i] + room(watch, s);
          if (!(margin >= 0)) {
            return step * period + watch.offset();
          }
          safe = Math.min(safe, margin / bound(watch, speed, change, own[i]));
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

  private static double room(Watch watch, double[] s) {
    return -watch.limit().excess(watch.limit().value(s, NO_EFFORT, NO_EFFORT));
  }

  /** The most that a limit can ever see of the motion from s, which has that norm. */
  private static double bound(Watch watch, double size, double[] s, double @Nullable [][] own) {
    return Math.min(
        watch.gain() * size,
        own == null
            ? Double.POSITIVE_INFINITY
            : Math.sqrt(Math.min(2, watch.rows().length)) * norm(s, own));
  }

  private static double norm(double[] s, double[][] root) {
    return Vectors.norm(Matrices.times(s, root));
  }

  long bytes() {
    return (powers.size() + 1) * Matrices.bytes(a)
        + (watches.isEmpty() ? 0 : 3L * watches.size() * watches.get(0).limit().bytes());
  }
}
