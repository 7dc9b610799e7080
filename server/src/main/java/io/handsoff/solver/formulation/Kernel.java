package io.handsoff.solver.formulation;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Inequality;
import io.handsoff.solver.plant.AntiStablePart;
import io.handsoff.solver.plant.SplitPlant;
import io.handsoff.solver.plant.StablePart;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The effect of v(j) on an inequality at step k, times alpha^k, which depends on k - j alone.
 * Earlier inputs act through the stable part and later ones through the anti-stable part, so both
 * sides decay.
 */
final class Kernel {
  /** A costate below this is zero: it can no longer matter, and subnormal numbers are slow. */
  private static final double NEGLIGIBLE = 1e-250;

  /** A row is scaled up to no more than this share of its terms, or its rounding would steer. */
  private static final double WEAKEST_ROW = 1e-6;

  /** One side of the kernel, computed as far as it has been asked for. */
  private final class Side {
    private final double[][] step;
    private final double[][] drive;
    private final double growth;
    private double[] costate;
    private double[] entries = {};

    Side(double[] first, double[][] step, double[][] drive, double growth) {
      costate = first;
      this.step = step;
      this.drive = drive;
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
        for (int k = done; k < roomy && Vectors.maxAbs(costate) > NEGLIGIBLE; k++) {
          costate = growth == 1 ? costate : Vectors.scaled(growth, costate);
          System.arraycopy(Matrices.times(costate, drive), 0, entries, k * m, m);
          costate = Matrices.times(costate, step);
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
    return IntStream.range(0, row.length).mapToDouble(i -> row[i] / weights[i]).toArray();
  }

  private static double terms(double[] state, double[][] columns, double[][] drive) {
    return Vectors.absoluteDot(
        Matrices.times(Vectors.absolute(state), Matrices.absolute(columns)),
        Arrays.stream(drive).mapToDouble(Vectors::norm).toArray());
  }

  /** The inequality at a step, over its norm, as a row over the columns of a horizon. */
  double[] row(int step, int steps) {
    int m = plant.inputs();
    double factor = 1 / (norm * Math.pow(plant.alpha(), step));
    double[] row = new double[steps * m];
    if (inequality.state().length > 0) {
      double[] past = earlier.entries(step);
      for (int j = 0; j < Math.min(step, steps); j++) {
        for (int i = 0; i < m; i++) {
          row[j * m + i] = factor * past[(step - 1 - j) * m + i];
        }
      }
      double[] future = later.entries(steps - step);
      for (int j = step * m; j < row.length; j++) {
        row[j] = factor * future[j - step * m];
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
