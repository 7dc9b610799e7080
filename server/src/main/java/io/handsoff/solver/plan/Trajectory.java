package io.handsoff.solver.plan;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.AntiStablePart;
import io.handsoff.solver.plant.SplitPlant;
import io.handsoff.solver.plant.StablePart;
import java.util.Arrays;

/**
 * The states along a plan, as deviations from its setpoint, seen from one step. Immutable.
 *
 * <p>Running the plant forward would amplify rounding. So the anti-stable part is summed backward
 * from the plan's end, and only the stable part runs forward.
 */
public final class Trajectory {
  /**
   * What all steps share. Past its length every effort, the drift and the anti-stable part are
   * zero.
   */
  private record Path(
      Optimum plan,
      double[][] efforts,
      double[][] fuels,
      double[][] antiStable,
      double[] stableDrift,
      double[] idle) {}

  private final Path path;
  private final long step;
  private final double[] stable;

  private Trajectory(Path path, long step, double[] stable) {
    this.path = path;
    this.step = step;
    this.stable = stable;
  }

  /** A plan at its step 0. */
  public static Trajectory of(Optimum plan, Budget budget) {
    AntiStablePart part = plan.plant().antiStable();
    Start start = plan.start();
    Candidate candidate = plan.candidate();
    int m = plan.plant().inputs();
    int length = Math.max(candidate.length(m), Math.max(start.driftSteps(), plan.end().step()));
    budget.reserve(bytes(length, plan.plant()));
    budget.spend((long) length * (part.size() * (part.size() + m) + 50));
    double[] idle = new double[m];
    double[][] efforts = Matrices.mapRows(length, k -> idle);
    double[][] fuels = efforts.clone();
    double[] weights = plan.plant().checked().actuators().weights();
    double growth = 1;
    for (int n = 0, k = -1; n < candidate.columns().length; n++) {
      if (candidate.columns()[n] / m > k) {
        k = candidate.columns()[n] / m;
        growth = part.alpha() == 1 ? 1 : Math.pow(part.alpha(), k);
        efforts[k] = new double[m];
        fuels[k] = new double[m];
      }
      int i = candidate.columns()[n] - k * m;
      fuels[k][i] = candidate.values()[n] / growth;
      efforts[k][i] = fuels[k][i] / weights[i];
    }
    double[] drift = start.driftSteps() == 0 ? new double[start.deviation().length] : start.drift();
    double[] push = Matrices.times(part.rows(), drift);
    double[][] antiStable = new double[length + 1][];
    antiStable[length] = Arrays.copyOf(plan.end().antiStable(), part.size());
    for (int k = length - 1; k >= 0; k--) {
      double[] later =
          k < start.driftSteps() ? Vectors.plus(antiStable[k + 1], -1, push) : antiStable[k + 1];
      antiStable[k] = Matrices.times(part.inverseA(), later);
      for (int r = 0; r < push.length; r++) {
        antiStable[k][r] =
            part.alpha() * antiStable[k][r]
                - (fuels[k] == idle ? 0 : Vectors.dot(part.drive()[r], fuels[k]));
      }
    }
    double[][] rows = plan.plant().stable().rows();
    return new Trajectory(
        new Path(plan, efforts, fuels, antiStable, Matrices.times(rows, drift), idle),
        0,
        Matrices.times(rows, start.deviation()));
  }

  /** The first step from which nothing but the stable modes' own motion is left. */
  public int length() {
    return path.efforts.length;
  }

  /** The same plan one step later. */
  public Trajectory next(Budget budget) {
    StablePart part = path.plan.plant().stable();
    budget.spend(2L * part.columns().length * part.columns().length + 50);
    double[] later = Matrices.times(part.a(), stable);
    for (int r = 0; r < later.length && step < length(); r++) {
      later[r] +=
          Vectors.dot(part.drive()[r], path.fuels[(int) step])
              + (step < path.plan.start().driftSteps() ? path.stableDrift[r] : 0);
    }
    return new Trajectory(path, step + 1, later);
  }

  /** The input at this step, less the trim. The caller must not change it. */
  public double[] effort() {
    return step < length() ? path.efforts[(int) step] : path.idle;
  }

  /** The coordinates s. The caller must not change them. */
  public double[] stable() {
    return stable;
  }

  /** The coordinates z. The caller must not change them. */
  public double[] antiStable() {
    return step <= length() ? path.antiStable[(int) step] : new double[path.antiStable[0].length];
  }

  public double[] deviation() {
    SplitPlant plant = path.plan.plant();
    double[] z = antiStable();
    double[] deviation = new double[plant.checked().states()];
    for (int i = 0; i < deviation.length; i++) {
      deviation[i] =
          Vectors.dot(stable, plant.stable().columns()[i])
              + Vectors.dot(z, plant.antiStable().columns()[i]);
    }
    return deviation;
  }

  public long bytes() {
    return bytes(length(), path.plan.plant());
  }

  private static long bytes(int length, SplitPlant plant) {
    return 256
        + 16L * plant.checked().states()
        + length * (72 + 8L * (plant.antiStable().size() + 2 * plant.inputs()));
  }
}
