package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Tolerances.ENTRY_ROUNDING;
import static io.handsoff.solver.numerics.Tolerances.NO_HOLD;

import io.handsoff.solver.numerics.Balancing;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Orthonormal;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Frames for a run of steps of a plant that varies. Rows that span the growing motion at one step
 * are carried back to the step before and made orthonormal again, since a plain product of many
 * steps would keep only the fastest motion.
 */
@SuppressWarnings("ReferenceEquality") // Steps that are alike share their parts.
public final class Dichotomy {

  /** Over a run, motion that grows by no more than e to this power runs forward. */
  static final double MILD_GROWTH = 7;

  /**
   * Coasting makes a position many times its speed, and up to this power that is no reason to
   * split.
   */
  private static final double SECULAR_GROWTH = 12;

  /** Summing backward may amplify rounding this much. Where it would do more, all runs forward. */
  private static final double MOST_AMPLIFIED = 1e6;

  private Dichotomy() {}

  /** The steps of a run that has an end, under frames of their own. */
  public static Transition[] of(CheckedPlant[] plants, Frame plain, Budget budget) {
    int n = plain.rows().length;
    double[][] first = plants[0].discrete().a();
    Frame last = plain;
    Transition like = null;
    if (Arrays.stream(plants).allMatch(plant -> plant.discrete().a() == first)) {
      if (growth(first, plants.length, budget) > MILD_GROWTH) {
        like = new BalancedPlant(plants[0], budget).splitFor(plants.length, budget);
        last = like.to();
      }
    } else if (growth(plants, units(plants, budget), budget) > SECULAR_GROWTH) {
      Balancing units = units(plants, budget);
      double[][] rows = generic(n);
      double[] logs = new double[n];
      for (int k = plants.length - 1; k >= 0; k--) {
        double[][] lower = new double[n][];
        rows = earlier(rows, units.similar(plants[k].discrete().a()), lower, budget);
        Arrays.setAll(logs, r -> logs[r] + Math.log(lower[r][r]));
      }
      int growing = (int) Arrays.stream(logs).takeWhile(log -> log > MILD_GROWTH).count();
      last = growing == 0 ? plain : Frame.of(generic(n), units, growing);
    }
    return before(plants, last.growing() == 0 ? plain : last, like, plain, 1, budget);
  }

  /** The logarithm of a bound on how fast the modes of a grow over that many steps. */
  private static double growth(double[][] a, int steps, Budget budget) {
    double[][] power = Balancing.of(a, budget).similar(a);
    double log = 0;
    int span = 1;
    for (; span < steps && Matrices.norm1(power) > 0; span *= 2) {
      double norm = Matrices.norm1(power);
      log = 2 * (log + Math.log(norm));
      power = Matrices.scaled(1 / norm, power);
      power = Matrices.product(budget, power, power);
    }
    return (log + Math.log(Matrices.norm1(power))) * steps / span;
  }

  /**
   * The logarithm of the most that a motion of no special direction grows over any part of a run.
   */
  private static double growth(CheckedPlant[] plants, Balancing units, Budget budget) {
    double[] x = units.inverse().rows(new double[][] {generic(units.scales().length)[0]})[0];
    double rise = 0;
    double most = 0;
    for (int k = plants.length - 1; k >= 0; k--) {
      budget.spend(2L * x.length * x.length + 50);
      double[] earlier = Matrices.times(x, plants[k].discrete().a());
      double length = Vectors.absoluteDot(earlier, units.scales());
      rise = Math.max(0, rise + Math.log(length));
      most = Math.max(most, rise);
      x = length > 0 ? Vectors.scaled(1 / length, earlier) : x;
    }
    return most;
  }

  /**
   * The steps of a run that ends in a given frame.
   *
   * @param like a step that leaves that frame as it is, if one is known
   */
  public static Transition[] before(
      CheckedPlant[] plants,
      Frame last,
      @Nullable Transition like,
      Frame plain,
      double alpha,
      Budget budget) {
    Transition[] steps = new Transition[plants.length];
    Balancing units = null;
    Transition later = like;
    Frame to = last;
    double[] noise = Vectors.filled(last.growing(), 1);
    int calm = plants.length;
    for (int k = plants.length - 1; k >= 0; k--) {
      double[][] a = plants[k].discrete().a();
      boolean kept =
          like != null && to == like.to() && to == like.from() && a == like.plant().discrete().a();
      Frame from = to.growing() == 0 ? (kept ? to : plain) : to;
      if (to.growing() > 0 && !kept) {
        units = units == null ? units(plants, budget) : units;
        from = earlier(to, a, units, budget);
      }
      if (from != null) {
        later =
            Transition.of(
                plants[k],
                from,
                to,
                kept && (later == null || later.to() != to) ? like : later,
                budget);
        noise =
            kept || from.growing() == 0
                ? noise
                : Vectors.scaled(1 / alpha, Matrices.times(later.back(), noise));
        if (!(Vectors.maxAbs(noise) > 1) || kept) {
          noise = Vectors.maxAbs(noise) > 0 ? Vectors.unitMax(noise) : noise;
          calm = k;
        }
      }
      if (from == null || later == null || !(Vectors.maxAbs(noise) < MOST_AMPLIFIED)) {
        // Before the last calm step all runs forward, and the plan's miss is measured there.
        k = calm - 1;
        later =
            Transition.of(
                plants[k], plain, calm == plants.length ? last : steps[calm].from(), null, budget);
        noise = Vectors.NONE;
      }
      steps[k] = later;
      to = later.from();
    }
    return steps;
  }

  /** The frame one step before another, or null if that step wipes out some growing motion. */
  private static @Nullable Frame earlier(Frame to, double[][] a, Balancing units, Budget budget) {
    double[][] lower = new double[a.length][];
    double[][] rows =
        earlier(
            units.rows(Arrays.copyOf(to.rows(), to.growing())), units.similar(a), lower, budget);
    return IntStream.range(0, to.growing()).allMatch(r -> lower[r][r] > 0)
        ? Frame.of(rows, units, to.growing())
        : null;
  }

  /** The orthonormal Q in rows a = L Q, completed to a basis. L is written to {@code lower}. */
  static double[][] earlier(double[][] rows, double[][] a, double[][] lower, Budget budget) {
    int n = a.length;
    budget.spend(4L * n * n * n + 200);
    Orthonormal basis = new Orthonormal(n);
    double size = Matrices.frobenius(a);
    for (int r = 0; r < rows.length; r++) {
      lower[r] =
          basis.offer(Matrices.times(rows[r], a), ENTRY_ROUNDING * size * Vectors.norm(rows[r]));
      if (basis.size() == r) {
        lower[r][r] = 0;
        basis.complete();
        basis.keep(r + 1);
      }
    }
    basis.complete();
    return basis.from(0);
  }

  /** Units that suit a run as a whole. */
  static Balancing units(CheckedPlant[] plants, Budget budget) {
    int n = plants[0].states();
    budget.spend((long) plants.length * n * n);
    double[][] peaks = Matrices.zeros(n, n);
    for (CheckedPlant plant : plants) {
      for (int r = 0; r < n; r++) {
        Vectors.raise(peaks[r], plant.discrete().a()[r]);
      }
    }
    return Balancing.of(peaks, budget);
  }

  /** Orthonormal rows that lie in no subspace that a plant would keep to itself. */
  static double[][] generic(int n) {
    Random random = new Random(n);
    Orthonormal basis =
        Orthonormal.spanning(
            Matrices.mapRows(n, r -> random.doubles(n, -1, 1).toArray()), n, NO_HOLD);
    basis.complete();
    return basis.from(0);
  }
}
