package io.handsoff.client;

/**
 * Other values for some steps: a forecast, a price, an eclipse, one step of a periodic plant. What
 * it does not set stays as it is, and where phases overlap the later in the problem's list holds.
 */
public final class Phase extends Value {
  private final io.handsoff.v1.Phase wire;

  Phase(io.handsoff.v1.Phase wire) {
    this.wire = wire;
  }

  /** A phase that changes nothing yet. */
  public static Phase during(Steps steps) {
    return new Phase(io.handsoff.v1.Phase.newBuilder().setSteps(steps.wire()).build());
  }

  /** A copy with this A, by rows, in the plant's time domain. */
  public Phase withA(double[][] a) {
    return new Phase(wire.toBuilder().clearA().addAllA(Vectors.rows(a)).build());
  }

  /** A copy with this B, by rows, in the plant's time domain. */
  public Phase withB(double[][] b) {
    return new Phase(wire.toBuilder().clearB().addAllB(Vectors.rows(b)).build());
  }

  /** A copy with this constant added to A x + B u. */
  public Phase withForcing(double... values) {
    var copy = wire.toBuilder().clearForcing();
    Vectors.copy(values, copy::addForcing);
    return new Phase(copy.build());
  }

  /** A copy with these lower bounds: per input, or one number for all. */
  public Phase withInputMin(double... values) {
    var copy = wire.toBuilder().clearInputMin();
    Vectors.copy(values, copy::addInputMin);
    return new Phase(copy.build());
  }

  /** A copy with these upper bounds: per input, or one number for all. */
  public Phase withInputMax(double... values) {
    var copy = wire.toBuilder().clearInputMax();
    Vectors.copy(values, copy::addInputMax);
    return new Phase(copy.build());
  }

  /** A copy with these prices: per input, or one number for all. */
  public Phase withInputWeights(double... values) {
    var copy = wire.toBuilder().clearInputWeights();
    Vectors.copy(values, copy::addInputWeights);
    return new Phase(copy.build());
  }

  /** When it holds. */
  public Steps steps() {
    return new Steps(wire.getSteps());
  }

  /** The matrix A, by rows; empty if it does not change. */
  public double[][] a() {
    return Vectors.matrix(wire.getAList());
  }

  /** The matrix B, by rows; empty if it does not change. */
  public double[][] b() {
    return Vectors.matrix(wire.getBList());
  }

  /** The constant added to A x + B u; empty if it does not change. */
  public double[] forcing() {
    return Vectors.array(wire.getForcingCount(), wire::getForcing);
  }

  /** The lower bounds; empty if they do not change. */
  public double[] inputMin() {
    return Vectors.array(wire.getInputMinCount(), wire::getInputMin);
  }

  /** The upper bounds; empty if they do not change. */
  public double[] inputMax() {
    return Vectors.array(wire.getInputMaxCount(), wire::getInputMax);
  }

  /** The prices; empty if they do not change. */
  public double[] inputWeights() {
    return Vectors.array(wire.getInputWeightsCount(), wire::getInputWeights);
  }

  /** A copy in which one number for all inputs is written out. */
  Phase forInputs(int count) {
    return withInputMin(Vectors.forEach(count, inputMin()))
        .withInputMax(Vectors.forEach(count, inputMax()))
        .withInputWeights(Vectors.forEach(count, inputWeights()));
  }

  @Override
  io.handsoff.v1.Phase wire() {
    return wire;
  }
}
