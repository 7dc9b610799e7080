package io.handsoff.cli.simulate;

import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Plant;
import java.util.Arrays;
import java.util.Collection;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * A linear quadratic regulator for one flight, on the same actuators as the server's loop. It
 * subtracts the estimated load, and predicts across a delay. It knows nothing of constraints.
 */
final class Lqr {
  /** Each doubling doubles the horizon, so these reach any that a double can tell from for ever. */
  private static final int MOST_DOUBLINGS = 60;

  private static final double CONVERGED = 1e-12;

  private final Plant model;
  private final Aim.Hold hold;
  private final double[][] gain;
  private final double[] min;
  private final double[] max;
  private final double[] changeMax;
  private final double[] least;

  /** What rounding to the least input has left undone. */
  private final double[] owed;

  private double[] last = {};

  Lqr(Scenario scenario, Plant model, Aim.Hold hold, double[][] gain) {
    this.model = model;
    this.hold = hold;
    this.gain = gain;
    this.min = scenario.problem().inputMin();
    this.max = scenario.problem().inputMax();
    this.changeMax = scenario.problem().inputChangeMax();
    this.least = Arrays.copyOf(scenario.loop().leastInput(), min.length);
    this.owed = new double[min.length];
  }

  /** K in u = -K x, for the least sum of all (x / stateScale)^2 and (u / inputScale)^2. */
  static double[][] gain(Plant discrete, double[] stateScale, double[] inputScale) {
    RealMatrix toScaled = diagonal(Arrays.stream(stateScale).map(scale -> 1 / scale).toArray());
    RealMatrix a =
        toScaled
            .multiply(MatrixUtils.createRealMatrix(discrete.a()))
            .multiply(diagonal(stateScale));
    RealMatrix b =
        toScaled
            .multiply(MatrixUtils.createRealMatrix(discrete.b()))
            .multiply(diagonal(inputScale));
    // K = (I + B'PB)^-1 B'PA
    RealMatrix bp = b.transpose().multiply(riccati(a, b));
    RealMatrix scaled = inverseOfOnePlus(bp.multiply(b)).multiply(bp).multiply(a);
    return diagonal(inputScale).multiply(scaled).multiply(toScaled).getData();
  }

  /** P = I + A'P (I + BB'P)^-1 A, by the structured doubling algorithm. */
  private static RealMatrix riccati(RealMatrix start, RealMatrix b) {
    RealMatrix a = start;
    RealMatrix g = b.multiply(b.transpose());
    RealMatrix p = MatrixUtils.createRealIdentityMatrix(a.getRowDimension());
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

  /**
   * The input for the first step that is not yet decided.
   *
   * @param estimatedLoad empty where there is none
   * @param before the input before the first of all
   */
  double[] input(
      double[] state, double[] estimatedLoad, Collection<double[]> inTransit, double[] before) {
    double[] load = Arrays.copyOf(estimatedLoad, min.length);
    double[] ahead = state;
    for (double[] committed : inTransit) {
      double[] felt = new double[load.length];
      Arrays.setAll(felt, i -> committed[i] + load[i]);
      ahead = SimulatedPlant.next(model.a(), model.b(), model.forcing(), ahead, felt);
    }
    double[] previous = last.length == 0 ? before : last;
    last = new double[min.length];
    for (int i = 0; i < last.length; i++) {
      double feedback = Trajectory.dot(gain[i], hold.state()) - Trajectory.dot(gain[i], ahead);
      double low = Math.max(min[i], previous[i] - changeMax[i]);
      double high = Math.min(max[i], previous[i] + changeMax[i]);
      double wanted = Math.max(low, Math.min(high, hold.trim()[i] - load[i] + feedback)) + owed[i];
      double size = Math.abs(wanted);
      double rounded = size < least[i] / 2 ? 0 : Math.copySign(Math.max(size, least[i]), wanted);
      last[i] = Math.max(low, Math.min(high, rounded));
      owed[i] = wanted - last[i];
    }
    return last;
  }
}
