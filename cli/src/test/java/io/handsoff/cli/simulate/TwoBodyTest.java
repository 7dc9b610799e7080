package io.handsoff.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.client.Orbit;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import org.junit.jupiter.api.Test;

class TwoBodyTest {
  private static final double MU = 3.986004418e14;
  private static final double SECONDS = 200;

  @Test
  void itFollowsAnotherKeplerianOrbitFarFromTheLinearModel() {
    Orbit orbit = Orbit.of(1e7, 0.3).withTrueAnomaly(trueAnomaly(0.3, 1));
    TwoBody flight =
        new TwoBody(Problem.builder(Plant.onOrbit(orbit, SECONDS)).build(), 7, k -> new double[6]);

    double[] state = relative(7);
    for (int k = 0; k < 80; k++) {
      state = flight.next(k, state, new double[3]);
    }

    assertThat(Math.abs(state[1])).isGreaterThan(1e5);
    assertThat(state).containsExactly(relative(87), within(1e-3));
  }

  @Test
  void anInputIsHeldOrActsAtOnce() {
    Plant plant = Plant.onOrbit(Orbit.of(1e7, 0), SECONDS);
    double rate = Math.sqrt(MU / 1e21);
    double[] push = {0, 0, 1e-3};

    assertThat(after(plant, push)[2])
        .isCloseTo(1e-3 * (1 - Math.cos(rate * SECONDS)) / (rate * rate), within(1e-7));
    assertThat(after(plant.withImpulsive(true), push)[2])
        .isCloseTo(1e-3 * Math.sin(rate * SECONDS) / rate, within(1e-7));
  }

  private static double[] after(Plant plant, double[] input) {
    return new TwoBody(Problem.builder(plant).build(), 0, k -> new double[6])
        .next(0, new double[6], input);
  }

  /** A larger orbit in the same plane, seen from the first, by Kepler's laws alone. */
  private static double[] relative(int step) {
    double[] chief = polar(1e7, 0.3, step);
    double[] deputy = polar(1.002e7, 0.31, step);
    double cos = Math.cos(deputy[1] - chief[1]);
    double sin = Math.sin(deputy[1] - chief[1]);
    double turn = deputy[0] * (deputy[3] - chief[3]);
    return new double[] {
      deputy[0] * cos - chief[0],
      deputy[0] * sin,
      0,
      deputy[2] * cos - turn * sin - chief[2],
      deputy[2] * sin + turn * cos,
      0
    };
  }

  /** The radius, the angle and their rates, from a mean anomaly of 1 at step 0. */
  private static double[] polar(double a, double e, int step) {
    double angle = trueAnomaly(e, 1 + Math.sqrt(MU / (a * a * a)) * SECONDS * step);
    double p = a * (1 - e * e);
    double radius = p / (1 + e * Math.cos(angle));
    return new double[] {
      radius, angle, Math.sqrt(MU / p) * e * Math.sin(angle), Math.sqrt(MU * p) / (radius * radius)
    };
  }

  private static double trueAnomaly(double e, double mean) {
    double eccentric = mean;
    for (int i = 0; i < 60; i++) {
      eccentric = mean + e * Math.sin(eccentric);
    }
    return Math.atan2(Math.sqrt(1 - e * e) * Math.sin(eccentric), Math.cos(eccentric) - e);
  }
}
