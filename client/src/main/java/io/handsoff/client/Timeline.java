package io.handsoff.client;

import io.handsoff.v1.Measurement;
import io.handsoff.v1.Open;
import io.handsoff.v1.Vector;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The inputs of a loop by step number: those that were applied or are committed, and those that the
 * last lookahead plans. Confined to the session's context, but for {@link #undecided}.
 */
final class Timeline {
  /** How many past inputs are kept to judge a late reply by. A later one is ignored. */
  private static final int HISTORY = 64;

  /** Two solutions for one input differ by rounding, far below this share of it. */
  private static final double AGREEMENT = 1e-6;

  /** The most applied inputs that a server takes by default. It takes earlier ones for idle. */
  private static final int LONGEST_REPORT = 10_000;

  private final int delay;
  private final double[] previousInput;
  private Actuators actuators;

  /** How many past inputs a server may need: a filter all that it has missed, a limit the last. */
  private int reported;

  /** A ring that holds the inputs of the steps from {@link #oldest} until now + delay. */
  private final @Nullable Vector[] inputs;

  private long oldest;

  /** The step of the last measurement that a server took. It knows the inputs before that. */
  private long heard;

  private io.handsoff.v1.@Nullable Command plan;

  /** The step of the next measurement. */
  private volatile long now;

  Timeline(Open open, long first, int delay, double[] previousInput) {
    this.delay = delay;
    this.previousInput = previousInput;
    this.actuators =
        new Actuators(
            new Problem(open.getProblem()),
            Vectors.array(open.getLeastInputCount(), open::getLeastInput));
    boolean needsLast =
        open.getProblem().getInputChangeMaxCount() > 0 || open.getLeastInputCount() > 0;
    this.reported = open.hasSensors() ? LONGEST_REPORT : needsLast ? 1 : 0;
    this.inputs = new Vector[delay + Math.max(HISTORY, reported) + 1];
    this.now = first;
    this.oldest = first - 1;
    this.heard = previousInput.length > 0 ? first - 1 : first;
  }

  /** No command can reach the first steps of a delayed loop, so the actuators stay as they are. */
  void start(Vector trim) {
    Arrays.fill(inputs, previousInput.length > 0 ? Vectors.vector(previousInput) : trim);
  }

  /** A revised problem may limit changes, so measurements that follow it bring the last input. */
  void reportLastInput() {
    reported = Math.max(reported, 1);
  }

  /** Takes the limits of a revised problem. */
  void revise(Problem problem) {
    actuators = actuators.revised(problem);
  }

  /** The first step whose input is not yet committed. */
  long undecided() {
    return now + delay;
  }

  Measurement measurement(Measurement.Builder state) {
    for (long step = Math.max(heard, now - reported); step < now; step++) {
      state.addAppliedInputs(at(step));
    }
    for (long step = now; step < undecided(); step++) {
      state.addCommittedInputs(at(step));
    }
    return state.setStep(now).build();
  }

  /** From now on, no server is told of the inputs before this step. */
  void heard(long step) {
    heard = Math.max(heard, step);
  }

  /** Fixes the input of the undecided step, and moves on. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the session's context writes it.
  void commit(Vector input) {
    inputs[slot(undecided())] = input;
    now++;
    for (; oldest < Math.min(now - HISTORY, Math.max(heard, now - reported)); oldest++) {
      inputs[slot(oldest)] = null;
    }
  }

  /** Replaces a committed input with what the actuators really got. */
  void correct(long step, Vector input) {
    if (remembers(step)) {
      inputs[slot(step)] = input;
    }
  }

  /** What the last lookahead has for the undecided step, if anything. */
  @Nullable Vector planned() {
    Vector input = plan == null ? null : inputAt(plan, undecided());
    return input == null ? null : actuators.towards(input, at(undecided() - 1), undecided());
  }

  void forgetPlan() {
    plan = null;
  }

  /** Takes what a reply, on time or late, says about the steps to come. */
  void learn(Command command) {
    switch (command.outcome()) {
      case OPTIMAL, FEASIBLE, CONSTRAINTS_BROKEN -> {
        if (wasFollowed(command.wire())) {
          plan = command.wire();
        }
      }
      case INFEASIBLE, HORIZON_TOO_SHORT -> forgetPlan();
      // These say nothing of the state, so the earlier plan is still the best there is.
      case ILL_CONDITIONED, OUT_OF_TIME -> {}
    }
  }

  /**
   * Whether the inputs committed since a plan began are the plan's own. If not, the rest of it is
   * for a trajectory that the plant is not on, and might repeat a burn or leave one out.
   */
  private boolean wasFollowed(io.handsoff.v1.Command candidate) {
    for (long step = candidate.getStep(); step < undecided(); step++) {
      Vector input = inputAt(candidate, step);
      if (input == null || !remembers(step) || !agree(input, at(step))) {
        return false;
      }
    }
    return true;
  }

  private static @Nullable Vector inputAt(io.handsoff.v1.Command command, long step) {
    long ahead = step - command.getStep();
    if (ahead == 0) {
      return Vector.newBuilder().addAllValues(command.getInputList()).build();
    }
    return ahead <= command.getLookaheadCount() ? command.getLookahead((int) ahead - 1) : null;
  }

  private static boolean agree(Vector a, Vector b) {
    return IntStream.range(0, a.getValuesCount())
        .allMatch(
            i -> Math.abs(a.getValues(i) - b.getValues(i)) <= AGREEMENT * Math.abs(a.getValues(i)));
  }

  private boolean remembers(long step) {
    return step >= oldest;
  }

  private Vector at(long step) {
    return Objects.requireNonNull(inputs[slot(step)]);
  }

  private int slot(long step) {
    return Math.floorMod(step, inputs.length);
  }
}
