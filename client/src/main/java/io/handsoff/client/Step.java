package io.handsoff.client;

import io.handsoff.client.internal.Failure;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What to do at one step of a control loop, and where that advice comes from. */
public final class Step {
  /** Where the input of a step comes from. */
  public enum Source {
    /** The server's reply to this step's measurement. See its {@link Command#outcome}. */
    SERVER,
    /** The lookahead of an earlier reply, which knows nothing of this step's measurement. */
    LOOKAHEAD,
    /** Nowhere: there is no input, and the caller must fall back on its own safe action. */
    NONE
  }

  private final long number;
  private final Source source;
  private final double @Nullable [] input;
  private final @Nullable Command command;
  private final @Nullable Failure failure;

  Step(
      long number,
      Source source,
      double @Nullable [] input,
      @Nullable Command command,
      @Nullable Failure failure) {
    this.number = number;
    this.source = source;
    this.input = input;
    this.command = command;
    this.failure = failure;
  }

  /**
   * The step at which the input acts: that of the measurement, on the problem's clock, plus the
   * delay.
   */
  public long number() {
    return number;
  }

  /** Where the input comes from. */
  public Source source() {
    return source;
  }

  /** False when the source is {@link Source#NONE}. */
  public boolean hasInput() {
    return input != null;
  }

  /**
   * The input to apply.
   *
   * @throws IllegalStateException if there is none
   */
  public double[] input() {
    if (input == null) {
      throw new IllegalStateException(toString(), failure().orElse(null));
    }
    return input.clone();
  }

  /** The server's reply to this step's measurement, if it came in time. */
  public Optional<Command> command() {
    return Optional.ofNullable(command);
  }

  /** Why no reply came in time. Empty when one did, and for a step that was skipped. */
  public Optional<HandsoffException> failure() {
    return Optional.ofNullable(failure).map(HandsoffException::of);
  }

  @Override
  public String toString() {
    return "step "
        + number
        + ": "
        + (input == null ? "no input" : Arrays.toString(input) + " from " + source)
        + (command == null ? "" : ", " + command.outcome())
        + (failure == null ? "" : " (" + failure.getMessage() + ")");
  }
}
