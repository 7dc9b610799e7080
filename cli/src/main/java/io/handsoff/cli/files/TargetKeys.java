package io.handsoff.cli.files;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.client.Plant;
import io.handsoff.client.Target;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Reads {@code target}, and puts {@code free} and {@code arrivalTime} in the contract's terms.
 *
 * @param modelOutputs the plant's C, by rows; empty if it has none
 */
record TargetKeys(Values values, Section keys, Plant plant, double[][] modelOutputs, Clock clock) {
  Target read() throws ProblemFileException {
    keys.requireOneOf(
        "window", "state", "outputs", "outputMatrix", "trim", "arrivalStep", "arrivalTime");
    if (keys.hasAny("window")) {
      return Target.ofWindow(values.steps(keys, "window", 1));
    }
    keys.requireOneOf("state", "outputs", "outputMatrix");
    keys.requireOneOf("arrivalStep", "arrivalTime");
    Target target =
        (keys.hasAny("outputMatrix", "outputs") ? outputs() : state())
            .withTrim(values.each(keys, "trim", plant.inputCount(), "input"));
    Value step = keys.optional("arrivalStep");
    Value time = keys.optional("arrivalTime");
    if (step != null) {
      return target.withArrivalStep(clock.step(step));
    }
    if (time == null) {
      return target;
    }
    values.sources().alias("target.arrival_step", "target.arrivalTime");
    return target.withArrivalStep(clock.lastStepBy(time, "arrivalStep"));
  }

  private Target outputs() throws ProblemFileException {
    double[][] matrix = modelOutputs;
    if (matrix.length == 0 || keys.hasAny("outputMatrix")) {
      Value rows =
          keys.required(
              "outputMatrix", "give a row of weights on the states per output, or plant.c");
      matrix = values.numbers(rows, Shape.rowPerOutput(plant.stateCount())).matrix();
    } else {
      values.sources().alias("target.output_matrix", "plant.c");
    }
    Value value = keys.required("outputs", "give the value that each output is to have");
    return onFixed(matrix, values.vectorWithFree(value, matrix.length, "output"), value, "output");
  }

  private Target state() throws ProblemFileException {
    Value value =
        keys.required(
            "state", "give the equilibrium to steer to, any state with an arrival, or window");
    double[] goal = values.vectorWithFree(value, plant.stateCount(), "state");
    if (Arrays.stream(goal).noneMatch(Double::isNaN)) {
      return Target.of(goal);
    }
    values.sources().alias("target.outputs", "target.state");
    values.sources().alias("target.output_matrix", "target.state");
    return onFixed(ConstraintKeys.identity(goal.length), goal, value, "state");
  }

  /** A target on those rows whose goal is not free. */
  private Target onFixed(double[][] rows, double[] goal, Value value, String each)
      throws ProblemFileException {
    int[] fixed = IntStream.range(0, goal.length).filter(i -> !Double.isNaN(goal[i])).toArray();
    if (fixed.length == 0 && !keys.hasAny("arrivalStep", "arrivalTime")) {
      throw value.refuse(
          "every " + each + " is free; give a number for one, an arrival, or window instead");
    }
    if (fixed.length < goal.length) {
      // The request counts only the rows that are left.
      values.sources().alias("target.outputs", value.place().key());
    }
    return Target.ofOutputs(
        Arrays.stream(fixed).mapToObj(i -> rows[i]).toArray(double[][]::new),
        Arrays.stream(fixed).mapToDouble(i -> goal[i]).toArray());
  }
}
