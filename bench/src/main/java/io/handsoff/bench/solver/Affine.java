package io.handsoff.bench.solver;

import java.util.Map;
import java.util.TreeMap;

/** A constant plus a weighted sum of some variables, none of whose weights is zero. */
record Affine(double constant, int[] variables, double[] weights) {
  static final Affine ZERO = of(0);

  static Affine of(double constant) {
    return new Affine(constant, new int[0], new double[0]);
  }

  static Affine of(int variable, double weight) {
    return new Affine(0, new int[] {variable}, new double[] {weight});
  }

  /** This plus the sum of each factor times its term. Missing factors are zero. */
  Affine plus(double[] factors, Affine... terms) {
    Map<Integer, Double> sum = new TreeMap<>();
    addTo(sum, 1);
    double total = constant;
    for (int n = 0; n < factors.length; n++) {
      total += factors[n] * terms[n].constant;
      terms[n].addTo(sum, factors[n]);
    }
    sum.values().removeIf(weight -> weight == 0);
    return new Affine(
        total,
        sum.keySet().stream().mapToInt(j -> j).toArray(),
        sum.values().stream().mapToDouble(weight -> weight).toArray());
  }

  Affine plus(double factor, Affine term) {
    return plus(new double[] {factor}, term);
  }

  Affine over(double unit) {
    return ZERO.plus(1 / unit, this);
  }

  double at(double[] x) {
    double value = constant;
    for (int n = 0; n < variables.length; n++) {
      value += weights[n] * x[variables[n]];
    }
    return value;
  }

  private void addTo(Map<Integer, Double> sum, double factor) {
    for (int n = 0; n < variables.length; n++) {
      sum.merge(variables[n], factor * weights[n], Double::sum);
    }
  }
}
