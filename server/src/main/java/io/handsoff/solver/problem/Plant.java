package io.handsoff.solver.problem;

import org.jspecify.annotations.Nullable;

/**
 * A linear plant as the user gave it, not yet checked. The period is in seconds.
 *
 * @param forcing a known constant that is added to A x + B u, or empty
 */
public record Plant(
    double[][] a,
    double[][] b,
    TimeDomain time,
    double samplePeriod,
    double[] forcing,
    @Nullable Orbit orbit,
    boolean impulsive) {

  /** A plant of matrices whose inputs are held. */
  public Plant(double[][] a, double[][] b, TimeDomain time, double samplePeriod, double[] forcing) {
    this(a, b, time, samplePeriod, forcing, null, false);
  }

  /** The same without forcing. */
  public Plant(double[][] a, double[][] b, TimeDomain time, double samplePeriod) {
    this(a, b, time, samplePeriod, new double[0]);
  }
}
