package io.handsoff.cli.simulate;

import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Command;
import io.handsoff.client.Contact;
import io.handsoff.client.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** What one simulated loop did. Its memory is constant unless it keeps the trajectory. */
final class LoopRecord {
  /** An estimate without its covariance, which would be too much to keep for every step. */
  record Belief(double[] state, double[] load, double[] spread) {}

  private static final int LATENCY_DIGITS = 3;

  private final double[] weights;
  private final Aim aim;
  private final int half;
  private final boolean keepsTrajectory;
  private final Tally whole;
  private final Tally secondHalf;
  private final List<Breach> breaches;
  private final List<double[]> inputs = new ArrayList<>();
  private final List<double[]> states = new ArrayList<>();
  private final List<Belief> beliefs = new ArrayList<>();
  private final List<Contact> outside = new ArrayList<>();
  private final Histogram latencyNanos = new Histogram(LATENCY_DIGITS);
  private int idleFrom;
  private int replannedSteps;
  private int stepsWithoutPlan;
  private int longestHorizon;
  private double objective;
  private double[] lastInput = {};
  private double[] lastMeasured = {};
  private double[] finalState = {};
  private @Nullable Command lastCommand;
  private @Nullable Estimate lastEstimate;

  LoopRecord(Scenario scenario, Aim aim, int plannedSteps, boolean keepsTrajectory) {
    this.weights = scenario.problem().inputWeights();
    this.aim = aim;
    this.half = plannedSteps / 2;
    this.keepsTrajectory = keepsTrajectory;
    this.whole = new Tally(aim.state().length);
    this.secondHalf = new Tally(aim.state().length);
    this.breaches = scenario.limits().stream().map(Breach::new).toList();
  }

  void replied(Command command, long nanos) {
    lastCommand = command;
    latencyNanos.recordValue(nanos);
    replannedSteps += command.replanned() ? 1 : 0;
    stepsWithoutPlan += command.outcome().hasPlan() ? 0 : 1;
    longestHorizon = Math.max(longestHorizon, command.stats().horizon());
    command.estimate().ifPresent(this::estimated);
  }

  void estimated(Estimate estimate) {
    lastEstimate = estimate;
    if (keepsTrajectory) {
      beliefs.add(new Belief(estimate.state(), estimate.load(), estimate.spread()));
    }
  }

  /** Notes the true state at a step, and the input that acted on it. */
  void applied(double[] state, double[] input) {
    int step = steps();
    double[] trim = aim.trimAt(step);
    double spent = 0;
    for (int i = 0; i < input.length; i++) {
      spent += weights[i] * Math.abs(input[i] - trim[i]);
    }
    if (spent > 0) {
      objective += Math.pow(aim.alpha(), (double) Math.max(0, step - aim.arrival())) * spent;
      idleFrom = step + 1;
    }
    checkLimits(state, input, true);
    boolean changed = step > 0 && !Trajectory.isIdle(input, lastInput);
    whole.add(state, aim.state(), spent, changed);
    if (step >= half) {
      secondHalf.add(state, aim.state(), spent, changed);
    }
    lastInput = input;
    lastMeasured = step < commands() ? state : lastMeasured;
    if (keepsTrajectory) {
      states.add(state);
      inputs.add(input);
    }
  }

  void ended(double[] state) {
    finalState = state;
    if (Arrays.stream(state).allMatch(Double::isFinite)) {
      states.add(state);
      checkLimits(state, lastInput, false);
    }
  }

  private void checkLimits(double[] state, double[] input, boolean inputActs) {
    for (int i = 0; i < breaches.size(); i++) {
      Breach breach = breaches.get(i);
      if ((inputActs || !breach.limit().hasInput())
          && breach.add(steps(), state, input)
          && keepsTrajectory) {
        double excess = breach.limit().excess(breach.limit().value(state, input));
        outside.add(new Contact(i, steps(), 0, excess));
      }
    }
  }

  Trajectory trajectory() {
    return new Trajectory(inputs.toArray(double[][]::new), states.toArray(double[][]::new));
  }

  /** One per step, with sensors. */
  List<Belief> beliefs() {
    return beliefs;
  }

  /** Each step at which the true plant was outside a limit. */
  List<Contact> outside() {
    return outside;
  }

  List<Breach> breaches() {
    return breaches;
  }

  double finalError() {
    return aim.distance(finalState);
  }

  /** The time of a step as the client sees it, round trip included. */
  double latencySeconds(double percentile) {
    return latencyNanos.getValueAtPercentile(percentile) / 1e9;
  }

  /** Empty for a loop that the server did not steer. */
  Optional<Command> lastCommand() {
    return Optional.ofNullable(lastCommand);
  }

  Optional<Estimate> lastEstimate() {
    return Optional.ofNullable(lastEstimate);
  }

  /** The true state at the last measurement, which the last estimate is of. */
  double[] lastMeasured() {
    return lastMeasured;
  }

  double[] lastInput() {
    return lastInput;
  }

  double[] finalState() {
    return finalState;
  }

  Aim aim() {
    return aim;
  }

  Tally whole() {
    return whole;
  }

  /** Of the steps that were asked for. By then a loop is usually holding its target. */
  Tally secondHalf() {
    return secondHalf;
  }

  double objective() {
    return objective;
  }

  int steps() {
    return whole.steps();
  }

  /** How many measurements the server answered. */
  int commands() {
    return (int) latencyNanos.getTotalCount();
  }

  boolean diverged() {
    return SimulatedPlant.hasDiverged(finalState);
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
