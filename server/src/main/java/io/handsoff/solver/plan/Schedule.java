package io.handsoff.solver.plan;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.plant.Actuators;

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
    double[] row = idle;
    int rowStart = 0;
    int n = 0;
    for (int step = 0; step < steps; step++) {
      int start = n;
      while (n < columns.length && columns[n] < (step + 1) * m) {
        n++;
      }
      if (n == start) {
        row = idle;
      } else if (!repeats(rowStart, start, n)) {
        row = trim.clone();
        for (int entry = start; entry < n; entry++) {
          row[columns[entry] - step * m] = input(entry, step, columns[entry] - step * m);
        }
      }
      rowStart = start;
      inputs[step] = row;
    }
    return inputs;
  }

  /** Whether a step's entries hold the same inputs at the same bounds as the step's before it. */
  private boolean repeats(int before, int start, int end) {
    boolean same = start - before == end - start;
    for (int old = before, n = start; same && n < end; old++, n++) {
      same =
          plan.atBound()[n]
              && plan.atBound()[old]
              && plan.columns()[n] == plan.columns()[old] + trim.length
              && plan.values()[n] > 0 == plan.values()[old] > 0;
    }
    return same;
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
