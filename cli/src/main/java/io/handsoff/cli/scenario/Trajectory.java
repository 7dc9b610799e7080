package io.handsoff.cli.scenario;

import io.handsoff.cli.format.Csv;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The inputs u(0), u(1), ... and the states x(0), x(1), ... of a plan or of a loop. */
public record Trajectory(double[][] inputs, double[][] states) {
  /** The usual band of a settling time, as a share of each state's own largest error. */
  private static final double SETTLED = 0.02;

  /** A state whose error stays below this share of the others' shows only rounding. */
  private static final double ROUNDING = 1e-10;

  public static double[] column(double[][] rows, int index) {
    return Arrays.stream(rows).mapToDouble(row -> row[index]).toArray();
  }

  /** Empty weights stand for zeros. */
  public static double dot(double[] weights, double[] values) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * values[i];
    }
    return sum;
  }

  public static boolean isIdle(double[] input, double[] trim) {
    return IntStream.range(0, input.length).allMatch(i -> input[i] == trim[i]);
  }

  public static double[] minus(double[] a, double[] b) {
    double[] difference = new double[a.length];
    Arrays.setAll(difference, i -> a[i] - b[i]);
    return difference;
  }

  public static double peak(double[] values) {
    double peak = 0;
    for (double value : values) {
      peak = Math.max(peak, Math.abs(value));
    }
    return peak;
  }

  /**
   * The step from which every state stays settled. Empty unless they are seen to stay so for as
   * long again, since an oscillation also passes through the band.
   */
  public OptionalInt settlingStep(double[] target) {
    double[][] errors =
        IntStream.range(0, target.length)
            .mapToObj(i -> Arrays.stream(column(states, i)).map(x -> x - target[i]).toArray())
            .toArray(double[][]::new);
    double largest = Arrays.stream(errors).mapToDouble(Trajectory::peak).max().orElse(0);
    int settled = 0;
    for (double[] error : errors) {
      double band = Math.max(SETTLED * peak(error), ROUNDING * largest);
      for (int k = settled; k < error.length; k++) {
        if (!(Math.abs(error[k]) <= band)) {
          settled = k + 1;
        }
      }
    }
    return 2 * settled <= states.length ? OptionalInt.of(settled) : OptionalInt.empty();
  }

  /** Adds a column per input and per state, with the prefix before its name. */
  public Csv addTo(Csv csv, String prefix, Scenario scenario) {
    return csv.add(prefix, scenario.inputNames(), inputs)
        .add(prefix, scenario.stateNames(), states);
  }

  public Trajectory first(int steps) {
    return new Trajectory(
        Arrays.copyOf(inputs, Math.min(steps, inputs.length)),
        Arrays.copyOf(states, Math.min(steps + 1, states.length)));
  }
}
