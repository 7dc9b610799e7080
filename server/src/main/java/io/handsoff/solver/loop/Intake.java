package io.handsoff.solver.loop;

import static io.handsoff.solver.numerics.Tolerances.PREDICTION_ROUNDING;
import static io.handsoff.solver.numerics.Tolerances.SPREAD;

import io.handsoff.solver.dynamics.CheckedPlant;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.loop.estimation.Belief;
import io.handsoff.solver.loop.estimation.KalmanFilter;
import io.handsoff.solver.loop.estimation.Reading;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.planning.Model;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Sensors;
import java.util.Arrays;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Checks a stream's measurements, and turns each into a situation. Immutable. */
final class Intake {
  /**
   * With sensors, a plan is kept while each state is within this many standard deviations of it.
   */
  private static final double NOISE_EXPLAINS = 5;

  /**
   * Without sensors, a window's plan is kept within this share of the motion. Each new window would
   * otherwise spend on what has come into view, and the last digits of a model would bring that on.
   */
  static final double AS_MODELLED = 1e-7;

  /**
   * A checked measurement, on which no work has been done.
   *
   * @param earlier the loop before it
   * @param past the inputs before it, by step
   * @param reading null without sensors
   */
  record Sample(
      Measurement measurement,
      LoopState earlier,
      LongFunction<double[]> past,
      @Nullable Reading reading) {
    long due() {
      return measurement.step() + measurement.committed().length;
    }

    /** The input just before the one that is due. */
    double[] previous() {
      double[][] committed = measurement.committed();
      return committed.length > 0
          ? committed[committed.length - 1]
          : past.apply(measurement.step() - 1);
    }
  }

  private final double[] tolerance;
  private final @Nullable KalmanFilter filter;

  /** Checks the tolerance and the sensors of a stream. */
  Intake(Model model, LoopSettings settings, Budget budget) {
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
    if (sensors == null && settings.estimate() != null) {
      throw Fields.refusal("estimate", "is given, but there are no sensors: give both, or neither");
    }
    if (settings.loadMovesTrim() && (sensors == null || sensors.loadDrift().length == 0)) {
      throw Fields.refusal(
          "load_moves_trim", "is set, but no load is estimated: give sensors with a load_drift");
    }
    filter =
        sensors == null
            ? null
            : new KalmanFilter(model.plant(), sensors, settings.estimate(), model.limits(), budget);
  }

  @Nullable Reading first() {
    return filter == null ? null : filter.start();
  }

  /** Refuses another plant, if the sensors do not show enough of it. */
  void requireObservable(Timetable plant, Budget budget) {
    if (filter != null) {
      filter.requireObservable(plant, budget);
    }
  }

  /** Refuses a measurement that is malformed, or that the loop's state has no place for. */
  Sample check(LoopState state, Measurement measurement) {
    checkValues(state.task().model(), measurement);
    checkStep(state, measurement);
    Timeline timeline = state.timeline();
    LongFunction<double[]> past = timeline.upTo(measurement);
    Reading last = state.reading();
    if (last == null) {
      return new Sample(measurement, state, past, null);
    }
    long from = last.step().orElse(measurement.step());
    int gap = (int) (measurement.step() - from);
    Reading.Leg leg;
    if (gap <= Excursion.LONGEST_GAP) {
      // A reading that has to wait then holds on to no plan.
      double[][] inputs = Matrices.mapRows(gap, k -> past.apply(from + k));
      leg =
          new Reading.Leg(
              timeline.plant(),
              k -> inputs[(int) (k - from)],
              state.replacedBytes() + Matrices.bytes(inputs));
    } else {
      Course course = timeline.course();
      long bytes = state.replacedBytes() + timeline.bytes() + Matrices.bytes(measurement.applied());
      leg = new Reading.Leg(timeline.plant(), past, bytes + (course == null ? 0 : course.bytes()));
    }
    return new Sample(measurement, state, past, last.then(measurement, leg));
  }

  private void checkValues(Model model, Measurement measurement) {
    Timetable plant = model.plant();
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
  }

  private static void checkStep(LoopState state, Measurement measurement) {
    long step = measurement.step();
    if (state.answered().isPresent()
        && Long.compareUnsigned(step, state.answered().getAsLong()) <= 0) {
      throw Fields.refusal(
          "step",
          "is %s, but step %s has been answered: send a later one",
          Long.toUnsignedString(step),
          Long.toUnsignedString(state.answered().getAsLong()));
    }
    long due = step + measurement.committed().length;
    if (Long.compareUnsigned(due, step) < 0) {
      throw Fields.refusal(
          "step",
          "is %s, and the committed inputs take it past 2^64: number the steps from lower down",
          Long.toUnsignedString(step));
    }
    int longest = state.task().model().limits().horizon();
    long estimated = state.reading() == null ? step : state.reading().step().orElse(step);
    if (Long.compareUnsigned(step, estimated) < 0
        || Long.compareUnsigned(step - estimated, longest) > 0) {
      throw Fields.refusal(
          "step",
          "is %s, and the estimate is for step %s: send one from there to %d steps later, or open a stream with a new estimate",
          Long.toUnsignedString(step),
          Long.toUnsignedString(estimated),
          longest);
    }
    state.task().requireServed(due);
  }

  /** Estimates the state, and predicts it through the committed inputs. */
  Situation take(Sample sample, Budget budget) {
    Measurement measurement = sample.measurement();
    Task task = sample.earlier().task();
    int n = task.plant().states();
    long step = measurement.step();
    Belief belief = sample.reading() == null ? null : sample.reading().belief(budget);
    double[] load = belief == null ? Vectors.NONE : belief.load(n);

    double[][] committed = measurement.committed();
    budget.reserve(committed.length * (24 + 8L * n));
    double[][] path = new double[committed.length + 1][];
    path[0] = belief == null ? measurement.state() : belief.state(n);
    for (int k = 0; k < committed.length; k++) {
      path[k + 1] =
          Situation.advance(task.plant().at(step + k, budget), path[k], committed[k], load, budget);
    }

    Excursion excursion =
        sample
            .earlier()
            .excursion()
            .to(path[0], predicted(sample, budget), task.goal().at(step).setpoint());
    double[] allowed = tolerance;
    if (belief != null && tolerance.length == 0) {
      allowed = new double[n];
      Arrays.setAll(
          allowed,
          i -> NOISE_EXPLAINS * belief.spread(i) + PREDICTION_ROUNDING * excursion.extent()[i]);
    } else if (tolerance.length == 0 && task.goal().window() > 0) {
      allowed = new double[n];
      double floor = SPREAD * Vectors.maxAbs(excursion.extent());
      Arrays.setAll(allowed, i -> AS_MODELLED * (excursion.extent()[i] + floor));
    }
    return new Situation(
        step, path, load, allowed, committed, sample.previous(), excursion, belief);
  }

  /** Where the last state should have led by now, or empty after a long gap. */
  private static double[] predicted(Sample sample, Budget budget) {
    LoopState earlier = sample.earlier();
    double[] state = earlier.excursion().state();
    long end = sample.measurement().step();
    long from = earlier.answered().orElse(end);
    if (state.length == 0 || Long.compareUnsigned(end - from, Excursion.LONGEST_GAP) > 0) {
      return Vectors.NONE;
    }
    for (long step = from; step != end; step++) {
      CheckedPlant plant = earlier.timeline().plant().at(step, budget);
      state = Situation.advance(plant, state, sample.past().apply(step), Vectors.NONE, budget);
    }
    return state;
  }

  long bytes() {
    return 8L * tolerance.length + (filter == null ? 0 : filter.bytes());
  }
}
