package io.handsoff.client;

import io.handsoff.v1.TimeDomain;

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

  /** The matrix A, by rows. */
  public double[][] a() {
    return Vectors.matrix(wire.getAList());
  }

  /** The matrix B, by rows. */
  public double[][] b() {
    return Vectors.matrix(wire.getBList());
  }

  /** The constant added to A x + B u: as given, or else zeros. */
  public double[] forcing() {
    return wire.getForcingCount() == 0
        ? new double[stateCount()]
        : Vectors.array(wire.getForcingCount(), wire::getForcing);
  }

  /** Whether A and B give the state's derivative rather than its next value. */
  public boolean isContinuous() {
    return wire.getTime() == TimeDomain.TIME_DOMAIN_CONTINUOUS;
  }

  /** Seconds between steps; 0 for a discrete plant that does not say. */
  public double samplePeriod() {
    return wire.getSamplePeriod();
  }

  /** The number of states, n. */
  public int stateCount() {
    return wire.getACount();
  }

  /** The number of inputs, m. */
  public int inputCount() {
    return wire.getBCount() == 0 ? 0 : wire.getB(0).getValuesCount();
  }

  @Override
  io.handsoff.v1.Plant wire() {
    return wire;
  }
}
