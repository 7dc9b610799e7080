package io.handsoff.client;

/**
 * A Keplerian orbit, for {@link Plant#onOrbit}. That plant's states are the radial (outward),
 * along-track and cross-track offsets from a point on it, and then their rates in that rotating
 * frame. Its inputs are accelerations along the same axes.
 */
public final class Orbit extends Value {
  static final int AXES = 3;

  /** In m^3/s^2, as the server takes it. */
  private static final double EARTH_MU = 3.986004418e14;

  private final io.handsoff.v1.Orbit wire;

  Orbit(io.handsoff.v1.Orbit wire) {
    this.wire = wire;
  }

  /**
   * An orbit of the Earth, in metres, at its periapsis at step 0. The eccentricity is 0 to 0.95.
   */
  public static Orbit of(double semiMajorAxis, double eccentricity) {
    var wire = io.handsoff.v1.Orbit.newBuilder().setSemiMajorAxis(semiMajorAxis);
    return new Orbit(wire.setEccentricity(eccentricity).build());
  }

  /** A copy that is this many radians past its periapsis at step 0. */
  public Orbit withTrueAnomaly(double radians) {
    return new Orbit(wire.toBuilder().setTrueAnomaly(radians).build());
  }

  /** A copy with this gravitational parameter: for another body, or other units. */
  public Orbit withMu(double mu) {
    return new Orbit(wire.toBuilder().setMu(mu).build());
  }

  /** Half the longest diameter. */
  public double semiMajorAxis() {
    return wire.getSemiMajorAxis();
  }

  /** The eccentricity: 0 for a circle. */
  public double eccentricity() {
    return wire.getEccentricity();
  }

  /** Radians past the periapsis at step 0. */
  public double trueAnomaly() {
    return wire.getTrueAnomaly();
  }

  /** The gravitational parameter: as given, or else the Earth's. */
  public double mu() {
    return wire.hasMu() ? wire.getMu() : EARTH_MU;
  }

  /** The time of one revolution. */
  public double periodSeconds() {
    return 2 * Math.PI * Math.sqrt(Math.pow(semiMajorAxis(), 3) / mu());
  }

  @Override
  io.handsoff.v1.Orbit wire() {
    return wire;
  }
}
