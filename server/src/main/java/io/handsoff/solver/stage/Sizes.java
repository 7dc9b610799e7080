package io.handsoff.solver.stage;

import static io.handsoff.solver.numerics.Tolerances.RUNAWAY;
import static io.handsoff.solver.numerics.Tolerances.SPREAD;

import io.handsoff.solver.dynamics.Frame;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * The sizes along a plan against which its errors are judged. Each is the largest that the thing
 * gets, with a share of the rounding that reaches it from the rest of the plan.
 *
 * @param growing the largest length of z
 */
public record Sizes(double[] states, double[] efforts, double growing) {

  /** The sizes of a path. What runs away toward a free end excuses no error before it. */
  public static Sizes of(Stages stages, Trajectory path, Budget budget) {
    Sizes all = largest(stages, path, budget);
    if (stages.end().pinned() || stages.growing() == 0) {
      return all;
    }
    Sizes rest = budget.briefly(() -> largest(stages, path.pinned(stages, budget), budget));
    Arrays.setAll(all.states, i -> Math.min(all.states[i], RUNAWAY * rest.states[i]));
    return new Sizes(all.states, all.efforts, Math.min(all.growing, RUNAWAY * rest.growing));
  }

  private static Sizes largest(Stages stages, Trajectory path, Budget budget) {
    int n = stages.states();
    budget.spend((path.steps() + 1L) * (2L * n + stages.inputs()) + (long) n * n);
    Gains gains = stages.gains(budget);
    double[] states = stages.extent();
    double[] coordinates = Vectors.absolute(stages.first());
    double[] efforts = Vectors.absolute(stages.start().previous());
    path.raiseByStates(states, 1);
    path.raiseByCoordinates(coordinates, stages.junction(), 1);
    double fuel = path.raiseByEfforts(efforts, gains.units());
    Vectors.raise(coordinates, path.miss());
    Frame frame = stages.at(stages.junction()).frame();
    double growing = Vectors.norm(Arrays.copyOf(coordinates, frame.growing()));
    Arrays.fill(coordinates, 0, frame.growing(), growing);
    double largest = Vectors.maxAbs(states);
    for (int i = 0; i < n; i++) {
      // The fuel of a dear state must not excuse a cheap one.
      double mixed = frame.plain() ? 0 : Vectors.absoluteDot(frame.columns()[i], coordinates);
      states[i] += SPREAD * Math.min(largest, mixed + gains.states()[i] * fuel);
    }
    double most = Vectors.absoluteDot(gains.units(), efforts);
    Arrays.setAll(efforts, i -> efforts[i] + SPREAD * most / gains.units()[i]);
    return new Sizes(states, efforts, growing);
  }

  /** The size of a limit. */
  public double of(Limit limit) {
    double size = limit.size(states, efforts);
    return limit.limitsChange() ? limit.max() + SPREAD * size : size;
  }
}
