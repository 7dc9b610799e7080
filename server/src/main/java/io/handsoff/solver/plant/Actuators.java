package io.handsoff.solver.plant;

import static io.handsoff.solver.numerics.Tolerances.CHANGE_ROUNDING;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The checked bounds, weights and change limits of the inputs, with every default filled in. */
public record Actuators(double[] min, double[] max, double[] weights, double[] changeMax) {

  /** Checks the fields of a problem whose plant has that many inputs. */
  static Actuators of(Problem problem, int inputs) {
    double[] max = problem.inputMax();
    if (max.length == 0) {
      throw Fields.refusal(
          "problem.input_max", "is missing: give each input's upper bound, or infinity for none");
    }
    Fields.requireLength("problem.input_max", max, inputs, "input");
    boolean symmetric = problem.inputMin().length == 0;
    double[] min =
        symmetric ? Arrays.stream(max).map(bound -> 0 - bound).toArray() : problem.inputMin();
    Fields.requireLength("problem.input_min", min, inputs, "input");
    double[] weights =
        problem.inputWeights().length == 0 ? Vectors.filled(inputs, 1) : problem.inputWeights();
    Fields.requireVector("problem.input_weights", weights, inputs, "input");
    for (int i = 0; i < inputs; i++) {
      if (!(max[i] > Double.NEGATIVE_INFINITY) || (symmetric && max[i] < 0)) {
        throw Fields.refusal(
            "problem.input_max[" + i + "]",
            "is %s: give a number no less than input_min, which is -input_max unless given",
            max[i]);
      }
      if (!(min[i] <= max[i] && min[i] < Double.POSITIVE_INFINITY)) {
        throw Fields.refusal(
            "problem.input_min[" + i + "]",
            "is %s and input_max[%d] is %s: give a lower bound no greater than the upper, or -infinity",
            min[i],
            i,
            max[i]);
      }
      if (weights[i] < Double.MIN_NORMAL) {
        throw Fields.refusal(
            "problem.input_weights[" + i + "]", "is %s: give a positive weight", weights[i]);
      }
    }
    return new Actuators(min, max, weights, changeMax(problem.inputChangeMax(), inputs));
  }

  private static double[] changeMax(double[] given, int inputs) {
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
    return new Actuators(least, most, weights, changeMax);
  }

  public int count() {
    return max.length;
  }

  /** Whether input i can take more than one value. */
  private boolean works(int i) {
    return min[i] < max[i];
  }

  /** The allowed value of input i that is nearest to the given one. */
  public double clamp(int i, double value) {
    return Math.max(min[i], Math.min(max[i], value));
  }

  /** The allowed input that is nearest to the given one. */
  public double[] clamp(double[] input) {
    double[] allowed = new double[input.length];
    Arrays.setAll(allowed, i -> clamp(i, input[i]));
    return allowed;
  }

  /** B per unit of fuel: each column over its weight, and zero for an input that is stuck. */
  public double[][] perFuel(double[][] b) {
    return Matrices.mapRows(
        b.length,
        row ->
            IntStream.range(0, count())
                .mapToDouble(i -> works(i) ? b[row][i] / weights[i] : 0)
                .toArray());
  }

  /**
   * The previous value of input i as a plan sees it: no further out than one change from a bound.
   */
  public double previous(int i, double value) {
    return Math.max(min[i] - changeMax[i], Math.min(max[i] + changeMax[i], value));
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
