package io.handsoff.cli.solve;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A run of steps, {@code first} to {@code last} inclusive, in which one input holds one value. */
record Burn(int input, int first, int last, double value) {
  /** Every run that is not idle, in the order in which they start. */
  static List<Burn> in(double[][] inputs, double[] trim) {
    List<Burn> burns = new ArrayList<>();
    for (int input = 0; input < trim.length; input++) {
      int first = 0;
      for (int k = 0; k < inputs.length; k++) {
        double value = inputs[k][input];
        if (k + 1 == inputs.length || inputs[k + 1][input] != value) {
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
}
