package io.handsoff.solver.plan;

import io.handsoff.solver.linalg.Matrices;
import io.handsoff.solver.linalg.Vectors;
import io.handsoff.solver.model.Budget;
import io.handsoff.solver.plant.AntiStablePart;
import io.handsoff.solver.plant.PreparedPlant;

/**
 * The states along a plan, as deviations from the target. Immutable.
 *
 * <p>Running the plant forward would amplify rounding. So the anti-stable part is summed backward
 * from the plan's end, after which it is zero, and only the stable part runs forward.
 */
public final class Prediction {
  private final PreparedPlant plant;
  private final double[][] efforts;
  private final double[][] antiStable;
  private final long step;
  private final double[] stable;

  private Prediction(
      PreparedPlant plant, double[][] efforts, double[][] antiStable, long step, double[] stable) {
    this.plant = plant;
    this.efforts = efforts;
    this.antiStable = antiStable;
    this.step = step;
    this.stable = stable;
  }

  /** The prediction at step 0, for a plan from the given deviation. */
  public static Prediction of(
      PreparedPlant plant, Schedule schedule, double[] deviation, Budget budget) {
    AntiStablePart part = plant.part();
    int length = schedule.length();
    int m = schedule.trim().length;
    budget.reserve(2 * bytes(length, part.size(), m));
    double[][] inputs = schedule.inputs(length);
    double[][] efforts =
        Matrices.mapRows(length, k -> Vectors.plus(inputs[k], -1, schedule.trim()));
    double[][] antiStable = new double[length][];
    double[] later = new double[part.size()];
    double[] fuel = new double[m];
    for (int k = length - 1; k >= 0; k--) {
      budget.spend((long) part.size() * (part.size() + m) + 50);
      for (int i = 0; i < m; i++) {
        fuel[i] = schedule.actuators().weights()[i] * efforts[k][i];
      }
      // z(k) = alpha M z(k + 1) - G_0 fuel(k)
      later =
          Vectors.plus(
              Vectors.scaled(part.alpha(), Matrices.times(part.back(), later)),
              -1,
              Matrices.times(part.drive(), fuel));
      antiStable[k] = later;
    }
    return new Prediction(plant, efforts, antiStable, 0, plant.stableShare(deviation));
  }

  /** The prediction one step later. */
  public Prediction next(Budget budget) {
    budget.spend(4L * stable.length * stable.length + 50);
    double[] effort =
        step < efforts.length ? efforts[(int) step] : new double[plant.checked().inputs()];
    return new Prediction(
        plant,
        efforts,
        antiStable,
        step + 1,
        plant.stableShare(plant.checked().advance(stable, effort)));
  }

  public double[] deviation() {
    return step < antiStable.length
        ? Vectors.plus(stable, 1, Matrices.times(plant.part().columns(), antiStable[(int) step]))
        : stable;
  }

  public long bytes() {
    return bytes(efforts.length, plant.part().size(), plant.checked().inputs())
        + 8L * stable.length;
  }

  private static long bytes(int length, int modes, int inputs) {
    return 128 + length * (48 + 8L * (modes + inputs));
  }
}
