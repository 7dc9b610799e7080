package io.handsoff.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.cli.scenario.DiscretePlant;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class LqrTest {
  @Test
  void theGainOfAnIntegratorIsTheGoldenSection() {
    // P = 1 + P / (1 + P), so K = P / (1 + P) solves K^2 + K = 1.
    DiscretePlant plant =
        new DiscretePlant(new double[][] {{1}}, new double[][] {{1}}, new double[1]);

    assertThat(Lqr.gain(plant, MatrixUtils.createRealIdentityMatrix(1), new double[] {1})[0][0])
        .isCloseTo((Math.sqrt(5) - 1) / 2, within(1e-12));
  }

  @Test
  void noNearbyGainCostsLess() {
    double[][] a = {{1.1, 1e3}, {0, 0.9}};
    double[][] b = {{0}, {1e-2}};
    double[] stateScale = {5, 1e-3};
    double inputScale = 0.02;
    RealMatrix weights =
        MatrixUtils.createRealDiagonalMatrix(new double[] {1 / stateScale[0], 1 / stateScale[1]});
    double[] gain =
        Lqr.gain(new DiscretePlant(a, b, new double[2]), weights, new double[] {inputScale})[0];
    double least = cost(a, b, gain, stateScale, inputScale);

    for (int i = 0; i < gain.length; i++) {
      for (double factor : new double[] {0.999, 1.001}) {
        double[] other = gain.clone();
        other[i] *= factor;
        assertThat(cost(a, b, other, stateScale, inputScale)).isGreaterThan(least);
      }
    }
  }

  private static double cost(
      double[][] a, double[][] b, double[] gain, double[] stateScale, double inputScale) {
    double[] x = {1, 0};
    double cost = 0;
    for (int k = 0; k < 2000; k++) {
      double u = -gain[0] * x[0] - gain[1] * x[1];
      cost += Math.pow(x[0] / stateScale[0], 2) + Math.pow(x[1] / stateScale[1], 2);
      cost += Math.pow(u / inputScale, 2);
      x = new DiscretePlant(a, b, new double[2]).next(x, new double[] {u});
    }
    return cost;
  }
}
