package io.handsoff.cli.scenario;

import io.handsoff.client.Constraint;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A constraint with a name to show, as a trajectory meets it. Empty weights stand for zeros. */
public record Limit(String name, double[] state, double[] input, double min, double max) {
  static Limit of(String name, Constraint constraint) {
    return new Limit(
        name, constraint.state(), constraint.input(), constraint.min(), constraint.max());
  }

  public boolean hasInput() {
    return Trajectory.peak(input) > 0;
  }

  /** The states that it weighs. */
  int[] states() {
    return IntStream.range(0, state.length).filter(i -> state[i] != 0).toArray();
  }

  /** Whether it bounds this state and nothing else. */
  boolean isOn(int index) {
    return !hasInput() && Arrays.equals(states(), new int[] {index});
  }

  public double value(double[] x, double[] u) {
    return Trajectory.dot(state, x) + Trajectory.dot(input, u);
  }

  /** How far the value is outside the bounds; 0 within them. */
  public double excess(double value) {
    return Math.max(0, Math.max(value - max, min - value));
  }

  /** The value at each step that has the state, and the input if that counts. */
  double[] along(Trajectory trajectory) {
    int steps = trajectory.states().length;
    return IntStream.range(0, hasInput() ? Math.min(steps, trajectory.inputs().length) : steps)
        .mapToDouble(
            k ->
                Trajectory.dot(state, trajectory.states()[k])
                    + (hasInput() ? Trajectory.dot(input, trajectory.inputs()[k]) : 0))
        .toArray();
  }
}
