package io.handsoff.cli.simulate;

import io.handsoff.client.Orbit;
import io.handsoff.client.Problem;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;

/**
 * A spacecraft near a point on a Keplerian orbit, under the whole of the inverse-square law. Its
 * state is that of {@link Orbit}: offsets and rates in the point's rotating frame.
 */
final class TwoBody implements Motion {
  private static final int AXES = 3;
  private static final int STATES = 2 * AXES;

  /** Of a step's integration: relative to each state, and absolute in units of the orbit. */
  private static final double RELATIVE_TOLERANCE = 1e-12;

  private static final double ABSOLUTE_TOLERANCE = 1e-15;

  private final double mu;
  private final double eccentricity;
  private final double semiLatusRectum;
  private final double meanMotion;
  private final double firstMeanAnomaly;
  private final double seconds;
  private final boolean impulsive;
  private final IntFunction<double[]> forcing;

  /**
   * Flies a problem's orbit from a step of its clock, with the given forcing at each later step.
   */
  TwoBody(Problem problem, long firstStep, IntFunction<double[]> forcing) {
    Orbit orbit = problem.plant().orbit().orElseThrow();
    double e = orbit.eccentricity();
    this.mu = orbit.mu();
    this.eccentricity = e;
    this.semiLatusRectum = orbit.semiMajorAxis() * (1 - e * e);
    this.meanMotion = 2 * Math.PI / orbit.periodSeconds();
    this.seconds = problem.samplePeriod();
    this.impulsive = problem.plant().isImpulsive();
    this.forcing = forcing;
    double eccentric = halfAngleTurned(orbit.trueAnomaly(), -e);
    boolean wholeTurns = problem.plant().samplePeriod() == 0;
    long steps = wholeTurns ? firstStep % problem.period() : firstStep;
    this.firstMeanAnomaly = eccentric - e * Math.sin(eccentric) + meanMotion * seconds * steps;
  }

  /** From the eccentric anomaly to the true one, or back for a negative eccentricity. */
  private static double halfAngleTurned(double anomaly, double e) {
    return 2
        * Math.atan2(
            Math.sqrt(1 + e) * Math.sin(anomaly / 2), Math.sqrt(1 - e) * Math.cos(anomaly / 2));
  }

  /** By Kepler's equation, M = E - e sin E. */
  private double trueAnomaly(int k) {
    double mean = Math.IEEEremainder(firstMeanAnomaly + meanMotion * seconds * k, 2 * Math.PI);
    double eccentric =
        new BrentSolver(1e-15, 1e-15, 0)
            .solve(200, x -> x - eccentricity * Math.sin(x) - mean, mean - 1, mean + 1);
    return halfAngleTurned(eccentric, eccentricity);
  }

  @Override
  public double[] next(int k, double[] state, double[] input) {
    double[] y = Arrays.copyOf(state, STATES + 1);
    y[STATES] = trueAnomaly(k);
    double[] push = forcing.apply(k).clone();
    for (int i = 0; i < AXES; i++) {
      (impulsive ? y : push)[AXES + i] += input[i];
    }
    double[] absolute = new double[y.length];
    double[] relative = new double[y.length];
    Arrays.setAll(
        absolute,
        i ->
            ABSOLUTE_TOLERANCE
                * (i < AXES ? semiLatusRectum : i < STATES ? semiLatusRectum * meanMotion : 1));
    Arrays.fill(relative, RELATIVE_TOLERANCE);
    new DormandPrince853Integrator(0, seconds, absolute, relative)
        .integrate(new Equations(push), 0, y, seconds, y);
    return Arrays.copyOf(y, STATES);
  }

  /** Of the state, and then the point's true anomaly. */
  private final class Equations implements FirstOrderDifferentialEquations {
    private final double[] push;

    Equations(double[] push) {
      this.push = push;
    }

    @Override
    public int getDimension() {
      return STATES + 1;
    }

    @Override
    public void computeDerivatives(double time, double[] y, double[] rate) {
      double radius = semiLatusRectum / (1 + eccentricity * Math.cos(y[STATES]));
      double climb = Math.sqrt(mu / semiLatusRectum) * eccentricity * Math.sin(y[STATES]);
      double turn = Math.sqrt(mu * semiLatusRectum) / (radius * radius);
      double turnRate = -2 * turn * climb / radius;
      double pull = mu / Math.pow(Math.hypot(radius + y[0], Math.hypot(y[1], y[2])), 3);
      // The Coriolis, Euler and centrifugal terms, and the spacecraft's gravity less the point's.
      rate[3] =
          2 * turn * y[4]
              + turnRate * y[1]
              + turn * turn * y[0]
              + mu / (radius * radius)
              - pull * (radius + y[0]);
      rate[4] = -2 * turn * y[3] - turnRate * y[0] + turn * turn * y[1] - pull * y[1];
      rate[5] = -pull * y[2];
      System.arraycopy(y, AXES, rate, 0, AXES);
      for (int i = 0; i < STATES; i++) {
        rate[i] += push[i];
      }
      rate[STATES] = turn;
    }
  }
}
