package io.handsoff.cli.solve;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A run of steps, {@code first} to {@code last} inclusive, in which one input holds one value. */
record Burn(int input, int first, int last, double value) {
  /** Values that differ by less than this share of their distance from the trim are one. */
  private static final double ROUNDING = 1e-9;

  /** Every run that is not idle, in the order in which they start. */
  static List<Burn> in(double[][] inputs, double[] trim) {
    List<Burn> burns = new ArrayList<>();
    for (int input = 0; input < trim.length; input++) {
      int first = 0;
      for (int k = 0; k < inputs.length; k++) {
        double value = inputs[k][input];
        if (k + 1 == inputs.length || !goesOn(value, inputs[k + 1][input], trim[input])) {
          if (value != trim[input]) {
            burns.add(new Burn(input, first, k, value));
          }
          first = k + 1;
        }
      }
    }
    burns.sort(Comparator.comparingInt(Burn::first));
    return burns;
  }

  private static boolean goesOn(double value, double next, double trim) {
    return Math.abs(next - value) <= ROUNDING * Math.abs(value - trim);
  }
}
