package io.handsoff.client;

import io.handsoff.v1.SolveRequest;

/** Where and when a plan begins. */
public final class Start extends Value {
  private final SolveRequest wire;

  private Start(SolveRequest.Builder wire) {
    this.wire = wire.build();
  }

  /** This state, at step 0, after an idle step. */
  public static Start of(double... state) {
    var wire = SolveRequest.newBuilder();
    Vectors.copy(state, wire::addState);
    return new Start(wire);
  }

  /** A copy at this step of the problem's clock. The solution counts its own steps from here. */
  public Start atStep(long step) {
    return new Start(wire.toBuilder().setStep(Require.notNegative("step", step)));
  }

  /** A copy with the input of the step before, which change limits count from. */
  public Start withPreviousInput(double... input) {
    var copy = wire.toBuilder().clearPreviousInput();
    Vectors.copy(input, copy::addPreviousInput);
    return new Start(copy);
  }

  /** The state. */
  public double[] state() {
    return Vectors.array(wire.getStateCount(), wire::getState);
  }

  /** The step of the state on the problem's clock. */
  public long step() {
    return wire.getStep();
  }

  /** The input of the step before; empty for the trim. */
  public double[] previousInput() {
    return Vectors.array(wire.getPreviousInputCount(), wire::getPreviousInput);
  }

  @Override
  SolveRequest wire() {
    return wire;
  }
}
