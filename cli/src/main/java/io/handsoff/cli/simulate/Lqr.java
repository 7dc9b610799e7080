package io.handsoff.cli.simulate;

import io.handsoff.cli.scenario.DiscretePlant;
import io.handsoff.cli.scenario.Trajectory;
import java.util.Arrays;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * A linear quadratic regulator about a state and the input that holds it. It subtracts the
 * estimated load, and knows nothing of constraints.
 */
record Lqr(double[][] gain, double[] goal, double[] trim) implements ControlLaw {
  /** Each doubling doubles the horizon, so these reach any that a double can tell from for ever. */
  private static final int MOST_DOUBLINGS = 60;

  private static final double CONVERGED = 1e-12;

  @Override
  public double[] wanted(int k, double[] state, double[] load) {
    double[] error = Trajectory.minus(state, goal);
    double[] input = new double[trim.length];
    Arrays.setAll(input, i -> trim[i] - load[i] - Trajectory.dot(gain[i], error));
    return input;
  }

  /** K in u = -K x, for the least sum of all |C x|^2 and (u / inputScale)^2. */
  static double[][] gain(DiscretePlant plant, RealMatrix c, double[] inputScale) {
    RealMatrix a = MatrixUtils.createRealMatrix(plant.a());
    RealMatrix b = MatrixUtils.createRealMatrix(plant.b()).multiply(diagonal(inputScale));
    // K = (I + B'PB)^-1 B'PA
    RealMatrix bp = b.transpose().multiply(riccati(a, b, c.transpose().multiply(c)));
    RealMatrix scaled = inverseOfOnePlus(bp.multiply(b)).multiply(bp).multiply(a);
    return diagonal(inputScale).multiply(scaled).getData();
  }

  /** P = Q + A'P (I + BB'P)^-1 A, by the structured doubling algorithm. */
  private static RealMatrix riccati(RealMatrix start, RealMatrix b, RealMatrix q) {
    RealMatrix a = start;
    RealMatrix g = b.multiply(b.transpose());
    RealMatrix p = q;
    for (int i = 0; i < MOST_DOUBLINGS; i++) {
      RealMatrix w = inverseOfOnePlus(g.multiply(p));
      RealMatrix growth = a.transpose().multiply(p).multiply(w).multiply(a);
      p = p.add(growth);
      if (!(growth.getNorm() > CONVERGED * p.getNorm())) {
        break;
      }
      g = g.add(a.multiply(w).multiply(g).multiply(a.transpose()));
      a = a.multiply(w).multiply(a);
    }
    return p;
  }

  private static RealMatrix inverseOfOnePlus(RealMatrix matrix) {
    RealMatrix sum = MatrixUtils.createRealIdentityMatrix(matrix.getRowDimension()).add(matrix);
    return new LUDecomposition(sum, 0).getSolver().getInverse();
  }

  private static RealMatrix diagonal(double[] entries) {
    return MatrixUtils.createRealDiagonalMatrix(entries);
  }
}
