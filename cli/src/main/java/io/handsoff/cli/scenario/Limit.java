package io.handsoff.cli.scenario;

import io.handsoff.client.Constraint;
import io.handsoff.client.Steps;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A constraint with a name to show, as a trajectory meets it.
 *
 * @param penalty infinite for a hard one
 * @param holds tells the steps, counted from the start, at which it holds
 */
public record Limit(
    String name,
    Affine linear,
    List<Affine> norm,
    double min,
    double max,
    double penalty,
    int coastSteps,
    IntPredicate holds,
    boolean isWaypoint) {
  /** state . x + input . u + offset. Empty weights stand for zeros. */
  public record Affine(double[] state, double[] input, double offset) {
    double at(double[] x, double[] u) {
      return Trajectory.dot(state, x) + Trajectory.dot(input, u) + offset;
    }

    public double onState(int index) {
      return index < state.length ? state[index] : 0;
    }
  }

  static Limit of(String name, Constraint constraint, long firstStep, int period) {
    Steps steps = constraint.steps().orElse(Steps.from(0));
    return new Limit(
        name,
        affine(constraint.state(), constraint.input(), 0),
        constraint.norm().stream().map(t -> affine(t.state(), t.input(), t.offset())).toList(),
        constraint.min(),
        constraint.max(),
        constraint.penalty().orElse(Double.POSITIVE_INFINITY),
        constraint.coastSteps(),
        k -> steps.contains(firstStep + k, period),
        constraint.min() == constraint.max() && steps.last().orElse(-1) == steps.first());
  }

  private static Affine affine(double[] state, double[] input, double offset) {
    return new Affine(state, Trajectory.peak(input) > 0 ? input : new double[0], offset);
  }

  public boolean holdsAt(int k) {
    return holds.test(k);
  }

  public boolean isHard() {
    return penalty == Double.POSITIVE_INFINITY;
  }

  public boolean hasInput() {
    return linear.input.length > 0 || norm.stream().anyMatch(term -> term.input.length > 0);
  }

  /** The one state that it bounds, if it weighs nothing else. */
  public OptionalInt onlyState() {
    int[] states =
        IntStream.range(0, linear.state.length).filter(i -> linear.state[i] != 0).toArray();
    return !hasInput() && norm.isEmpty() && states.length == 1
        ? OptionalInt.of(states[0])
        : OptionalInt.empty();
  }

  /** The input may be empty where the limit has none. */
  public double value(double[] x, double[] u) {
    double length = 0;
    for (Affine term : norm) {
      length = Math.hypot(length, term.at(x, u));
    }
    return linear.at(x, u) + length;
  }

  /** The largest of the products that make up the value, which sets the size of its rounding. */
  public double magnitude(double[] x, double[] u) {
    double largest = magnitude(linear, x, u);
    for (Affine term : norm) {
      largest = Math.max(largest, magnitude(term, x, u));
    }
    return largest;
  }

  private static double magnitude(Affine term, double[] x, double[] u) {
    double largest = Math.abs(term.offset);
    for (int i = 0; i < term.state.length; i++) {
      largest = Math.max(largest, Math.abs(term.state[i] * x[i]));
    }
    for (int i = 0; i < term.input.length; i++) {
      largest = Math.max(largest, Math.abs(term.input[i] * u[i]));
    }
    return largest;
  }

  /** How far the value is inside the nearer bound; negative outside. */
  public double clearance(double value) {
    return Math.min(max - value, value - min);
  }

  /** How far the value is outside the bounds; 0 within them. */
  public double excess(double value) {
    return Math.max(0, -clearance(value));
  }
}
