package io.handsoff.client;

import io.handsoff.v1.Measurement;
import io.handsoff.v1.Vector;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The inputs of a loop by step number: those that are committed, and those that the last lookahead
 * plans. Confined to the session's context, but for {@link #now}.
 */
final class Timeline {
  /** How many past inputs are kept to judge a late reply by. A later one is ignored. */
  private static final int HISTORY = 64;

  /** Two solutions for one input differ by rounding, far below this share of it. */
  private static final double AGREEMENT = 1e-6;

  private final int delay;

  /** A ring that holds the inputs of the steps before now + delay. */
  private final Vector[] inputs;

  private io.handsoff.v1.@Nullable Command plan;
  private volatile long now;

  Timeline(int delay) {
    this.delay = delay;
    this.inputs = new Vector[delay + HISTORY];
  }

  /** No command can reach the first steps of a delayed loop, so they are idle. */
  void start(Vector trim) {
    Arrays.fill(inputs, trim);
  }

  /** The step of the next measurement. */
  long now() {
    return now;
  }

  /** The first step whose input is not yet committed. */
  long undecided() {
    return now + delay;
  }

  Measurement measurement(Measurement.Builder state) {
    for (long step = now; step < undecided(); step++) {
      state.addCommittedInputs(inputs[slot(step)]);
    }
    return state.setStep(now).build();
  }

  /** Fixes the input of the undecided step, and moves on. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the session's context writes it.
  void commit(Vector input) {
    inputs[slot(undecided())] = input;
    now++;
  }

  /** Replaces a committed input with what the actuators really got. */
  void correct(long step, Vector input) {
    if (remembers(step)) {
      inputs[slot(step)] = input;
    }
  }

  /** What the last lookahead has for the undecided step, if anything. */
  @Nullable Vector planned() {
    return plan == null ? null : inputAt(plan, undecided());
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
      if (input == null || !remembers(step) || !agree(input, inputs[slot(step)])) {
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
    return step >= undecided() - inputs.length;
  }

  private int slot(long step) {
    return (int) (step % inputs.length);
  }
}
