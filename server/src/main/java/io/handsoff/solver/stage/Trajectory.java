package io.handsoff.solver.stage;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * The states along a plan, as deviations from the setpoint. Immutable: a caller must not change
 * what it is given.
 *
 * <p>Running the plant forward would amplify rounding. So z is summed backward from the plan's end,
 * only s runs forward, and what the two sums of z differ by at the junction is the plan's miss.
 */
public final class Trajectory {

  private final double[][] coordinates;
  private final double[][] states;
  private final double[][] efforts;
  private final double[] previous;
  private final double[] miss;

  private Trajectory(
      Stages stages, double[] flat, double[] last, int steps, boolean still, Budget budget) {
    int n = stages.states();
    int m = stages.inputs();
    int growing = stages.growing();
    int junction = stages.junction();
    budget.reserve(bytes(steps, n, m));
    double[] idle = new double[m];
    efforts =
        Matrices.mapRows(
            steps + 1,
            k -> isIdle(flat, k * m, m) ? idle : Arrays.copyOfRange(flat, k * m, (k + 1) * m));
    previous = still ? idle : stages.start().previous();
    coordinates = Matrices.zeros(steps + 1, n);
    System.arraycopy(last, 0, coordinates[steps], 0, last.length);
    for (int k = steps - 1; k >= junction && growing > 0; k--) {
      budget.spend((long) growing * (growing + m) + 20);
      Stage stage = stages.at(k);
      double[] later =
          still || stage.drift().length == 0
              ? coordinates[k + 1]
              : Vectors.plus(coordinates[k + 1], -1, stage.drift());
      for (int r = 0; r < growing; r++) {
        coordinates[k][r] =
            Vectors.dot(stage.step().back()[r], later)
                - (efforts[k] == idle ? 0 : Vectors.dot(stage.step().backDrive()[r], efforts[k]));
      }
    }
    miss = Arrays.copyOf(coordinates[junction], growing);
    int skipped = junction == 0 ? growing : 0;
    if (!still) {
      System.arraycopy(stages.first(), skipped, coordinates[0], skipped, n - skipped);
      for (int r = 0; r < skipped; r++) {
        miss[r] -= stages.first()[r];
      }
    }
    states = new double[steps + 1][];
    for (int k = 0; k <= steps; k++) {
      budget.spend((long) n * (2L * n + m) + 30);
      Stage stage = stages.at(k);
      states[k] = stage.frame().state(coordinates[k]);
      int own = stage.step().to().growing();
      for (int r = k + 1 == junction ? 0 : own; r < n && k < steps; r++) {
        double next =
            Vectors.dot(stage.step().a()[r], coordinates[k])
                + (efforts[k] == idle ? 0 : Vectors.dot(stage.step().b()[r], efforts[k]))
                + (still || stage.drift().length == 0 ? 0 : stage.drift()[r]);
        if (r < own) {
          miss[r] -= next;
        } else {
          coordinates[k + 1][r] = next;
        }
      }
    }
  }

  private static boolean isIdle(double[] flat, int from, int count) {
    for (int j = from; j < Math.min(flat.length, from + count); j++) {
      if (flat[j] != 0) {
        return false;
      }
    }
    return true;
  }

  /** A plan over that many steps, which take in all of its inputs and all drift. */
  public static Trajectory of(Stages stages, Candidate plan, int steps, Budget budget) {
    return new Trajectory(stages, plan.efforts(), plan.last(), steps, false, budget);
  }

  /** What some efforts add to the motion. */
  public static Trajectory ofInputs(Stages stages, double[] efforts, int steps, Budget budget) {
    return new Trajectory(stages, efforts, new double[0], steps, true, budget);
  }

  /** The motion under the same efforts that ends with z at zero. */
  Trajectory pinned(Stages stages, Budget budget) {
    double[] flat = Arrays.stream(efforts).flatMapToDouble(Arrays::stream).toArray();
    return new Trajectory(stages, flat, new double[0], steps(), false, budget);
  }

  /** The z that some efforts lead to, if the plant is simply run. */
  static double[] forward(Stages stages, double[] efforts, int steps) {
    int m = stages.inputs();
    double[] now = stages.first();
    for (int k = 0; k < steps; k++) {
      Stage stage = stages.at(k);
      now = Matrices.times(stage.step().a(), now);
      Vectors.addTo(
          now,
          1,
          Matrices.times(stage.step().b(), Arrays.copyOfRange(efforts, k * m, (k + 1) * m)));
      Vectors.addTo(now, 1, Arrays.copyOf(stage.drift(), now.length));
    }
    return Arrays.copyOf(now, stages.growing());
  }

  /** The last step that has a state. */
  public int steps() {
    return states.length - 1;
  }

  public double[] state(int step) {
    return states[step];
  }

  /** The coordinates (z, s) in the frame of a step. */
  public double[] coordinates(int step) {
    return coordinates[step];
  }

  /** The effort of a step from -1 on. */
  public double[] effort(int step) {
    return step < 0 ? previous : efforts[step];
  }

  /** The z that the rest of the plan needs at the junction, less the z that is there. */
  public double[] miss() {
    return miss;
  }

  /** The value of a limit at a step. */
  public double value(Limit limit, int step) {
    return limit.value(states[step], efforts[step], effort(step - 1));
  }

  /** What the end asks of each of its rows, less what they are. */
  public double[] shortfall(End end) {
    return Vectors.plus(end.values(), -1, Matrices.times(end.rows(), states[steps()]));
  }

  public long bytes() {
    return bytes(steps(), states[0].length, previous.length);
  }

  private static long bytes(int steps, int states, int inputs) {
    return (steps + 1L) * (80 + 8L * (2L * states + inputs));
  }
}
