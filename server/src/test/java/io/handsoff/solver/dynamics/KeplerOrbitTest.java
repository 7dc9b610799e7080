package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.NONE;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Orbit;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.TimeDomain;
import io.handsoff.solver.stage.Sketch;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The orbit model, in units in which mu and the semi-major axis are 1. */
class KeplerOrbitTest {

  private static Plant step(double eccentricity, double anomaly, double seconds, long step) {
    Orbit orbit = new Orbit(1, eccentricity, anomaly, OptionalDouble.of(1));
    return new Sketch(
            new Plant(
                new double[0][],
                new double[0][],
                TimeDomain.UNSPECIFIED,
                seconds,
                NONE,
                orbit,
                false))
        .timetable()
        .at(step, UNLIMITED)
        .discrete();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-13})
  void aCircularOrbitIsClohessyAndWiltshires(double eccentricity) {
    double t = 0.7;
    double c = Math.cos(t);
    double s = Math.sin(t);
    double[][] expected = {
      {4 - 3 * c, 0, 0, s, 2 * (1 - c), 0},
      {6 * (s - t), 1, 0, 2 * (c - 1), 4 * s - 3 * t, 0},
      {0, 0, c, 0, 0, s},
      {3 * s, 0, 0, c, 2 * s, 0},
      {6 * (c - 1), 0, 0, -2 * s, 4 * c - 3, 0},
      {0, 0, -s, 0, 0, c}
    };
    double[][] a = step(eccentricity, 1, t, 5).a();
    for (int r = 0; r < 6; r++) {
      assertThat(a[r]).containsExactly(expected[r], within(1e-11));
    }
  }

  /**
   * Two bodies in inertial axes, each a position and a velocity. The second pushes in the first's
   * frame.
   */
  private static double[] slope(double[] y, double[] push) {
    double[] slope = new double[12];
    for (int at = 0; at < 12; at += 6) {
      double pull = Math.pow(y[at] * y[at] + y[at + 1] * y[at + 1] + y[at + 2] * y[at + 2], -1.5);
      for (int i = 0; i < 3; i++) {
        slope[at + i] = y[at + 3 + i];
        slope[at + 3 + i] = -pull * y[at + i];
      }
    }
    double[] turned = turned(push, 0, Math.atan2(y[1], y[0]));
    for (int i = 0; i < 3; i++) {
      slope[9 + i] += turned[i];
    }
    return slope;
  }

  private static double[] turned(double[] x, int at, double angle) {
    double c = Math.cos(angle);
    double s = Math.sin(angle);
    return vector(c * x[at] - s * x[at + 1], s * x[at] + c * x[at + 1], x[at + 2]);
  }

  private static double[] flown(double[] start, double[] push, double seconds) {
    double[] y = start;
    double h = seconds / 2000;
    for (int k = 0; k < 2000; k++) {
      double[] k1 = slope(y, push);
      double[] k2 = slope(Vectors.plus(y, h / 2, k1), push);
      double[] k3 = slope(Vectors.plus(y, h / 2, k2), push);
      double[] k4 = slope(Vectors.plus(y, h, k3), push);
      y = Vectors.plus(y, h / 6, Vectors.plus(Vectors.plus(k1, 1, k4), 2, Vectors.plus(k2, 1, k3)));
    }
    return y;
  }

  private static double turning(double[] y) {
    return (y[0] * y[4] - y[1] * y[3]) / (y[0] * y[0] + y[1] * y[1]);
  }

  @ParameterizedTest
  @CsvSource({"0.1,0,0", "0.3,2,3", "0.7,-1,1", "0.7,3,7"})
  void anEllipseIsTheLimitOfTwoBodiesThatFlyCloseTogether(double e, double anomaly, int step) {
    double p = 1 - e * e;
    double[] own = {
      p / (1 + e * Math.cos(anomaly)),
      0,
      0,
      e * Math.sin(anomaly) / Math.sqrt(p),
      (1 + e * Math.cos(anomaly)) / Math.sqrt(p),
      0
    };
    double[] chief = Arrays.copyOf(flown(Vectors.joined(own, own), new double[3], 0.4 * step), 6);
    double[] x = {1e-8, -2e-8, 3e-8, 2e-8, 1e-8, -1e-8};
    double[] push = {2e-8, -3e-8, 1e-8};
    double angle = Math.atan2(chief[1], chief[0]);
    double[] speed = {x[3] - turning(chief) * x[1], x[4] + turning(chief) * x[0], x[5]};
    double[] deputy =
        Vectors.plus(chief, 1, Vectors.joined(turned(x, 0, angle), turned(speed, 0, angle)));
    double[] y = flown(Vectors.joined(chief, deputy), push, 0.4);
    double[] apart = Vectors.plus(Arrays.copyOfRange(y, 6, 12), -1, Arrays.copyOf(y, 6));
    double back = -Math.atan2(y[1], y[0]);
    double[] expected = Vectors.joined(turned(apart, 0, back), turned(apart, 3, back));
    expected[3] += turning(y) * expected[1];
    expected[4] -= turning(y) * expected[0];
    Plant plant = step(e, anomaly, 0.4, step);
    assertThat(Vectors.plus(Matrices.times(plant.a(), x), 1, Matrices.times(plant.b(), push)))
        .containsExactly(expected, within(1e-5 * Vectors.maxAbs(expected)));
  }
}
