package io.handsoff.cli.simulate;

import io.handsoff.cli.console.Exit;
import io.handsoff.cli.scenario.Burns;
import io.handsoff.cli.scenario.Coast;
import io.handsoff.cli.scenario.Dynamics;
import io.handsoff.cli.scenario.Limit;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Command;
import io.handsoff.client.Contact;
import io.handsoff.client.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** What one simulated loop did. Its memory is constant unless it keeps the trajectory. */
final class LoopRecord {
  /** An estimate without its covariance, which would be too much to keep for every step. */
  record Belief(double[] state, double[] load, double[] spread) {}

  private static final int LATENCY_DIGITS = 3;

  /** A summary lists so many burns. */
  static final int BURNS_SHOWN = 8;

  private final Scenario scenario;
  private final Burns burns;
  private final Set<String> methods = new LinkedHashSet<>();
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

  LoopRecord(
      Scenario scenario, Aim aim, Dynamics truth, int plannedSteps, boolean keepsTrajectory) {
    this.scenario = scenario;
    this.burns = new Burns(scenario, keepsTrajectory ? Integer.MAX_VALUE : BURNS_SHOWN);
    this.aim = aim;
    this.half = plannedSteps / 2;
    this.keepsTrajectory = keepsTrajectory;
    this.whole = new Tally(scenario);
    this.secondHalf = new Tally(scenario);
    this.breaches = scenario.limits().stream().map(limit -> new Breach(limit, truth)).toList();
  }

  void replied(Command command, long nanos) {
    lastCommand = command;
    latencyNanos.recordValue(nanos);
    replannedSteps += command.replanned() ? 1 : 0;
    stepsWithoutPlan += command.outcome().hasPlan() ? 0 : 1;
    longestHorizon = Math.max(longestHorizon, command.stats().horizon());
    methods.addAll(command.stats().methods());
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
    double[] departure = Trajectory.minus(input, aim.trimAt(step));
    double spent = scenario.fuel(step, departure);
    charge(spent);
    if (Trajectory.peak(departure) > 0) {
      idleFrom = step + 1;
    }
    checkLimits(state, input, true);
    burns.add(input);
    boolean changed = step > 0 && !Trajectory.isIdle(input, lastInput);
    double[] error = Trajectory.minus(state, aim.state());
    whole.add(step, error, input, spent, changed);
    if (step >= half) {
      secondHalf.add(step, error, input, spent, changed);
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

  /** Adds to the objective, at this step's price. */
  private void charge(double cost) {
    if (cost > 0) {
      objective += Math.pow(aim.alpha(), (double) Math.max(0, steps() - aim.arrival())) * cost;
    }
  }

  private void checkLimits(double[] state, double[] input, boolean inputActs) {
    for (int i = 0; i < breaches.size(); i++) {
      Limit limit = breaches.get(i).limit();
      double excess =
          inputActs || !limit.hasInput() ? breaches.get(i).add(steps(), state, input) : 0;
      if (excess > 0 && !limit.isHard()) {
        charge(limit.penalty() * excess);
      }
      if (excess > 0 && keepsTrajectory) {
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

  /** The worst coast of each constraint that asks for passive safety, by its index. */
  Map<Integer, Coast> coasts() {
    Map<Integer, Coast> coasts = new TreeMap<>();
    IntStream.range(0, breaches.size())
        .forEach(i -> breaches.get(i).worstCoast().ifPresent(coast -> coasts.put(i, coast)));
    return coasts;
  }

  /** The most by which a hard limit was passed. Waypoints are left out: noise misses them all. */
  double worstExcess() {
    return breaches.stream()
        .filter(breach -> breach.limit().isHard() && !breach.limit().isWaypoint())
        .mapToDouble(Breach::worst)
        .max()
        .orElse(0);
  }

  /** The distance from the target or, where there is none, the most by which a limit is passed. */
  double finalError() {
    if (!aim.isAnywhere()) {
      return aim.distance(finalState);
    }
    return scenario.limits().stream()
        .filter(limit -> !limit.hasInput() && limit.holdsAt(steps()))
        .mapToDouble(limit -> limit.excess(limit.value(finalState, lastInput)))
        .max()
        .orElse(0);
  }

  /** Counted from zero. */
  Burns burns() {
    return burns;
  }

  /** All that worked on any step, in the order in which they first did. */
  Set<String> methods() {
    return methods;
  }

  int exitCode() {
    return diverged() ? Exit.NO_PLAN : Exit.of(lastCommand().orElseThrow().outcome());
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
