package io.handsoff.cli.solve;

import io.handsoff.cli.flags.SolverFlags;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Extras;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.HandsoffException;
import io.handsoff.client.HorizonRule;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.Options;
import io.handsoff.client.Outcome;
import io.handsoff.client.Solution;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A solution, and the further questions to the server that showing it takes. */
final class Plan {
  /** How far to look for the settling time: first nearby, then as far as is cheap. */
  private static final int FIRST_LOOK = 128;

  private static final int FURTHEST_LOOK = 32_768;
  private static final int LOOK_GROWTH = 16;

  /** Keeps a prediction at a quarter of the largest message. */
  private static final int MOST_PREDICTED_NUMBERS = 500_000;

  /** A slow decay may be shown for this many times the length of the plan, which stays readable. */
  private static final int LONGEST_TAIL = 10;

  private static final int FEWEST_SHOWN = 20;

  private final HandsoffClient client;
  private final Scenario scenario;
  private final double[] state;
  private final SolverFlags solver;
  private final Solution solution;
  private @Nullable Trajectory forecast;

  Plan(
      HandsoffClient client,
      Scenario scenario,
      double[] state,
      SolverFlags solver,
      Solution solution) {
    this.client = client;
    this.scenario = scenario;
    this.state = state;
    this.solver = solver;
    this.solution = solution;
  }

  Solution solution() {
    return solution;
  }

  double[] state() {
    return state;
  }

  /** How many times further out the state could be. Empty if the server cannot say. */
  OptionalDouble reach() {
    try {
      return Arrays.stream(client.analyze(scenario.problem(), state).reach())
          .filter(reach -> !Double.isNaN(reach))
          .findFirst();
    } catch (HandsoffException unknown) {
      return OptionalDouble.empty();
    }
  }

  /** The future under this plan: until it has settled, or as far as the server will predict. */
  Trajectory forecast() {
    if (forecast == null) {
      int furthest =
          Math.min(
              Math.max(FURTHEST_LOOK, 2 * solution.idleFrom() + 2),
              MOST_PREDICTED_NUMBERS / state.length);
      int steps = Math.min(furthest, Math.max(FIRST_LOOK, 4 * solution.idleFrom()));
      forecast = trajectory(predicted(steps));
      while (steps < furthest && forecast.settlingStep(scenario.target()).isEmpty()) {
        steps = Math.min(furthest, LOOK_GROWTH * steps);
        forecast = trajectory(predicted(steps));
      }
    }
    return forecast;
  }

  /** What a table or plot shows: as many steps as were asked for, or the plan and its decay. */
  Trajectory worthShowing() {
    double[][] asked = solution.states();
    if (asked.length > 0) {
      return trajectory(asked).first(asked.length);
    }
    int burning = solution.idleFrom();
    OptionalInt settling = forecast().settlingStep(scenario.target());
    int decaying = settling.orElse(forecast().states().length);
    int steps = burning == 0 ? decaying : Math.min(decaying, LONGEST_TAIL * burning);
    return forecast().first(Math.max(FEWEST_SHOWN, Math.max(burning, steps) * 5 / 4));
  }

  /**
   * The switching function of Lemma 1 in units of each input's weight, a row per step: {@code
   * -alpha q(k+1)' B / weight}. An input is idle inside [-1, 1], and beyond it at that side's
   * bound.
   */
  double[][] switching(int steps) {
    // A longer horizon has the same optimum, and its costates go on after the last burn.
    Options options =
        solution.outcome() == Outcome.OPTIMAL && solution.stats().horizon() < steps
            ? solver.withRule(HorizonRule.FIXED, steps)
            : solver.options(scenario);
    double[][] costates = again(options, new Extras(0, true)).costates();
    double[][] b = client.analyze(scenario.problem()).plant().b();
    double[] weights = scenario.problem().inputWeights();
    double[][] switching = new double[Math.min(steps, costates.length)][weights.length];
    for (int k = 0; k < switching.length; k++) {
      for (int i = 0; i < weights.length; i++) {
        for (int j = 0; j < b.length; j++) {
          switching[k][i] -= solution.alpha() * costates[k][j] * b[j][i] / weights[i];
        }
      }
    }
    return switching;
  }

  private double[][] predicted(int steps) {
    return again(solver.options(scenario), new Extras(steps, false)).states();
  }

  /** Extras that nobody asked for must not turn a plan into a refusal. */
  private Solution again(Options options, Extras extras) {
    try {
      return client.solve(scenario.problem(), state, options, extras);
    } catch (InvalidRequestException pastTheServersLimits) {
      return solution;
    }
  }

  private Trajectory trajectory(double[][] states) {
    double[][] inputs = new double[Math.max(states.length, solution.idleFrom())][];
    Arrays.setAll(inputs, solution::input);
    return new Trajectory(inputs, states);
  }
}
