package io.handsoff.client;

import io.handsoff.v1.TimeDomain;
import java.util.Optional;

/** A linear plant with n states and m inputs. The server checks its shapes and its numbers. */
public final class Plant extends Value {
  private final io.handsoff.v1.Plant wire;

  Plant(io.handsoff.v1.Plant wire) {
    this.wire = wire;
  }

  /** The plant x(k+1) = A x(k) + B u(k), where A is n by n and B is n by m. */
  public static Plant discrete(double[][] a, double[][] b) {
    return discrete(a, b, 0);
  }

  /** A discrete plant whose steps are known to be {@code samplePeriod} seconds apart. */
  public static Plant discrete(double[][] a, double[][] b, double samplePeriod) {
    return of(a, b, TimeDomain.TIME_DOMAIN_DISCRETE, samplePeriod);
  }

  /** The plant dx/dt = A x + B u, with each input held for {@code samplePeriod} seconds. */
  public static Plant continuous(double[][] a, double[][] b, double samplePeriod) {
    return of(a, b, TimeDomain.TIME_DOMAIN_CONTINUOUS, samplePeriod);
  }

  /** Motion near an orbit, in steps of {@code samplePeriod} seconds. */
  public static Plant onOrbit(Orbit orbit, double samplePeriod) {
    var wire = io.handsoff.v1.Plant.newBuilder().setOrbit(orbit.wire());
    return new Plant(wire.setSamplePeriod(samplePeriod).build());
  }

  /**
   * Motion near an orbit, where {@link Problem.Builder#period} gives the steps in one revolution.
   * An infinite horizon on an orbit that is not circular needs this form.
   */
  public static Plant onOrbit(Orbit orbit) {
    return onOrbit(orbit, 0);
  }

  private static Plant of(double[][] a, double[][] b, TimeDomain time, double samplePeriod) {
    return new Plant(
        io.handsoff.v1.Plant.newBuilder()
            .addAllA(Vectors.rows(a))
            .addAllB(Vectors.rows(b))
            .setTime(time)
            .setSamplePeriod(samplePeriod)
            .build());
  }

  /** A copy with a known constant per state, such as gravity, added to A x + B u. */
  public Plant withForcing(double... forcing) {
    var copy = wire.toBuilder().clearForcing();
    Vectors.copy(forcing, copy::addForcing);
    return new Plant(copy.build());
  }

  /**
   * For an orbit or a continuous plant. True: an input is not held, but acts at the start of its
   * step, where the state jumps by B u. A spacecraft's inputs are then changes of velocity.
   */
  public Plant withImpulsive(boolean impulsive) {
    return new Plant(wire.toBuilder().setImpulsive(impulsive).build());
  }

  /** The orbit, if it stands for A and B. */
  public Optional<Orbit> orbit() {
    return wire.hasOrbit() ? Optional.of(new Orbit(wire.getOrbit())) : Optional.empty();
  }

  /** Whether inputs act at the start of their step, rather than being held over it. */
  public boolean isImpulsive() {
    return wire.getImpulsive();
  }

  /** The matrix A, by rows; empty for an orbit. */
  public double[][] a() {
    return Vectors.matrix(wire.getAList());
  }

  /** The matrix B, by rows; empty for an orbit. */
  public double[][] b() {
    return Vectors.matrix(wire.getBList());
  }

  /** The constant added to A x + B u: as given, or else zeros. */
  public double[] forcing() {
    return wire.getForcingCount() == 0
        ? new double[stateCount()]
        : Vectors.array(wire.getForcingCount(), wire::getForcing);
  }

  /** Whether the model gives the state's derivative, as an orbit does, or else its next value. */
  public boolean isContinuous() {
    return wire.hasOrbit() || wire.getTime() == TimeDomain.TIME_DOMAIN_CONTINUOUS;
  }

  /** Seconds between steps; 0 where the plant does not say. See {@link Problem#samplePeriod}. */
  public double samplePeriod() {
    return wire.getSamplePeriod();
  }

  /** The number of states, n. */
  public int stateCount() {
    return wire.hasOrbit() ? 2 * Orbit.AXES : wire.getACount();
  }

  /** The number of inputs, m. */
  public int inputCount() {
    if (wire.hasOrbit()) {
      return Orbit.AXES;
    }
    return wire.getBCount() == 0 ? 0 : wire.getB(0).getValuesCount();
  }

  @Override
  io.handsoff.v1.Plant wire() {
    return wire;
  }
}
