package io.handsoff.cli.files;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.yaml.Node;
import io.handsoff.client.Plant;
import io.handsoff.client.Target;
import java.util.List;
import java.util.stream.IntStream;

/** Reads {@code target}, and puts {@code free} and {@code arrivalTime} in the contract's terms. */
record TargetKeys(Values values, Section keys, Plant plant, List<String> warnings) {
  /** A time is a whole number of periods if it misses one by no more than this share. */
  private static final double ROUNDING = 1e-9;

  /** Beyond this a double cannot count steps. */
  private static final double MOST_STEPS = 0x1p53;

  Target read() throws ProblemFileException {
    boolean onOutputs = keys.optional("outputMatrix") != null || keys.optional("outputs") != null;
    keys.requireOneOf("state", "outputs");
    keys.requireOneOf("state", "outputMatrix");
    keys.requireOneOf("arrivalStep", "arrivalTime");
    Target target =
        (onOutputs ? outputs() : state())
            .withTrim(values.each(keys, "trim", plant.inputCount(), "input"));
    Value step = keys.optional("arrivalStep");
    Value time = keys.optional("arrivalTime");
    if (step != null) {
      return target.withArrivalStep(step(step));
    }
    return time == null ? target : target.withArrivalStep(lastStepBy(time));
  }

  private Target outputs() throws ProblemFileException {
    Value rows = keys.required("outputMatrix", "give a row of weights on the states per output");
    Numbers matrix = values.numbers(rows, Shape.rowPerOutput(plant.stateCount()));
    Value outputs = keys.required("outputs", "give the value that each output is to have");
    return Target.ofOutputs(
        matrix.matrix(), values.numbers(outputs, Shape.vector(matrix.height(), "output")).vector());
  }

  private Target state() throws ProblemFileException {
    Value value = keys.required("state", "give the equilibrium to steer to");
    if (value.node() instanceof Node.Items list
        && list.items().stream().anyMatch(item -> item instanceof Node.Scalar s && s.isNull())) {
      throw value.place().refuse("has null; write a number, or free for a state that may be any");
    }
    Shape shape = Shape.vector(plant.stateCount(), "state");
    Numbers written = values.matrices().readWithFree(value, shape);
    double[] goal = shape.fit(written).vector();
    int[] fixed = IntStream.range(0, goal.length).filter(i -> !Double.isNaN(goal[i])).toArray();
    if (fixed.length == goal.length) {
      return Target.of(values.checked(value, written, shape, false).vector());
    }
    if (fixed.length == 0) {
      throw value.place().refuse("every state is free; give a number for at least one");
    }
    double[][] matrix = new double[fixed.length][goal.length];
    double[] outputs = new double[fixed.length];
    for (int row = 0; row < fixed.length; row++) {
      matrix[row][fixed[row]] = 1;
      outputs[row] = goal[fixed[row]];
      if (Double.isInfinite(outputs[row])) {
        throw value.place().refuse("number " + (fixed[row] + 1) + " is infinite; write free");
      }
    }
    values.sources().add(value.place());
    values.sources().alias("target.outputs", "target.state");
    values.sources().alias("target.output_matrix", "target.state");
    return Target.ofOutputs(matrix, outputs);
  }

  private long step(Value value) throws ProblemFileException {
    double step = values.numbers(value, Shape.number()).vector()[0];
    double whole = Math.rint(step);
    if (step < 0 || step > MOST_STEPS || Math.abs(step - whole) > ROUNDING * whole) {
      throw value.place().refuse("give a whole number of steps, or arrivalTime in seconds");
    }
    return (long) whole;
  }

  private long lastStepBy(Value value) throws ProblemFileException {
    double seconds = values.numbers(value, Shape.number()).vector()[0];
    if (!(plant.samplePeriod() > 0)) {
      throw value.place().refuse("needs a positive plant.samplePeriod; or give arrivalStep");
    }
    double steps = seconds / plant.samplePeriod();
    double whole = Math.floor(steps * (1 + ROUNDING));
    if (whole < 1 || whole > MOST_STEPS) {
      throw value.place().refuse("give a time of one sample period or more, and far below 1e15");
    }
    if (steps - whole > ROUNDING * whole) {
      String early = "falls between two steps, so the arrival is at the earlier one, step ";
      warnings.add(value.place().say(early + (long) whole));
    }
    values.sources().alias("target.arrival_step", "target.arrivalTime");
    return (long) whole;
  }
}
