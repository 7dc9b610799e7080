package io.handsoff.solver;

import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;

import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** A problem that a test changes one field at a time. */
final class Draft {
  private Plant plant;
  private OptionalDouble alpha;
  private double[] min;
  private double[] max;
  private double[] weights;
  private Target target;
  private final List<Constraint> constraints;
  private double[] change;
  private OptionalDouble timeScale;

  Draft(Problem from) {
    plant = from.plant();
    alpha = from.alpha();
    min = from.inputMin();
    max = from.inputMax();
    weights = from.inputWeights();
    target = from.target();
    constraints = new ArrayList<>(from.constraints());
    change = from.inputChangeMax();
    timeScale = from.timeScale();
  }

  /** A hard constraint. An infinite bound is left unset. */
  static Constraint between(double min, double[] state, double[] input, double max) {
    return new Constraint(state, input, finite(min), finite(max), OptionalDouble.empty(), "");
  }

  static Constraint priced(Constraint hard, double penalty) {
    return new Constraint(
        hard.state(), hard.input(), hard.min(), hard.max(), OptionalDouble.of(penalty), "");
  }

  /** The same constraint with both sides multiplied by a positive factor. */
  static Constraint times(double factor, Constraint row) {
    return new Constraint(
        Vectors.scaled(factor, row.state()),
        Vectors.scaled(factor, row.input()),
        finite(factor * row.min().orElse(INF)),
        finite(factor * row.max().orElse(INF)),
        finite(row.penalty().orElse(INF) / factor),
        row.name());
  }

  static Target at(long step, double... state) {
    return new Target(state, NONE, NO_ROWS, NONE, OptionalLong.of(step));
  }

  static Target outputs(double[][] matrix, double... values) {
    return new Target(NONE, NONE, matrix, values, OptionalLong.empty());
  }

  static Target at(long step, Target target) {
    return new Target(
        target.state(),
        target.trim(),
        target.outputMatrix(),
        target.outputs(),
        OptionalLong.of(step));
  }

  private static OptionalDouble finite(double value) {
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  Draft plant(Plant other) {
    plant = other;
    return this;
  }

  Draft forcing(double... forcing) {
    return plant(new Plant(plant.a(), plant.b(), plant.time(), plant.samplePeriod(), forcing));
  }

  Draft bounds(double[] lower, double[] upper) {
    min = lower;
    max = upper;
    return this;
  }

  Draft weights(double... values) {
    weights = values;
    return this;
  }

  Draft target(Target other) {
    target = other;
    return this;
  }

  Draft constraints(List<Constraint> all) {
    constraints.clear();
    constraints.addAll(all);
    return this;
  }

  Draft keep(Constraint another) {
    constraints.add(another);
    return this;
  }

  Draft change(double... most) {
    change = most;
    return this;
  }

  /** Sets the time scale in place of alpha. */
  Draft timeScale(double seconds) {
    alpha = OptionalDouble.empty();
    timeScale = OptionalDouble.of(seconds);
    return this;
  }

  Problem problem() {
    return new Problem(
        plant, alpha, min, max, weights, target, List.copyOf(constraints), change, timeScale);
  }
}
