package io.handsoff.client;

/** An equilibrium to steer to. The server refuses any other state, and names the nearest one. */
public final class Target extends Value {
  private final io.handsoff.v1.Target wire;

  Target(io.handsoff.v1.Target wire) {
    this.wire = wire;
  }

  /** A state, held by the input of least weighted fuel. */
  public static Target of(double... state) {
    return of(state, new double[0]);
  }

  /** A state and the input that holds the plant there. */
  public static Target of(double[] state, double[] trim) {
    var wire = io.handsoff.v1.Target.newBuilder();
    Vectors.copy(state, wire::addState);
    Vectors.copy(trim, wire::addTrim);
    return new Target(wire.build());
  }

  /** The state to steer to. */
  public double[] state() {
    return Vectors.array(wire.getStateCount(), wire::getState);
  }

  /** The input that holds the plant there; empty when that is left to the server. */
  public double[] trim() {
    return Vectors.array(wire.getTrimCount(), wire::getTrim);
  }

  @Override
  io.handsoff.v1.Target wire() {
    return wire;
  }
}
