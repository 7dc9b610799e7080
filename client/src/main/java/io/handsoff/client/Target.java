package io.handsoff.client;

import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * Where to steer. Without an arrival it must be an equilibrium: the server refuses any other state,
 * and names the nearest one.
 */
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
    return new Target(wire.build()).withTrim(trim);
  }

  /**
   * Any state x with {@code matrix * x = outputs}, such as a position at any speed. {@link
   * Solution#target} says which one the server took.
   */
  public static Target ofOutputs(double[][] matrix, double... outputs) {
    var wire = io.handsoff.v1.Target.newBuilder().addAllOutputMatrix(Vectors.rows(matrix));
    Vectors.copy(outputs, wire::addOutputs);
    return new Target(wire.build());
  }

  /** A timed transfer that ends at this step in any state: only the constraints shape it. */
  public static Target anywhereAt(long arrivalStep) {
    return of().withArrivalStep(arrivalStep);
  }

  /**
   * No target, only the constraints: a plan keeps them for this many steps at the least cost. A
   * session plans again in good time, and so keeps them for as long as it runs.
   */
  public static Target ofWindow(int steps) {
    if (steps < 1) {
      throw new InvalidRequestException(
          "target.window", "target.window is " + steps + ": give 1 step or more");
    }
    return new Target(io.handsoff.v1.Target.newBuilder().setWindow(steps).build());
  }

  /** A copy with this idle input, from which fuel is counted. */
  public Target withTrim(double... trim) {
    var copy = wire.toBuilder().clearTrim();
    Vectors.copy(trim, copy::addTrim);
    return new Target(copy.build());
  }

  /**
   * A copy that makes a timed transfer: be there at exactly this step, on the least fuel. Any state
   * will then do as a target, and the trim is zero by default. The step is one of the problem's
   * clock: see {@link Start#atStep} and {@link Step#number}.
   */
  public Target withArrivalStep(long step) {
    return new Target(
        wire.toBuilder().setArrivalStep(Require.notNegative("target.arrival_step", step)).build());
  }

  /** A copy that has no arrival, and so is to be approached and held. */
  public Target withoutArrival() {
    return new Target(wire.toBuilder().clearArrivalStep().build());
  }

  /** The state to steer to; empty for a target on outputs, a window, or anywhere. */
  public double[] state() {
    return Vectors.array(wire.getStateCount(), wire::getState);
  }

  /** The input that holds the plant there; empty when that is left to the server. */
  public double[] trim() {
    return Vectors.array(wire.getTrimCount(), wire::getTrim);
  }

  /** The matrix of a target on outputs, by rows; otherwise empty. */
  public double[][] outputMatrix() {
    return Vectors.matrix(wire.getOutputMatrixList());
  }

  /** What the outputs are to be; empty for a target that is a state. */
  public double[] outputs() {
    return Vectors.array(wire.getOutputsCount(), wire::getOutputs);
  }

  /** The step at which a timed transfer ends. */
  public OptionalLong arrivalStep() {
    return wire.hasArrivalStep() ? OptionalLong.of(wire.getArrivalStep()) : OptionalLong.empty();
  }

  /** The steps for which a plan keeps the constraints, where there is no other target. */
  public OptionalInt window() {
    return wire.getWindow() > 0 ? OptionalInt.of(wire.getWindow()) : OptionalInt.empty();
  }

  @Override
  io.handsoff.v1.Target wire() {
    return wire;
  }
}
