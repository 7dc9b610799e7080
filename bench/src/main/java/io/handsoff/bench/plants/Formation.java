package io.handsoff.bench.plants;

import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Problem;
import java.util.Random;

/**
 * Independent spacecraft, each in an orbit of its own, as one plant, in coordinates that mix them
 * all, so that its matrices are dense and every mode must be cancelled.
 *
 * @param objective the optimal cost from the state: the sum of each spacecraft's own
 */
public record Formation(Problem problem, double[] state, double objective) {
  /** Orbital rates run up to this many times the paper's, so that the modes are distinct. */
  private static final double SPREAD = 50;

  /** A formation with that many states, a multiple of four. Each seed gives another plant. */
  public static Formation of(int states, long seed) {
    Random random = new Random(seed);
    double[][] a = new double[states][states];
    double[][] b = new double[states][states / 2];
    double[] state = new double[states];
    double objective = 0;
    for (int first = 0; first < states; first += 4) {
      double[] own = {100 * random.nextGaussian(), 100 * random.nextGaussian(), 0, 0};
      Problem one = Spacecraft.inOrbit(Spacecraft.RATE * (1 + SPREAD * random.nextDouble()));
      objective +=
          Spacecraft.plan(PreparedProblem.of(one, Limits.DEFAULT, Budget.UNLIMITED), own)
              .objective();
      System.arraycopy(own, 0, state, first, 4);
      for (int r = 0; r < 4; r++) {
        System.arraycopy(one.plant().a()[r], 0, a[first + r], first, 4);
        System.arraycopy(one.plant().b()[r], 0, b[first + r], first / 2, 2);
      }
    }
    double[][] mirror = reflection(states, random);
    return new Formation(
        Spacecraft.problem(
            Matrices.product(Budget.UNLIMITED, mirror, a, mirror),
            Matrices.product(Budget.UNLIMITED, mirror, b)),
        Matrices.times(mirror, state),
        objective);
  }

  /** I - 2 n n', which is dense and its own inverse. */
  private static double[][] reflection(int size, Random random) {
    double[] normal = Vectors.unit(random.doubles(size, -1, 1).toArray());
    double[][] identity = Matrices.identity(size);
    return Matrices.mapRows(size, r -> Vectors.plus(identity[r], -2 * normal[r], normal));
  }

  /** Whether a cost is this formation's optimum, to 1e-6. */
  public boolean isOptimum(double cost) {
    return Math.abs(cost - objective) <= 1e-6 * objective;
  }
}
