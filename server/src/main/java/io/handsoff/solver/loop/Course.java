package io.handsoff.solver.loop;

import io.handsoff.solver.formulation.Finding;
import io.handsoff.solver.formulation.Remainder;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.plan.Decision;
import io.handsoff.solver.plan.Optimum;
import io.handsoff.solver.plan.Setpoint;
import io.handsoff.solver.problem.ZeroInputTime;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The plan that a stream is following, seen from one step.
 *
 * @param measured the step, unsigned, that the expectation is for
 * @param step the step that {@code left} starts from: later, by the committed inputs
 * @param age the steps from the start of the plan to that one
 * @param memory of the actuators just before it
 * @param expected null where the plan is never simply kept
 */
record Course(
    Origin origin,
    long measured,
    long step,
    long age,
    Decision left,
    Actuation.Memory memory,
    @Nullable Expectation expected) {
  /** After a longer gap it is quicker to plan again than to predict. */
  private static final int MAX_GAP = 10_000;

  /**
   * A plan as it was found.
   *
   * @param life the steps for which it may be kept
   * @param onTime false for a transfer that arrives late, which no later plan can start from
   * @param arrived the trim from its arrival on, or null for a hold
   * @param time the zero-input time that is being kept, under that rule
   */
  record Origin(
      Finding.Planned plan,
      Actuation actuation,
      long life,
      boolean onTime,
      double @Nullable [] arrived,
      @Nullable ZeroInputTime time) {}

  private Optimum optimum() {
    return origin.plan().optimum();
  }

  Setpoint setpoint() {
    return optimum().start().setpoint();
  }

  /** Whether a plan for that aim can start from this one. */
  boolean serves(Aim aim) {
    return origin.onTime() && aim.isTimed() == (origin.arrived() != null);
  }

  Remainder remainder() {
    return new Remainder(optimum().plant(), left);
  }

  /** The same course seen from a later step, or null if that step is earlier or far off. */
  @Nullable Course at(long laterMeasured, long later, Budget budget) {
    long gap = later - step;
    if (Long.compareUnsigned(later, step) < 0
        || Long.compareUnsigned(gap, MAX_GAP) > 0
        || Long.compareUnsigned(laterMeasured - measured, MAX_GAP) > 0) {
      return null;
    }
    Expectation then = expected;
    for (int k = 0; then != null && k < laterMeasured - measured; k++) {
      then = then.next(origin.actuation(), budget);
    }
    Actuation.Memory after = memory;
    for (double[] input : origin.actuation().rounds() ? planned((int) gap) : new double[0][]) {
      after = origin.actuation().next(after, input);
    }
    return new Course(
        origin,
        laterMeasured,
        later,
        age + gap,
        left.after((int) gap, optimum().plant(), budget),
        after,
        then);
  }

  /** The same plan, begun at another step, with nothing expected of it. */
  Course begunAt(long otherMeasured, long other) {
    return new Course(origin, otherMeasured, other, age, left, memory, null);
  }

  /** The commands from this step on, after the given input. */
  double[][] commands(int count, double[] previous) {
    return origin
        .actuation()
        .commands(new Actuation.Memory(previous, memory.debt()), planned(count));
  }

  /** The planned inputs for that many steps from any step on: trim outside the plan. */
  double[][] inputsFrom(long first, int count) {
    boolean before = Long.compareUnsigned(first, step) < 0;
    long distance = before ? step - first : first - step;
    long reach =
        Math.max(MAX_GAP, Math.max(left.length(setpoint().trim().length), optimum().end().step()));
    if (Long.compareUnsigned(distance, reach) > 0) {
      return Matrices.mapRows(
          count, k -> origin.arrived() == null ? setpoint().trim() : origin.arrived());
    }
    int offset = (int) (before ? -distance : distance);
    double[][] inputs = planned(Math.max(0, offset + count));
    double[][] given =
        origin.actuation().rounds() ? origin.actuation().commands(memory, inputs) : inputs;
    return Matrices.mapRows(count, k -> offset + k < 0 ? setpoint().trim() : given[offset + k]);
  }

  private double[][] planned(int count) {
    double[][] inputs = optimum().schedule(left.candidate()).inputs(count);
    double[] arrived = origin.arrived();
    if (arrived != null) {
      Arrays.fill(
          inputs, (int) Math.max(0, Math.min(count, optimum().end().step() - age)), count, arrived);
    }
    return inputs;
  }

  long bytes() {
    return 512
        + optimum().decision().bytes()
        + left.bytes()
        + (origin.arrived() == null ? 0 : optimum().plant().bytes())
        + (expected == null ? 0 : expected.bytes());
  }
}
