package io.handsoff.client;

import java.util.Optional;
import java.util.OptionalDouble;

/** The server's reply to one measurement. {@link Step#input} says what to apply. */
public final class Command extends Value {
  private final io.handsoff.v1.Command wire;
  private final Outcome outcome;

  Command(io.handsoff.v1.Command wire) {
    this.wire = wire;
    this.outcome = Outcome.of(wire.getOutcome());
  }

  /** The step that the input is for. */
  public long step() {
    return wire.getStep();
  }

  /**
   * Finite, and within the bounds and change limits. For a state out of reach, the input that best
   * resists.
   */
  public double[] input() {
    return Vectors.array(wire.getInputCount(), wire::getInput);
  }

  /** What the server could prove. */
  public Outcome outcome() {
    return outcome;
  }

  /** For a person: why there is no optimal plan, and what to change. */
  public String detail() {
    return wire.getDetail();
  }

  /** The planned inputs for the steps after this one; empty without a plan. */
  public double[][] lookahead() {
    return Vectors.matrix(wire.getLookaheadList());
  }

  /** The objective from this step on, counted as if it were step 0; empty without a plan. */
  public OptionalDouble costToGo() {
    return wire.hasCostToGo() ? OptionalDouble.of(wire.getCostToGo()) : OptionalDouble.empty();
  }

  /** False when the measurement was within tolerance and the earlier plan was kept. */
  public boolean replanned() {
    return wire.getReplanned();
  }

  /** With sensors: the estimate for the step of the measurement. */
  public Optional<Estimate> estimate() {
    return wire.hasEstimate() ? Optional.of(new Estimate(wire.getEstimate())) : Optional.empty();
  }

  /** How the answer was found. */
  public Stats stats() {
    return Stats.of(wire.getStats());
  }

  @Override
  io.handsoff.v1.Command wire() {
    return wire;
  }
}
