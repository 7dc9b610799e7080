package io.handsoff.solver.stage;

import io.handsoff.solver.dynamics.Frame;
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

  private final int steps;
  private final int n;
  private final int m;

  /** A step after another. The efforts begin with those of step -1. */
  private final double[] coordinates;

  private final double[] states;
  private final double[] efforts;
  private final double[] miss;

  /** The first step from which every effort is idle. */
  private final int length;

  /** The last step whose state may not be zero. */
  private final int moving;

  private Trajectory(
      Stages stages, double[] flat, double[] last, int steps, boolean still, Budget budget) {
    this.steps = steps;
    n = stages.states();
    m = stages.inputs();
    budget.reserve(bytes());
    int end = Math.min(flat.length, (steps + 1) * m);
    while (end > 0 && flat[end - 1] == 0) {
      end--;
    }
    length = (end + m - 1) / m;
    efforts = new double[(steps + 2) * m];
    System.arraycopy(flat, 0, efforts, m, end);
    coordinates = new double[(steps + 1) * n];
    System.arraycopy(last, 0, coordinates, steps * n, last.length);
    int growing = stages.growing();
    int junction = stages.junction();
    int steered =
        last.length > 0 ? steps : Math.min(steps, Math.max(length, still ? 0 : stages.steps()));
    backward(stages, steered, still, budget);
    miss = Arrays.copyOfRange(coordinates, junction * n, junction * n + growing);
    int skipped = junction == 0 ? growing : 0;
    if (!still) {
      System.arraycopy(stages.start().previous(), 0, efforts, 0, m);
      System.arraycopy(stages.first(), skipped, coordinates, skipped, n - skipped);
      for (int r = 0; r < skipped; r++) {
        miss[r] -= stages.first()[r];
      }
    }
    moving = skipped == n ? steered : steps;
    if (skipped < n) {
      forward(stages, still, budget);
    }
    states =
        stages.at(0).frame().plain() && stages.at(steps).frame().plain()
            ? coordinates
            : states(stages, budget);
  }

  private void backward(Stages stages, int from, boolean still, Budget budget) {
    int growing = stages.growing();
    double[] later = new double[growing];
    for (int k = from - 1; k >= stages.junction() && growing > 0; k--) {
      budget.spend((long) growing * (growing + m) / 2 + 10);
      Stage stage = stages.at(k);
      if (still || stage.drift().length == 0) {
        Matrices.addProduct(
            coordinates, k * n, 1, stage.step().back(), 0, growing, coordinates, (k + 1) * n);
      } else {
        for (int r = 0; r < growing; r++) {
          later[r] = coordinates[(k + 1) * n + r] - stage.drift()[r];
        }
        Matrices.addProduct(coordinates, k * n, 1, stage.step().back(), 0, growing, later, 0);
      }
      if (!isIdle(k)) {
        Matrices.addProduct(
            coordinates, k * n, -1, stage.step().backDrive(), 0, growing, efforts, (k + 1) * m);
      }
    }
  }

  private void forward(Stages stages, boolean still, Budget budget) {
    for (int k = 0; k < steps; k++) {
      budget.spend((long) n * (n + m) / 2 + 10);
      Stage stage = stages.at(k);
      int own = stage.step().to().growing();
      advance(stage, k, still, own, n, coordinates, (k + 1) * n);
      if (k + 1 == stages.junction()) {
        double[] reached = new double[own];
        advance(stage, k, still, 0, own, reached, 0);
        Vectors.addTo(miss, -1, reached);
      }
    }
  }

  /** Adds some of the next coordinates to a sum. */
  private void advance(
      Stage stage, int k, boolean still, int first, int end, double[] sum, int at) {
    Matrices.addProduct(sum, at, 1, stage.step().a(), first, end, coordinates, k * n);
    if (!isIdle(k)) {
      Matrices.addProduct(sum, at, 1, stage.step().b(), first, end, efforts, (k + 1) * m);
    }
    for (int r = first; r < Math.min(end, stage.drift().length) && !still; r++) {
      sum[at + r] += stage.drift()[r];
    }
  }

  private double[] states(Stages stages, Budget budget) {
    double[] all = new double[coordinates.length];
    for (int k = 0; k <= moving; k++) {
      budget.spend((long) n * n / 2 + 10);
      Frame frame = stages.at(k).frame();
      if (frame.plain()) {
        System.arraycopy(coordinates, k * n, all, k * n, n);
      } else {
        Matrices.addProduct(all, k * n, 1, frame.columns(), 0, n, coordinates, k * n);
      }
    }
    return all;
  }

  private boolean isIdle(int step) {
    for (int j = (step + 1) * m; step < length && j < (step + 2) * m; j++) {
      if (efforts[j] != 0) {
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
    return new Trajectory(stages, efforts, Vectors.NONE, steps, true, budget);
  }

  /** The motion under the same efforts that ends with z at zero. */
  Trajectory pinned(Stages stages, Budget budget) {
    double[] flat = Arrays.copyOfRange(efforts, m, efforts.length);
    return new Trajectory(stages, flat, Vectors.NONE, steps(), false, budget);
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
    return steps;
  }

  public double[] state(int step) {
    return Arrays.copyOfRange(states, step * n, (step + 1) * n);
  }

  /** The coordinates (z, s) in the frame of a step. */
  public double[] coordinates(int step) {
    return Arrays.copyOfRange(coordinates, step * n, (step + 1) * n);
  }

  /** Those of all steps, one after another. */
  public double[] coordinates() {
    return coordinates;
  }

  /** The effort of a step from -1 on. */
  public double[] effort(int step) {
    return Arrays.copyOfRange(efforts, (step + 1) * m, (step + 2) * m);
  }

  public double effort(int step, int input) {
    return efforts[(step + 1) * m + input];
  }

  /** Whether the state of a step is exactly the setpoint. */
  public boolean isAtRest(int step) {
    return step > moving || Vectors.maxAbs(state(step)) == 0;
  }

  /**
   * Raises a peak for each state to the most that it gets, times a factor to the power of its step.
   */
  void raiseByStates(double[] peaks, double alpha) {
    raise(peaks, states, 0, moving + 1, alpha);
  }

  /** The same for each coordinate, from a step on. */
  void raiseByCoordinates(double[] peaks, int from, double alpha) {
    raise(peaks, coordinates, from, moving + 1, alpha);
  }

  /** The same for each effort. Returns the fuel of them all, at some weights. */
  double raiseByEfforts(double[] peaks, double[] weights) {
    raise(peaks, efforts, 1, length + 1, 1);
    double fuel = 0;
    for (int i = 0; i < m; i++) {
      double sum = 0;
      for (int j = m + i; j < (length + 1) * m; j += m) {
        sum += Math.abs(efforts[j]);
      }
      fuel += weights[i] * sum;
    }
    return fuel;
  }

  private static void raise(double[] peaks, double[] values, int from, int to, double alpha) {
    for (int r = 0; r < peaks.length; r++) {
      double peak = peaks[r];
      double growth = 1;
      for (int k = from; k < to; k++, growth = alpha == 1 ? 1 : growth * alpha) {
        double size = growth * Math.abs(values[k * peaks.length + r]);
        peak = size > peak ? size : peak;
      }
      peaks[r] = peak;
    }
  }

  /** The z that the rest of the plan needs at the junction, less the z that is there. */
  public double[] miss() {
    return miss;
  }

  /** The value of a limit at a step. */
  public double value(Limit limit, int step) {
    return linear(limit, step) + (limit.isCone() ? Vectors.norm(terms(limit, step)) : 0);
  }

  /** That value without its norm. */
  public double linear(Limit limit, int step) {
    return limit.linear(states, step * n, efforts, (step + 1) * m, efforts, step * m);
  }

  /** The entries of its norm. */
  public double[] terms(Limit limit, int step) {
    return limit.terms(states, step * n, efforts, (step + 1) * m);
  }

  /** What the end asks of each of its rows, less what they are. */
  public double[] shortfall(End end) {
    return Vectors.plus(end.values(), -1, Matrices.times(end.rows(), state(steps)));
  }

  public long bytes() {
    return 160 + (steps + 2L) * 8 * (2L * n + m);
  }
}
