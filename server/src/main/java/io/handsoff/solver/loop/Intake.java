package io.handsoff.solver.loop;

import static io.handsoff.solver.numerics.Tolerances.PREDICTION_ROUNDING;

import io.handsoff.solver.formulation.Model;
import io.handsoff.solver.goal.Arrival;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Sensors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Checks a stream's measurements, and turns each into a situation. Immutable. */
final class Intake {
  /**
   * With sensors, a plan is kept while each state is within this many standard deviations of it.
   */
  private static final double NOISE_EXPLAINS = 5;

  /**
   * A measurement, taken in.
   *
   * @param past the inputs since the last estimate, or else the last few
   */
  record Taken(Situation now, @Nullable Belief belief, Travel travel, double[][] past) {}

  private final Model model;
  private final double[] tolerance;
  private final @Nullable KalmanFilter filter;

  /** Checks the tolerance and the sensors of a stream. */
  Intake(Model model, LoopSettings settings) {
    this.model = model;
    tolerance = settings.tolerance();
    if (tolerance.length > 0) {
      Fields.requireLength("tolerance", tolerance, model.plant().states(), "state");
    }
    for (int i = 0; i < tolerance.length; i++) {
      if (!(tolerance[i] >= 0)) {
        throw Fields.refusal(
            "tolerance[" + i + "]", "is %s: give a distance of zero or more", tolerance[i]);
      }
    }
    Sensors sensors = settings.sensors();
    filter = sensors == null ? null : new KalmanFilter(model.plant(), sensors, model.limits());
    if (sensors == null && settings.estimate() != null) {
      throw Fields.refusal("estimate", "is given, but there are no sensors: give both, or neither");
    }
    if (settings.loadMovesTrim() && (sensors == null || sensors.loadDrift().length == 0)) {
      throw Fields.refusal(
          "load_moves_trim", "is set, but no load is estimated: give sensors with a load_drift");
    }
  }

  @Nullable Belief first(LoopSettings settings, Budget budget) {
    return filter == null ? null : filter.first(settings.estimate(), budget);
  }

  /** Refuses a measurement that is malformed, or that the loop's state has no place for. */
  void check(LoopState state, Measurement measurement) {
    CheckedPlant plant = model.plant();
    long step = measurement.step();
    if (state.answered().isPresent()
        && Long.compareUnsigned(step, state.answered().getAsLong()) <= 0) {
      throw Fields.refusal(
          "step",
          "is %s, but step %s has been answered: send a later one",
          Long.toUnsignedString(step),
          Long.toUnsignedString(state.answered().getAsLong()));
    }
    if (filter != null) {
      filter.check(measurement);
    } else if (measurement.outputs().length + measurement.missing().length > 0) {
      throw Fields.refusal(
          "outputs",
          "are given, but the stream was opened without sensors: give the state, or open a stream with sensors");
    } else {
      Fields.requireVector("state", measurement.state(), plant.states(), "state");
    }
    Fields.requireAtMost(
        "committed_inputs", measurement.committed().length, model.limits().lookahead(), "steps");
    Fields.requireRows("committed_inputs", measurement.committed(), plant.inputs(), "input");
    Fields.requireAtMost(
        "applied_inputs", measurement.applied().length, model.limits().appliedInputs(), "steps");
    Fields.requireRows("applied_inputs", measurement.applied(), plant.inputs(), "input");
    long due = step + measurement.committed().length;
    if (Long.compareUnsigned(due, step) < 0) {
      throw Fields.refusal(
          "step",
          "is %s, and the committed inputs take it past 2^64: number the steps from lower down",
          Long.toUnsignedString(step));
    }
    long estimated = state.belief() == null ? step : state.belief().step().orElse(step);
    if (Long.compareUnsigned(step, estimated) < 0
        || Long.compareUnsigned(step - estimated, model.limits().horizon()) > 0) {
      throw Fields.refusal(
          "step",
          "is %s, and the estimate is for step %s: send one from there to %d steps later, or open a stream with a new estimate",
          Long.toUnsignedString(step),
          Long.toUnsignedString(estimated),
          model.limits().horizon());
    }
    checkGoal(state.goal(), due);
  }

  private void checkGoal(Goal goal, long due) {
    Arrival arrival = goal.arrivalAfter(due);
    if (arrival != null) {
      model.requireNear("step", arrival, arrival.step() - due);
    } else if (goal.hold() == null || model.holding() instanceof Model.Holding.Refused) {
      String why =
          goal.hold() != null && model.holding() instanceof Model.Holding.Refused refused
              ? refused.field() + " " + refused.detail()
              : goal.whyNotHeld();
      throw Fields.refusal(
          "step",
          "asks for the input of step %s, when the transfer is over, and its target cannot be held (%s): send a retarget",
          Long.toUnsignedString(due),
          why);
    }
  }

  /** The inputs that lead up to a checked measurement. */
  double[][] past(LoopState state, Measurement measurement) {
    long step = measurement.step();
    long gap =
        step - (state.belief() != null ? state.belief().step() : state.answered()).orElse(step);
    int count =
        state.belief() != null || Long.compareUnsigned(gap, Travel.LONGEST_GAP) <= 0
            ? (int) gap
            : 0;
    return state.timeline().before(measurement, count, state.course(), state.setpoint(step).trim());
  }

  /** The input just before the one that a checked measurement asks for. */
  double[] previous(LoopState state, Measurement measurement, double[][] past) {
    double[][] known =
        measurement.committed().length > 0
            ? measurement.committed()
            : past.length > 0
                ? past
                : state
                    .timeline()
                    .before(
                        measurement, 1, state.course(), state.setpoint(measurement.step()).trim());
    return known[known.length - 1];
  }

  /** Takes in a checked measurement. */
  Taken take(LoopState state, Measurement measurement, Budget budget) {
    double[][] past = past(state, measurement);
    int n = model.plant().states();
    Belief belief =
        filter == null || state.belief() == null
            ? null
            : filter.next(state.belief(), past, measurement, budget);
    double[] now = belief == null ? measurement.state() : Arrays.copyOf(belief.mean(), n);
    Travel travel =
        state.travel().to(now, state.setpoint(measurement.step()), past, model.plant(), budget);
    double[] allowed = tolerance;
    if (belief != null && tolerance.length == 0) {
      allowed = new double[n];
      Arrays.setAll(
          allowed,
          i -> NOISE_EXPLAINS * belief.spread(i) + PREDICTION_ROUNDING * travel.extent()[i]);
    }
    double[] load =
        belief == null ? new double[0] : Arrays.copyOfRange(belief.mean(), n, belief.mean().length);
    return new Taken(
        new Situation(
            measurement.step(),
            now,
            load,
            allowed,
            measurement.committed(),
            previous(state, measurement, past)),
        belief,
        travel,
        past);
  }

  long bytes() {
    return 64L * model.plant().states() + (filter == null ? 0 : filter.bytes());
  }
}
