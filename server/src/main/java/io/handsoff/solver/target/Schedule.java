package io.handsoff.solver.target;

import io.handsoff.solver.plant.Actuators;
import io.handsoff.solver.programme.Candidate;
import java.util.Arrays;

/** A plan's inputs in the plant's own units: u(k) = trim + v(k) / (weight alpha^k). */
public record Schedule(Candidate plan, Actuators actuators, double[] trim, double alpha) {
  /** The first step from which every input is at trim. */
  public int length() {
    return plan.length(trim.length);
  }

  /** The inputs of the first steps. Idle steps share the trim's array; a bound is met exactly. */
  public double[][] inputs(int steps) {
    double[][] inputs = new double[steps][];
    Arrays.fill(inputs, trim);
    int m = trim.length;
    for (int n = 0; n < plan.columns().length && plan.columns()[n] / m < steps; n++) {
      int step = plan.columns()[n] / m;
      if (n == 0 || plan.columns()[n - 1] < step * m) {
        inputs[step] = trim.clone();
      }
      inputs[step][plan.columns()[n] - step * m] = input(n);
    }
    return inputs;
  }

  private double input(int n) {
    int i = plan.columns()[n] % trim.length;
    double value = plan.values()[n];
    if (plan.atBound()[n]) {
      return value > 0 ? actuators.max()[i] : actuators.min()[i];
    }
    int step = plan.columns()[n] / trim.length;
    return actuators.clamp(i, trim[i] + value / Math.pow(alpha, step) / actuators.weights()[i]);
  }

  /** The objective without the factors alpha^k. */
  public double fuel() {
    double fuel = 0;
    for (int n = 0; n < plan.columns().length; n++) {
      int i = plan.columns()[n] % trim.length;
      fuel += actuators.weights()[i] * Math.abs(input(n) - trim[i]);
    }
    return fuel;
  }
}
