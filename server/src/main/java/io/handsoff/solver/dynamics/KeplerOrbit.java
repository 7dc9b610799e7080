package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Tolerances.NINE_DIGITS;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Orbit;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.TimeDomain;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;

/**
 * Motion near a point on a Keplerian orbit, linearised (Tschauner and Hempel, 1965). The states are
 * the radial, along-track and cross-track offsets, and then their rates in that rotating frame.
 *
 * @param rate the mean motion, in radians a second
 * @param firstMean the mean anomaly at step 0
 * @param seconds of one step
 */
record KeplerOrbit(double rate, double eccentricity, double firstMean, double seconds) {

  private static final int STATES = 6;

  private static final double EARTH = 3.986004418e14;
  private static final double MOST_ECCENTRIC = 0.95;

  /** A step of more orbits than this would take long to integrate, and serves no plan. */
  private static final double LONGEST_STEP = 100;

  /** What the integrator is asked for, and what its result is taken to be good to. */
  private static final double ACCURACY = 1e-14;

  private static final double ERROR = 1e-13;

  /** Checks the orbit of a problem. */
  static KeplerOrbit of(Plant plant, Orbit orbit, int period) {
    if (plant.a().length + plant.b().length > 0 || plant.time() != TimeDomain.UNSPECIFIED) {
      throw Fields.refusal(
          "problem.plant.orbit", "is given beside a, b or time: give the orbit or the matrices");
    }
    double axis = requirePositive("semi_major_axis", orbit.semiMajorAxis());
    double rate = Math.sqrt(requirePositive("mu", orbit.mu().orElse(EARTH)) / axis) / axis;
    if (!(rate > 1e-50 && rate < 1e50)) {
      throw Fields.refusal(
          "problem.plant.orbit.semi_major_axis",
          "is %s, for %s radians a second: give it in the units of mu",
          axis,
          rate);
    }
    double e = orbit.eccentricity();
    if (!(e >= 0 && e <= MOST_ECCENTRIC)) {
      throw Fields.refusal(
          "problem.plant.orbit.eccentricity",
          "is %s: give a number from 0 to %s",
          e,
          MOST_ECCENTRIC);
    }
    if (!Double.isFinite(orbit.trueAnomaly())) {
      throw Fields.refusal(
          "problem.plant.orbit.true_anomaly",
          "is %s: give an angle in radians",
          orbit.trueAnomaly());
    }
    double whole = 2 * Math.PI / rate;
    double seconds = period > 0 ? whole / period : plant.samplePeriod();
    if (period > 0
        && plant.samplePeriod() != 0
        && !(Math.abs(plant.samplePeriod() / seconds - 1) <= NINE_DIGITS)) {
      throw Fields.refusal(
          "problem.plant.sample_period",
          "is %s, and a period of %d steps to an orbit makes it %s: give one of the two",
          plant.samplePeriod(),
          period,
          Fields.show(seconds, 10));
    }
    if (!(seconds > 0 && seconds <= LONGEST_STEP * whole)) {
      throw Fields.refusal(
          "problem.plant.sample_period",
          "is %s: give the positive number of seconds between steps, up to 100 orbits of %s, or give problem.period",
          seconds,
          Fields.show(whole, 6));
    }
    double half = orbit.trueAnomaly() / 2;
    double anomaly =
        2 * Math.atan2(Math.sqrt(1 - e) * Math.sin(half), Math.sqrt(1 + e) * Math.cos(half));
    return new KeplerOrbit(rate, e, anomaly - e * Math.sin(anomaly), seconds);
  }

  private static double requirePositive(String field, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw Fields.refusal("problem.plant.orbit." + field, "is %s: give a positive number", value);
    }
    return value;
  }

  /**
   * The plant of a circular orbit of this period (Clohessy and Wiltshire), whose inputs are
   * accelerations.
   */
  Plant circular(Plant given) {
    double[][] a = Matrices.zeros(STATES, STATES);
    double[][] b = Matrices.zeros(STATES, 3);
    for (int i = 0; i < 3; i++) {
      a[i][i + 3] = 1;
      b[i + 3][i] = 1;
    }
    a[3][0] = 3 * rate * rate;
    a[3][4] = 2 * rate;
    a[4][3] = -2 * rate;
    a[5][2] = -rate * rate;
    return new Plant(
        a, b, TimeDomain.CONTINUOUS, seconds, given.forcing(), null, given.impulsive());
  }

  /** One step, as a discrete plant whose inputs are held pushes on each of the six states. */
  Discretisation sample(long step, Budget budget) {
    double angle = rate * seconds;
    double mean =
        Math.IEEEremainder(firstMean + angle * (step >= 0 ? step : 0x1p64 + step), 2 * Math.PI);
    double from = eccentricAnomaly(mean);
    // Time is counted in steps, or in radians where those are shorter, so that every entry is near
    // 1.
    double unit = Math.min(1, angle);
    double[] y = new double[2 * STATES * STATES + 1];
    for (int i = 0; i < STATES; i++) {
      y[i * 2 * STATES + i] = 1;
    }
    y[y.length - 1] = from;
    DormandPrince853Integrator integrator =
        new DormandPrince853Integrator(0, angle / unit, ACCURACY, ACCURACY);
    integrator.setInitialStepSize(Math.min(1, 0.1 / unit));
    integrator.integrate(new Equations(eccentricity, unit, budget), 0, y, angle / unit, y);
    double time = unit / rate;
    double[][] a = Matrices.zeros(STATES, STATES);
    double[][] held = Matrices.zeros(STATES, STATES);
    for (int i = 0; i < STATES; i++) {
      for (int j = 0; j < STATES; j++) {
        double scale = (i < 3 ? 1 : 1 / time) * (j < 3 ? 1 : time);
        a[i][j] = scale * y[i * 2 * STATES + j];
        held[i][j] = scale * time * y[i * 2 * STATES + STATES + j];
      }
    }
    return new Discretisation(
        new Plant(a, held, TimeDomain.DISCRETE, seconds),
        Matrices.scaled(ERROR, Matrices.absolute(a)),
        Matrices.scaled(ERROR, Matrices.absolute(held)));
  }

  /** Kepler's equation by Newton's method, which converges from the apogee at any eccentricity. */
  private double eccentricAnomaly(double mean) {
    double anomaly = Math.copySign(Math.PI, mean);
    for (int i = 0; i < 20; i++) {
      anomaly -=
          (anomaly - eccentricity * Math.sin(anomaly) - mean)
              / (1 - eccentricity * Math.cos(anomaly));
    }
    return anomaly;
  }

  /**
   * Y' = A Y + [0 I] for six rows of twelve, and last the eccentric anomaly. A unit of time is that
   * angle.
   */
  private record Equations(double e, double unit, Budget budget)
      implements FirstOrderDifferentialEquations {

    @Override
    public int getDimension() {
      return 2 * STATES * STATES + 1;
    }

    @Override
    public void computeDerivatives(double time, double[] y, double[] slope) {
      budget.spend(1000);
      double anomaly = y[y.length - 1];
      double near = 1 - e * Math.cos(anomaly);
      double turn = unit * Math.sqrt(1 - e * e) / (near * near);
      double pull = unit * unit / (near * near * near);
      double turning = -2 * turn * unit * e * Math.sin(anomaly) / (near * near);
      int row = 2 * STATES;
      System.arraycopy(y, 3 * row, slope, 0, 3 * row);
      for (int j = 0; j < row; j++) {
        slope[3 * row + j] =
            (turn * turn + 2 * pull) * y[j] + turning * y[row + j] + 2 * turn * y[4 * row + j];
        slope[4 * row + j] =
            (turn * turn - pull) * y[row + j] - turning * y[j] - 2 * turn * y[3 * row + j];
        slope[5 * row + j] = -pull * y[2 * row + j];
      }
      for (int i = 0; i < STATES; i++) {
        slope[i * row + STATES + i] += 1;
      }
      slope[y.length - 1] = unit / near;
    }
  }
}
