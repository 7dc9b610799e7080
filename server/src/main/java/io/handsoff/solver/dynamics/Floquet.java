package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Balancing;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.MatrixFunctions;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * The multipliers of a periodic plant, and its split by their size. A few rounds of orthogonal
 * iteration part the multipliers of very different sizes, so that no product has to hold both (the
 * periodic QR method: Bojanczyk, Golub and Van Dooren, 1992).
 */
final class Floquet {

  /** Multipliers that this many rounds leave together differ by a factor of 100 at most. */
  private static final int ROUNDS = 6;

  /** Rows have come back to their own span once they stray from it by less than this. */
  private static final double PARTED = 1e-12;

  private static final double CLOSED = 1e-10;

  /** A repeated multiplier at 1 computes as up to this far from it. */
  static final double CLEAR = 1e-3;

  /** A direction with less than this share of the Gramian's root is moved only by rounding. */
  private static final double UNMOVED = 1e-13;

  /** Multipliers of like size: those of exp(log) times a balanced matrix, over some of the rows. */
  private record Cluster(
      int first, double[][] matrix, Balancing units, double log, Spectrum spectrum) {

    double radius(double logRadius) {
      return Math.exp(Math.max(-300, Math.min(300, logRadius - log)));
    }
  }

  private final CheckedPlant[] cycle;
  private final Balancing units;
  private final double[][][] balanced;
  private final double[][] rows;
  private final List<Cluster> clusters = new ArrayList<>();

  Floquet(CheckedPlant[] cycle, Budget budget) {
    this.cycle = cycle;
    int n = cycle[0].states();
    budget.reserve(2L * cycle.length * Matrices.bytes(cycle[0].discrete().a()));
    units = Dichotomy.units(cycle, budget);
    balanced =
        Arrays.stream(cycle)
            .map(plant -> units.similar(plant.discrete().a()))
            .toArray(double[][][]::new);
    double[][][] lower = new double[cycle.length][n][];
    double[][] start = Dichotomy.generic(n);
    double[][] end = start;
    for (int round = 0; round < ROUNDS; round++) {
      start = end;
      for (int k = cycle.length - 1; k >= 0; k--) {
        end = Dichotomy.earlier(end, balanced[k], lower[k], budget);
      }
    }
    rows = start;
    // In these rows, one period is the product of the lower factors and this turn.
    double[][] turn = Matrices.product(budget, end, Matrices.transpose(start));
    for (int first = 0, next = 1; next <= n; next++) {
      if (stray(turn, next) <= PARTED) {
        clusters.add(cluster(lower, turn, first, next, budget));
        first = next;
      }
    }
  }

  /** The largest entry that ties the first rows to the others. */
  private static double stray(double[][] matrix, int count) {
    return IntStream.range(0, count)
        .mapToDouble(r -> Vectors.maxAbs(Arrays.copyOfRange(matrix[r], count, matrix.length)))
        .max()
        .orElse(0);
  }

  private static Cluster cluster(
      double[][][] lower, double[][] turn, int first, int next, Budget budget) {
    double[][] product = block(turn, first, next);
    double log = 0;
    for (double[][] factor : lower) {
      product = Matrices.product(budget, block(factor, first, next), product);
      double norm = Matrices.norm1(product);
      product = norm > 0 ? Matrices.scaled(1 / norm, product) : product;
      log += Math.log(norm);
    }
    Balancing units = Balancing.of(product, budget);
    double[][] matrix = units.similar(product);
    return new Cluster(first, matrix, units, log, new Spectrum(matrix, budget));
  }

  private static double[][] block(double[][] matrix, int first, int next) {
    return Matrices.mapRows(next - first, r -> Arrays.copyOfRange(matrix[first + r], first, next));
  }

  int period() {
    return cycle.length;
  }

  /** The multipliers, largest first. */
  List<Complex> multipliers() {
    return clusters.stream()
        .flatMap(
            cluster ->
                cluster.spectrum().modes().stream()
                    .map(mode -> mode.multiply(Math.exp(Math.min(700, cluster.log())))))
        .toList();
  }

  /** The logarithms of their sizes, which never overflow. */
  double[] logs() {
    return clusters.stream()
        .flatMapToDouble(
            cluster ->
                cluster.spectrum().modes().stream()
                    .mapToDouble(mode -> cluster.log() + Math.log(mode.abs())))
        .toArray();
  }

  /**
   * Whether a multiplier is on the circle of that logarithmic radius, as far as rounding can tell.
   */
  boolean touches(double logRadius, Budget budget) {
    return clusters.stream()
        .anyMatch(
            cluster -> cluster.spectrum().modeOnCircle(cluster.radius(logRadius), budget) != null);
  }

  /** The plant split at a clear circle, or null if the inputs do not move some mode outside it. */
  @Nullable Recurrence split(double alpha, double logRadius, Budget budget) {
    int n = rows.length;
    double[][] outer = outside(logRadius, budget);
    int growing = outer.length;
    Frame[] frames = new Frame[cycle.length + 1];
    double[][] last = Dichotomy.earlier(outer, Matrices.identity(n), new double[n][], budget);
    boolean whole = growing == 0 || growing == n;
    Arrays.fill(frames, Frame.of(whole ? Matrices.identity(n) : last, units, growing));
    double[][] carried = last;
    for (int k = cycle.length - 1; k >= 0 && !whole; k--) {
      carried =
          Dichotomy.earlier(Arrays.copyOf(carried, growing), balanced[k], new double[n][], budget);
      frames[k] = k == 0 ? frames[0] : Frame.of(carried, units, growing);
    }
    if (!(stray(Matrices.product(budget, carried, Matrices.transpose(last)), growing) <= CLOSED)) {
      throw new PrecisionException(
          "the growing and the decaying motion of the period could not be told apart");
    }
    Transition[] steps = new Transition[cycle.length];
    for (int k = 0; k < steps.length; k++) {
      steps[k] =
          Transition.of(cycle[k], frames[k], frames[k + 1], k == 0 ? null : steps[k - 1], budget);
    }
    double[][][] roots = growing == 0 ? new double[0][][] : gramianRoots(steps, alpha, budget);
    if (growing > 0
        && IntStream.range(0, growing)
            .anyMatch(r -> !(roots[0][r][r] > UNMOVED * Matrices.frobenius(roots[0])))) {
      return null;
    }
    double slowest = growing == 0 ? 1 : logs()[growing - 1] / cycle.length + Math.log(alpha);
    return new Recurrence(
        alpha, steps, roots, null, multipliers(), 0, Math.max(2 / slowest, cycle.length / 2.0));
  }

  /** Rows that span the motion outside a circle. */
  private double[][] outside(double logRadius, Budget budget) {
    double[][] outer = new double[0][];
    for (Cluster cluster : clusters) {
      double radius = cluster.radius(logRadius);
      int count = cluster.spectrum().countOutside(radius);
      if (count > 0 && outer.length < cluster.first()) {
        throw new PrecisionException("the multipliers of the period could not be put in order");
      }
      Split split = Split.of(cluster.matrix(), radius, count, budget);
      double[][] own =
          Arrays.copyOfRange(rows, cluster.first(), cluster.first() + cluster.matrix().length);
      outer =
          Matrices.stacked(
              outer, Matrices.product(budget, cluster.units().inverse().rows(split.rows()), own));
    }
    return outer;
  }

  /**
   * Per step, the root of W_k = G_k G_k' + M_k W_(k+1) M_k', the sum over all that later inputs do
   * to z.
   */
  private static double[][][] gramianRoots(Transition[] steps, double alpha, Budget budget) {
    int size = steps[0].from().growing();
    budget.reserve(steps.length * Matrices.bytes(steps[0].back()));
    double[][][] roots = new double[steps.length][][];
    double[][] root = Matrices.zeros(size, size);
    double[][] whole = Matrices.identity(size);
    for (int pass = 0; pass < 2; pass++) {
      root = pass == 0 ? root : MatrixFunctions.gramianRoot(whole, root, budget);
      for (int k = steps.length - 1; k >= 0; k--) {
        double[][] back = Matrices.scaled(1 / alpha, steps[k].back());
        double[][] drive = steps[k].plant().actuators().perFuel(steps[k].backDrive());
        root =
            Decompositions.gramRoot(
                Matrices.stacked(
                    Matrices.transpose(drive),
                    Matrices.transpose(Matrices.product(budget, back, root))),
                budget);
        roots[k] = root;
        whole = Matrices.product(budget, back, whole);
      }
    }
    return roots;
  }
}
