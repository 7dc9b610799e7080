package io.handsoff.solver.problem;

import io.handsoff.solver.numerics.Vectors;

/** state x + input u + offset. An empty array stands for zeros. */
public record Term(double[] state, double[] input, double offset) {

  public double value(double[] x, double[] u) {
    return Vectors.dot(state, x) + Vectors.dot(input, u) + offset;
  }

  /** The size of what makes up the value. */
  public double size(double[] x, double[] u) {
    return Vectors.absoluteDot(state, x) + Vectors.absoluteDot(input, u) + Math.abs(offset);
  }
}
