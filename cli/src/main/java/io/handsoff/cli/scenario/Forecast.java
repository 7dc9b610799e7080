package io.handsoff.cli.scenario;

import io.handsoff.client.Solution;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** The future under a plan. */
public record Forecast(Trajectory trajectory, OptionalInt settlingStep) {
  /** How far to look for the settling time: first nearby, then as far as is cheap. */
  private static final int FIRST_LOOK = 128;

  private static final int FURTHEST_LOOK = 32_768;
  private static final int LOOK_GROWTH = 16;

  /** Keeps a prediction at a quarter of the largest message. */
  private static final int MOST_PREDICTED_NUMBERS = 500_000;

  /**
   * Until the plan has settled, or as far as the server will predict.
   *
   * @param predicted asks the server for so many states
   */
  public static Forecast untilSettled(
      Solution plan, double[] target, IntFunction<double[][]> predicted) {
    int furthest =
        Math.min(
            Math.max(FURTHEST_LOOK, 2 * plan.idleFrom() + 2),
            MOST_PREDICTED_NUMBERS / target.length);
    int steps = Math.min(furthest, Math.max(FIRST_LOOK, 4 * plan.idleFrom()));
    while (true) {
      Trajectory trajectory = of(plan, predicted.apply(steps));
      OptionalInt settling = trajectory.settlingStep(target);
      if (steps == furthest || settling.isPresent()) {
        return new Forecast(trajectory, settling);
      }
      steps = Math.min(furthest, LOOK_GROWTH * steps);
    }
  }

  /**
   * What a plan spends until its last burn. A trim spends for ever, so with one the count goes on
   * until the plan has settled.
   */
  public static Spending spending(Scenario scenario, Solution plan, Supplier<Forecast> forecast) {
    int steps =
        Trajectory.peak(plan.trim()) == 0
            ? plan.idleFrom()
            : Math.max(Math.max(1, plan.idleFrom()), forecast.get().settlingStep().orElse(0));
    return Spending.of(scenario, plan, steps);
  }

  /** The plan's inputs beside the given states. */
  public static Trajectory of(Solution plan, double[][] states) {
    double[][] inputs = new double[Math.max(states.length, plan.idleFrom())][];
    Arrays.setAll(inputs, plan::input);
    return new Trajectory(inputs, states);
  }
}
