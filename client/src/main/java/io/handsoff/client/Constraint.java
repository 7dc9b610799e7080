package io.handsoff.client;

import java.util.OptionalDouble;

/**
 * A limit that holds at every step k: {@code min <= state . x(k) + input . u(k) <= max}. One on the
 * state alone holds from step 1 on, since nothing can change x(0). It needs a min, a max or both.
 */
public final class Constraint extends Value {
  private final io.handsoff.v1.Constraint wire;

  Constraint(io.handsoff.v1.Constraint wire) {
    this.wire = wire;
  }

  /** A limit on a weighted sum of the states. */
  public static Constraint onState(double... weights) {
    return on(weights, new double[0]);
  }

  /** A limit on a weighted sum of the inputs, such as a supply that they share. */
  public static Constraint onInput(double... weights) {
    return on(new double[0], weights);
  }

  /** A limit on a weighted sum of both. An empty array stands for zeros. */
  public static Constraint on(double[] state, double[] input) {
    var wire = io.handsoff.v1.Constraint.newBuilder();
    Vectors.copy(state, wire::addState);
    Vectors.copy(input, wire::addInput);
    return new Constraint(wire.build());
  }

  /** A copy with this lower bound. Minus infinity means none. */
  public Constraint withMin(double min) {
    var copy = wire.toBuilder();
    return new Constraint(
        (min == Double.NEGATIVE_INFINITY ? copy.clearMin() : copy.setMin(min)).build());
  }

  /** A copy with this upper bound. Infinity means none. */
  public Constraint withMax(double max) {
    var copy = wire.toBuilder();
    return new Constraint(
        (max == Double.POSITIVE_INFINITY ? copy.clearMax() : copy.setMax(max)).build());
  }

  /**
   * A copy that may be broken, at this price in fuel per step and unit of excess. Infinity makes it
   * hard, which it is by default.
   */
  public Constraint withPenalty(double penalty) {
    var copy = wire.toBuilder();
    return new Constraint(
        (penalty == Double.POSITIVE_INFINITY ? copy.clearPenalty() : copy.setPenalty(penalty))
            .build());
  }

  /** A copy with a name for the server's messages. */
  public Constraint withName(String name) {
    return new Constraint(wire.toBuilder().setName(name).build());
  }

  /** The weights of the states; empty for zeros. */
  public double[] state() {
    return Vectors.array(wire.getStateCount(), wire::getState);
  }

  /** The weights of the inputs; empty for zeros. */
  public double[] input() {
    return Vectors.array(wire.getInputCount(), wire::getInput);
  }

  /** The lower bound, or minus infinity. */
  public double min() {
    return wire.hasMin() ? wire.getMin() : Double.NEGATIVE_INFINITY;
  }

  /** The upper bound, or infinity. */
  public double max() {
    return wire.hasMax() ? wire.getMax() : Double.POSITIVE_INFINITY;
  }

  /** The price of breaking it; empty for a hard constraint. */
  public OptionalDouble penalty() {
    return wire.hasPenalty() ? OptionalDouble.of(wire.getPenalty()) : OptionalDouble.empty();
  }

  /** The name, which may be empty. */
  public String name() {
    return wire.getName();
  }

  @Override
  io.handsoff.v1.Constraint wire() {
    return wire;
  }
}
