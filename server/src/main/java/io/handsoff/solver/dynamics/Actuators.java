package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Tolerances.CHANGE_ROUNDING;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Fields;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The checked bounds, weights and change limits of the inputs at one step, with every default
 * filled in.
 */
public record Actuators(
    double[] min, double[] max, double[] weights, double[] changeMax, Groups groups) {

  /** Values per input, or none, with the field that gave them. */
  record Given(String field, double[] values) {

    String at(int i) {
      return field + "[" + i + "]";
    }
  }

  /** Checks the fields that hold at some step. */
  static Actuators of(Given lower, Given upper, Given prices, double[] changeMax, Groups groups) {
    int inputs = changeMax.length;
    double[] max = upper.values();
    if (max.length == 0) {
      throw Fields.refusal(
          upper.field(), "is missing: give each input's upper bound, or infinity for none");
    }
    Fields.requireLength(upper.field(), max, inputs, "input");
    boolean symmetric = lower.values().length == 0;
    double[] min =
        symmetric ? Arrays.stream(max).map(bound -> 0 - bound).toArray() : lower.values();
    Fields.requireLength(lower.field(), min, inputs, "input");
    double[] weights = prices.values().length == 0 ? Vectors.filled(inputs, 1) : prices.values();
    Fields.requireVector(prices.field(), weights, inputs, "input");
    for (int i = 0; i < inputs; i++) {
      if (!(max[i] > Double.NEGATIVE_INFINITY) || (symmetric && max[i] < 0)) {
        throw Fields.refusal(
            upper.at(i),
            "is %s: give a number no less than input_min, which is -input_max unless given",
            max[i]);
      }
      if (!(min[i] <= max[i] && min[i] < Double.POSITIVE_INFINITY)) {
        throw Fields.refusal(
            lower.at(i),
            "is %s and %s is %s: give a lower bound no greater than the upper, or -infinity",
            min[i],
            upper.at(i).replaceFirst("^problem\\.", ""),
            max[i]);
      }
      if (weights[i] != 0 && weights[i] < Double.MIN_NORMAL) {
        throw Fields.refusal(prices.at(i), "is %s: give a positive weight", weights[i]);
      }
    }
    for (int[] group : groups.members()) {
      for (int i : group) {
        requireShared(
            upper.at(i),
            max[i],
            max[group[0]],
            "the inputs of a group share one bound, on their 2-norm");
        requireShared(
            prices.at(i), weights[i], weights[group[0]], "the inputs of a group share one weight");
        requireShared(
            lower.at(i),
            min[i],
            -max[i],
            "a group's bound is round, so its input_min is -input_max");
      }
    }
    return new Actuators(min, max, weights, changeMax, groups);
  }

  private static void requireShared(String field, double value, double wanted, String why) {
    if (value != wanted) {
      throw Fields.refusal(field, "is %s, but %s: give %s", value, why, wanted);
    }
  }

  /** Checks the change limits of a problem with that many inputs. */
  static double[] changeMax(double[] given, int inputs) {
    if (given.length == 0) {
      return Vectors.filled(inputs, Double.POSITIVE_INFINITY);
    }
    Fields.requireLength("problem.input_change_max", given, inputs, "input");
    for (int i = 0; i < inputs; i++) {
      if (!(given[i] > 0)) {
        throw Fields.refusal(
            "problem.input_change_max[" + i + "]",
            "is %s: give a positive change, or infinity for no limit",
            given[i]);
      }
    }
    return given;
  }

  /** The same actuators with other bounds. */
  public Actuators within(double[] least, double[] most) {
    return new Actuators(least, most, weights, changeMax, groups);
  }

  public int count() {
    return max.length;
  }

  /** The weight of input i, or 1 if it is free: a unit in which to count it. */
  public double unit(int i) {
    return weights[i] > 0 ? weights[i] : 1;
  }

  /** The value of input i within its own bounds that is nearest to the given one. */
  public double clamp(int i, double value) {
    return Math.max(min[i], Math.min(max[i], value));
  }

  /** An allowed input near the given one. A group that is too long keeps its direction. */
  public double[] clamp(double[] input) {
    double[] allowed = input.clone();
    for (int[] group : groups.members()) {
      double share = Math.min(1, max[group[0]] / Groups.size(group, input, 0));
      for (int i : group) {
        allowed[i] = share < 1 ? share * input[i] : input[i];
      }
    }
    Arrays.setAll(allowed, i -> clamp(i, allowed[i]));
    return allowed;
  }

  /** B per unit of fuel: each column over its unit, and zero for an input that is stuck. */
  public double[][] perFuel(double[][] b) {
    return Matrices.mapRows(
        b.length,
        row ->
            IntStream.range(0, count())
                .mapToDouble(i -> min[i] < max[i] ? b[row][i] / unit(i) : 0)
                .toArray());
  }

  /** The value of input i nearest to the given one that its bounds and its change limit allow. */
  public double follow(int i, double previous, double value) {
    // An idle input must stay exactly idle where rounding has left the one before just too far off.
    boolean near = Math.abs(value - previous) <= changeMax[i] * (1 + CHANGE_ROUNDING);
    return clamp(
        i,
        near ? value : Math.max(previous - changeMax[i], Math.min(previous + changeMax[i], value)));
  }

  public boolean limitsChange() {
    for (double most : changeMax) {
      if (most < Double.POSITIVE_INFINITY) {
        return true;
      }
    }
    return false;
  }
}
