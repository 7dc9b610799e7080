package io.handsoff.solver.plan;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.plant.Actuators;
import java.util.Arrays;

/** A plan's inputs in the plant's own units: u(k) = trim + v(k) / (weight alpha^k). */
public record Schedule(Candidate plan, Actuators actuators, double[] trim, double alpha) {
  /** The first step from which every input is at trim. */
  public int length() {
    return plan.length(trim.length);
  }

  /** The inputs of the first steps. A bound is met exactly, and equal steps share one array. */
  public double[][] inputs(int steps) {
    double[][] inputs = new double[steps][];
    int[] columns = plan.columns();
    int m = trim.length;
    // A caller may keep the rows, so none is the trim itself.
    double[] idle = trim.clone();
    int step = 0;
    for (int n = 0; n < columns.length && columns[n] < steps * m; ) {
      int busy = columns[n] / m;
      Arrays.fill(inputs, step, busy, idle);
      double[] row = trim.clone();
      int start = n;
      for (; n < columns.length && columns[n] < (busy + 1) * m; n++) {
        row[columns[n] - busy * m] = input(n, busy, columns[n] - busy * m);
      }
      int repeats = repeats(start, n - start, busy);
      n += repeats * (n - start);
      step = Math.min(steps, busy + 1 + repeats);
      Arrays.fill(inputs, busy, step, row);
    }
    Arrays.fill(inputs, step, steps, idle);
    return inputs;
  }

  /** For how many more steps the entries of a step hold the same inputs at the same bounds. */
  private int repeats(int start, int count, int step) {
    int[] columns = plan.columns();
    double[] values = plan.values();
    boolean[] atBound = plan.atBound();
    int m = trim.length;
    for (int n = start; n < start + count; n++) {
      if (!atBound[n]) {
        return 0;
      }
    }
    int end = start + count;
    while (end < columns.length
        && atBound[end]
        && columns[end] == columns[end - count] + m
        && values[end] > 0 == values[end - count] > 0) {
      end++;
    }
    int repeats = (end - start) / count - 1;
    int next = start + (repeats + 1) * count;
    // The last of those steps may have other entries too.
    return repeats > 0 && next < columns.length && columns[next] < (step + repeats + 1) * m
        ? repeats - 1
        : repeats;
  }

  private double input(int entry, int step, int i) {
    double value = plan.values()[entry];
    if (plan.atBound()[entry]) {
      return value > 0 ? actuators.max()[i] : actuators.min()[i];
    }
    double growth = alpha == 1 || step == 0 ? 1 : Math.pow(alpha, step);
    return actuators.clamp(i, trim[i] + value / growth / actuators.weights()[i]);
  }

  /** The weighted fuel of some inputs: their objective without the factors alpha^k. */
  public double fuel(double[][] inputs) {
    double fuel = 0;
    double ofRow = 0;
    double[] last = trim;
    for (double[] row : inputs) {
      if (row != last) {
        ofRow = 0;
        for (int i = 0; i < row.length; i++) {
          ofRow += actuators.weights()[i] * Math.abs(row[i] - trim[i]);
        }
        last = row;
      }
      fuel += ofRow;
    }
    return fuel;
  }
}
