package io.handsoff.cli.simulate;

import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Command;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** What one simulated loop did. Its memory is constant unless it keeps the trajectory. */
final class LoopRecord {
  private static final int LATENCY_DIGITS = 3;

  private final double[] weights;
  private final double[] target;
  private final double[] trim;
  private final double alpha;
  private final boolean keepsTrajectory;
  private final List<double[]> inputs = new ArrayList<>();
  private final List<double[]> states = new ArrayList<>();
  private final Histogram latencyNanos = new Histogram(LATENCY_DIGITS);

  private int steps;
  private int activeSteps;
  private int idleFrom;
  private int replannedSteps;
  private int stepsWithoutPlan;
  private int longestHorizon;
  private double fuel;
  private double objective;
  private double[] finalState = {};
  private @Nullable Command lastCommand;

  LoopRecord(Scenario scenario, double alpha, double[] trim, boolean keepsTrajectory) {
    this.weights = scenario.problem().inputWeights();
    this.target = scenario.target();
    this.trim = trim;
    this.alpha = alpha;
    this.keepsTrajectory = keepsTrajectory;
  }

  void replied(Command command, long nanos) {
    lastCommand = command;
    latencyNanos.recordValue(nanos);
    replannedSteps += command.replanned() ? 1 : 0;
    stepsWithoutPlan += command.outcome().hasPlan() ? 0 : 1;
    longestHorizon = Math.max(longestHorizon, command.stats().horizon());
  }

  /** Notes the true state at a step, and the input that acted on it. */
  void applied(double[] state, double[] input) {
    double spent = 0;
    for (int i = 0; i < input.length; i++) {
      spent += weights[i] * Math.abs(input[i] - trim[i]);
    }
    if (spent > 0) {
      fuel += spent;
      objective += Math.pow(alpha, steps) * spent;
      activeSteps++;
      idleFrom = steps + 1;
    }
    steps++;
    if (keepsTrajectory) {
      states.add(state);
      inputs.add(input);
    }
  }

  void ended(double[] state) {
    finalState = state;
    if (Arrays.stream(state).allMatch(Double::isFinite)) {
      states.add(state);
    }
  }

  Trajectory trajectory() {
    return new Trajectory(inputs.toArray(double[][]::new), states.toArray(double[][]::new));
  }

  /** The Euclidean distance from the target. */
  double finalError() {
    double error = 0;
    for (int i = 0; i < target.length; i++) {
      error = Math.hypot(error, finalState[i] - target[i]);
    }
    return error;
  }

  /** The time of a step as the client sees it, round trip included. */
  double latencySeconds(double percentile) {
    return latencyNanos.getValueAtPercentile(percentile) / 1e9;
  }

  Command lastCommand() {
    return Objects.requireNonNull(lastCommand);
  }

  double[] finalState() {
    return finalState;
  }

  double alpha() {
    return alpha;
  }

  double fuel() {
    return fuel;
  }

  double objective() {
    return objective;
  }

  int steps() {
    return steps;
  }

  int activeSteps() {
    return activeSteps;
  }

  int idleFrom() {
    return idleFrom;
  }

  int replannedSteps() {
    return replannedSteps;
  }

  int stepsWithoutPlan() {
    return stepsWithoutPlan;
  }

  int longestHorizon() {
    return longestHorizon;
  }
}
