package io.handsoff.client;

import io.handsoff.v1.Open;
import java.time.Duration;

/** How a control loop runs. Start from {@link #DEFAULT}; each {@code with} method gives a copy. */
public final class LoopSettings {
  /** A budget of one second, a lookahead of 10 steps, no delay and no tolerance. */
  public static final LoopSettings DEFAULT =
      new LoopSettings(Duration.ofSeconds(1), 10, 0, new double[0]);

  /** The server gets this share of the budget, so that even its "out of time" arrives in time. */
  private static final double SERVER_SHARE = 0.8;

  /** A step's committed inputs must fit in one message, and each takes at least 12 bytes. */
  private static final int LONGEST_DELAY = 1_000_000;

  private final Duration stepBudget;
  private final int lookahead;
  private final int delay;
  private final double[] tolerance;

  private LoopSettings(Duration stepBudget, int lookahead, int delay, double[] tolerance) {
    this.stepBudget = stepBudget;
    this.lookahead = lookahead;
    this.delay = delay;
    this.tolerance = tolerance;
  }

  /** How long a step waits for its reply, reconnecting included. Keep it below the period. */
  public LoopSettings withStepBudget(Duration budget) {
    return new LoopSettings(Require.positive("step_budget", budget), lookahead, delay, tolerance);
  }

  /** How many steps in a row the loop can bridge without a reply. */
  public LoopSettings withLookahead(int steps) {
    return new LoopSettings(stepBudget, Require.notNegative("lookahead", steps), delay, tolerance);
  }

  /** How many steps pass between a measurement and the moment that its input acts. */
  public LoopSettings withDelay(int steps) {
    if (steps > LONGEST_DELAY) {
      throw new InvalidRequestException(
          "delay", "delay is " + steps + ": give at most " + LONGEST_DELAY + " steps");
    }
    return new LoopSettings(stepBudget, lookahead, Require.notNegative("delay", steps), tolerance);
  }

  /**
   * Per state, or one number for all: keep to the current plan while the measurement is this close
   * to its prediction, so that sensor noise does not fire the actuators.
   */
  public LoopSettings withTolerance(double... tolerance) {
    return new LoopSettings(stepBudget, lookahead, delay, tolerance.clone());
  }

  Duration stepBudget() {
    return stepBudget;
  }

  int delay() {
    return delay;
  }

  Open open(Problem problem, Options options) {
    Open.Builder open =
        Open.newBuilder()
            .setProblem(problem.wire())
            .setOptions(options.wire())
            .setLookahead(lookahead)
            .setStepBudget(SERVER_SHARE * stepBudget.toNanos() / 1e9);
    int states = problem.plant().stateCount();
    Vectors.copy(
        tolerance.length == 1 ? Vectors.array(states, i -> tolerance[0]) : tolerance,
        open::addTolerance);
    return open.build();
  }
}
