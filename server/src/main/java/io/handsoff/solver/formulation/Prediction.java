package io.handsoff.solver.formulation;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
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
  private final LeadIn lead;
  private final double[][] efforts;
  private final double[][] antiStable;

  /** Counted from the plan's start, so negative along the lead. */
  private final long step;

  private final double[] stable;

  private Prediction(
      PreparedPlant plant,
      LeadIn lead,
      double[][] efforts,
      double[][] antiStable,
      long step,
      double[] stable) {
    this.plant = plant;
    this.lead = lead;
    this.efforts = efforts;
    this.antiStable = antiStable;
    this.step = step;
    this.stable = stable;
  }

  /** The prediction at the start of a path, for a plan from its end. */
  public static Prediction of(PreparedPlant plant, Schedule schedule, LeadIn lead, Budget budget) {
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
              Vectors.scaled(part.alpha(), Matrices.times(part.inverseA(), later)),
              -1,
              Matrices.times(part.drive(), fuel));
      antiStable[k] = later;
    }
    return new Prediction(
        plant, lead, efforts, antiStable, -lead.efforts().length, plant.stableShare(lead.end()));
  }

  /** The prediction one step later. */
  public Prediction next(Budget budget) {
    budget.spend(4L * stable.length * stable.length + 50);
    double[] later =
        step < 0 ? stable : plant.stableShare(plant.checked().advance(stable, effort(0)));
    return new Prediction(plant, lead, efforts, antiStable, step + 1, later);
  }

  /** The input, less the trim, that is expected that many steps from here. */
  public double[] effort(int ahead) {
    long at = step + ahead;
    if (at < 0) {
      return lead.efforts()[lead.efforts().length + (int) at];
    }
    return at < efforts.length ? efforts[(int) at] : new double[plant.checked().inputs()];
  }

  public double[] deviation() {
    if (step < 0) {
      return lead.deviations()[lead.efforts().length + (int) step];
    }
    return step < antiStable.length
        ? Vectors.plus(stable, 1, Matrices.times(plant.part().columns(), antiStable[(int) step]))
        : stable;
  }

  public long bytes() {
    return Matrices.bytes(lead.deviations(), lead.efforts())
        + bytes(efforts.length, plant.part().size(), plant.checked().inputs())
        + 8L * stable.length;
  }

  private static long bytes(int length, int modes, int inputs) {
    return 128 + length * (48 + 8L * (modes + inputs));
  }
}
