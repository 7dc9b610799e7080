package io.handsoff.client;

import io.handsoff.v1.Open;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** How a control loop runs. Start from {@link #DEFAULT}; each {@code with} method gives a copy. */
public final class LoopSettings {
  /** A budget of one second, a lookahead of 10 steps, no delay, no tolerance and no sensors. */
  public static final LoopSettings DEFAULT =
      new LoopSettings(
          Duration.ofSeconds(1), 0, 0, new double[0], null, Open.newBuilder().setLookahead(10));

  /** The server gets this share of the budget, so that even its "out of time" arrives in time. */
  private static final double SERVER_SHARE = 0.8;

  /** A step's committed inputs must fit in one message, and each takes at least 12 bytes. */
  private static final int LONGEST_DELAY = 1_000_000;

  private final Duration stepBudget;
  private final long firstStep;
  private final int delay;
  private final double[] previousInput;
  private final @Nullable Sensors sensors;

  /** The other settings, where one number may still stand for several. */
  private final Open wire;

  private LoopSettings(
      Duration stepBudget,
      long firstStep,
      int delay,
      double[] previousInput,
      @Nullable Sensors sensors,
      Open.Builder wire) {
    this.stepBudget = stepBudget;
    this.firstStep = firstStep;
    this.delay = delay;
    this.previousInput = previousInput;
    this.sensors = sensors;
    this.wire = wire.build();
  }

  /** How long a step waits for its reply, reconnecting included. Keep it below the period. */
  public LoopSettings withStepBudget(Duration budget) {
    return new LoopSettings(
        Require.positive("step_budget", budget),
        firstStep,
        delay,
        previousInput,
        sensors,
        wire.toBuilder());
  }

  /** How many steps in a row the loop can bridge without a reply. */
  public LoopSettings withLookahead(int steps) {
    return with(wire.toBuilder().setLookahead(Require.notNegative("lookahead", steps)));
  }

  /** The step of the first measurement on the problem's clock. By default 0. */
  public LoopSettings withFirstStep(long step) {
    return new LoopSettings(
        stepBudget,
        Require.notNegative("first_step", step),
        delay,
        previousInput,
        sensors,
        wire.toBuilder());
  }

  /** How many steps pass between a measurement and the moment that its input acts. */
  public LoopSettings withDelay(int steps) {
    if (steps > LONGEST_DELAY) {
      throw new InvalidRequestException(
          "delay", "delay is " + steps + ": give at most " + LONGEST_DELAY + " steps");
    }
    return new LoopSettings(
        stepBudget,
        firstStep,
        Require.notNegative("delay", steps),
        previousInput,
        sensors,
        wire.toBuilder());
  }

  /**
   * Per state, or one number for all: keep to the current plan while the measurement is this close
   * to its prediction, so that sensor noise does not fire the actuators. Sensors need none.
   */
  public LoopSettings withTolerance(double... tolerance) {
    Open.Builder copy = wire.toBuilder().clearTolerance();
    Vectors.copy(tolerance, copy::addTolerance);
    return with(copy);
  }

  /**
   * Each step then takes the sensors' outputs, and the server plans from its estimate of the state.
   *
   * @param sensors what is measured, and how well
   * @param first a guess at the state of the first measurement. The last estimate of an earlier
   *     session will do.
   */
  public LoopSettings withSensors(Sensors sensors, Estimate first) {
    Open.Builder copy = wire.toBuilder().setEstimate(first.wire().toBuilder().clearStep());
    return new LoopSettings(stepBudget, firstStep, delay, previousInput, sensors, copy);
  }

  /**
   * True: the trim moves to balance an estimated load, as seldom as it can, which suits valves.
   * False, the default: the load is met in bursts, which suits thrusters.
   */
  public LoopSettings withLoadMovesTrim(boolean moves) {
    return with(wire.toBuilder().setLoadMovesTrim(moves));
  }

  /**
   * Per input, or one number for all: every input is zero, or at least this large. At the input's
   * bound, it makes an on/off actuator.
   */
  public LoopSettings withLeastInput(double... least) {
    Open.Builder copy = wire.toBuilder().clearLeastInput();
    Vectors.copy(least, copy::addLeastInput);
    return with(copy);
  }

  /**
   * Per input, or one number for all: what the actuators hold until the first command acts, which a
   * change limit counts from. By default the trim.
   */
  public LoopSettings withPreviousInput(double... input) {
    return new LoopSettings(stepBudget, firstStep, delay, input.clone(), sensors, wire.toBuilder());
  }

  private LoopSettings with(Open.Builder changed) {
    return new LoopSettings(stepBudget, firstStep, delay, previousInput, sensors, changed);
  }

  Duration stepBudget() {
    return stepBudget;
  }

  long firstStep() {
    return firstStep;
  }

  int delay() {
    return delay;
  }

  /** Empty for the trim. */
  double[] previousInput(int inputs) {
    return Vectors.forEach(inputs, previousInput);
  }

  Open open(Problem problem, Options options) {
    Plant plant = problem.plant();
    Open.Builder open =
        withTolerance(Vectors.forEach(plant.stateCount(), wire.getToleranceList()))
            .withLeastInput(Vectors.forEach(plant.inputCount(), wire.getLeastInputList()))
            .wire
            .toBuilder()
            .setProblem(problem.wire())
            .setOptions(options.wire())
            .setStepBudget(SERVER_SHARE * stepBudget.toNanos() / 1e9);
    return (sensors == null ? open : open.setSensors(sensors.on(plant))).build();
  }
}
