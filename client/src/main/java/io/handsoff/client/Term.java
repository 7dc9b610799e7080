package io.handsoff.client;

/** One entry of a constraint's norm: {@code state . x(k) + input . u(k) + offset}. */
public final class Term extends Value {
  private final io.handsoff.v1.Term wire;

  Term(io.handsoff.v1.Term wire) {
    this.wire = wire;
  }

  /** A weighted sum of the states. */
  public static Term onState(double... weights) {
    return on(weights, new double[0]);
  }

  /** A weighted sum of the inputs. */
  public static Term onInput(double... weights) {
    return on(new double[0], weights);
  }

  /** A weighted sum of both. An empty array stands for zeros. */
  public static Term on(double[] state, double[] input) {
    var wire = io.handsoff.v1.Term.newBuilder();
    Vectors.copy(state, wire::addState);
    Vectors.copy(input, wire::addInput);
    return new Term(wire.build());
  }

  /** A copy with this constant added. */
  public Term withOffset(double offset) {
    return new Term(wire.toBuilder().setOffset(offset).build());
  }

  /** The weights of the states; empty for zeros. */
  public double[] state() {
    return Vectors.array(wire.getStateCount(), wire::getState);
  }

  /** The weights of the inputs; empty for zeros. */
  public double[] input() {
    return Vectors.array(wire.getInputCount(), wire::getInput);
  }

  /** The constant. */
  public double offset() {
    return wire.getOffset();
  }

  @Override
  io.handsoff.v1.Term wire() {
    return wire;
  }
}
