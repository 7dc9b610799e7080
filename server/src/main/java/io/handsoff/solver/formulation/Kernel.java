package io.handsoff.solver.formulation;

import static io.handsoff.solver.numerics.Tolerances.NEGLIGIBLE;
import static io.handsoff.solver.numerics.Tolerances.WEAKEST_ROW;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Inequality;
import io.handsoff.solver.plant.AntiStablePart;
import io.handsoff.solver.plant.SplitPlant;
import io.handsoff.solver.plant.StablePart;
import java.util.Arrays;

/**
 * The effect of v(j) on an inequality at step k, times alpha^k, which depends on k - j alone.
 * Earlier inputs act through the stable part and later ones through the anti-stable part, so both
 * sides decay.
 */
final class Kernel {

  /** One side of the kernel, computed as far as it has been asked for. */
  private final class Side {
    private final double[][] step;
    private final double[][] drive;
    private final double growth;
    private final double[] costate;
    private double[] entries = {};

    Side(double[] first, double[][] step, double[][] drive, double growth) {
      costate = first;
      this.step = Matrices.transpose(step);
      this.drive = Matrices.transpose(drive);
      this.growth = growth;
    }

    double[] entries(int steps) {
      int m = plant.inputs();
      int done = entries.length / m;
      if (steps > done) {
        int roomy = Math.max(steps, done + done / 2);
        budget.reserve(8L * (roomy - done) * m);
        budget.spend((long) (roomy - done) * costate.length * (costate.length + m));
        entries = Arrays.copyOf(entries, roomy * m);
        double[] next = new double[costate.length];
        for (int k = done; k < roomy && Vectors.maxAbs(costate) > NEGLIGIBLE; k++) {
          for (int i = 0; i < m; i++) {
            entries[k * m + i] = growth * Vectors.dot(drive[i], costate);
          }
          for (int r = 0; r < next.length; r++) {
            next[r] = growth * Vectors.dot(step[r], costate);
          }
          System.arraycopy(next, 0, costate, 0, next.length);
        }
      }
      return entries;
    }
  }

  private final Inequality inequality;
  private final SplitPlant plant;
  private final Budget budget;
  private final Side earlier;
  private final Side later;
  private final double[] input;
  private final double[] before;

  /** About the length of a row, by which every row is divided. */
  final double norm;

  Kernel(Inequality inequality, SplitPlant plant, int steps, Budget budget) {
    this.inequality = inequality;
    this.plant = plant;
    this.budget = budget;
    StablePart stable = plant.stable();
    AntiStablePart part = plant.antiStable();
    double[] state = Arrays.copyOf(inequality.state(), plant.checked().states());
    earlier =
        new Side(
            Matrices.times(state, stable.columns()), stable.a(), stable.drive(), plant.alpha());
    later =
        new Side(
            Matrices.times(Vectors.scaled(-1, state), part.columns()),
            part.inverseA(),
            part.drive(),
            1);
    input = perFuel(inequality.input());
    before = perFuel(inequality.before());
    double length =
        Vectors.norm(earlier.entries(steps))
            + Vectors.norm(later.entries(steps))
            + Vectors.norm(input);
    double terms =
        terms(state, stable.columns(), stable.drive()) + terms(state, part.columns(), part.drive());
    norm = length + terms > 0 ? Math.max(length, WEAKEST_ROW * terms) : Vectors.norm(state);
  }

  private double[] perFuel(double[] row) {
    double[] weights = plant.checked().actuators().weights();
    double[] scaled = new double[row.length];
    Arrays.setAll(scaled, i -> row[i] / weights[i]);
    return scaled;
  }

  private static double terms(double[] state, double[][] columns, double[][] drive) {
    double terms = 0;
    for (int r = 0; r < drive.length; r++) {
      double length = Vectors.norm(drive[r]);
      for (int i = 0; i < state.length; i++) {
        terms += Math.abs(state[i] * columns[i][r]) * length;
      }
    }
    return terms;
  }

  /**
   * The inequality at a step, over its norm, as a row over the columns of a horizon and some
   * slacks.
   */
  double[] row(int step, int steps, int slacks) {
    int m = plant.inputs();
    double factor = 1 / (norm * Math.pow(plant.alpha(), step));
    double[] row = new double[steps * m + slacks];
    if (inequality.state().length > 0 && plant.stable().size() > 0) {
      double[] past = earlier.entries(step);
      int end = Math.min(step, steps) * m;
      for (int i = 0; i < m; i++) {
        for (int j = i, from = (step - 1) * m + i; j < end; j += m, from -= m) {
          row[j] = factor * past[from];
        }
      }
    }
    if (inequality.state().length > 0 && step < steps) {
      System.arraycopy(later.entries(steps - step), 0, row, step * m, (steps - step) * m);
      for (int j = step * m; j < steps * m; j++) {
        row[j] *= factor;
      }
    }
    for (int i = 0; i < input.length && step < steps; i++) {
      row[step * m + i] += factor * input[i];
    }
    for (int i = 0; i < before.length && step > 0 && step <= steps; i++) {
      row[(step - 1) * m + i] += factor * plant.alpha() * before[i];
    }
    return row;
  }
}
