package io.handsoff.cli.solve;

import io.handsoff.cli.flags.SolverFlags;
import io.handsoff.cli.scenario.Burns;
import io.handsoff.cli.scenario.Coast;
import io.handsoff.cli.scenario.Dynamics;
import io.handsoff.cli.scenario.Forecast;
import io.handsoff.cli.scenario.Limit;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Spending;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Analysis;
import io.handsoff.client.Extras;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.HandsoffException;
import io.handsoff.client.HorizonRule;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.Options;
import io.handsoff.client.Outcome;
import io.handsoff.client.Query;
import io.handsoff.client.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A solution, and the further questions to the server that showing it takes. */
final class Plan {
  /** A slow decay may be shown for this many times the length of the plan, which stays readable. */
  private static final int LONGEST_TAIL = 10;

  private static final int FEWEST_SHOWN = 20;

  private final HandsoffClient client;
  private final Scenario scenario;
  private final double[] state;
  private final SolverFlags solver;
  private final Solution solution;
  private @Nullable Forecast forecast;
  private @Nullable Trajectory shown;
  private @Nullable Map<Integer, Coast> coasts;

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

  /** The modes and the state's reach, unless the server cannot say. */
  Optional<Analysis> analysis() {
    try {
      return Optional.of(
          client.analyze(scenario.problem(), Query.of(state).atStep(scenario.step())));
    } catch (HandsoffException unknown) {
      return Optional.empty();
    }
  }

  /** How many times further out the state could be. Empty if the server cannot say. */
  OptionalDouble reach() {
    return analysis().stream()
        .flatMapToDouble(analysis -> Arrays.stream(analysis.reach()))
        .filter(reach -> !Double.isNaN(reach))
        .findFirst();
  }

  /** Not for a timed transfer or a window, which end. */
  Forecast forecast() {
    if (forecast == null) {
      forecast = Forecast.untilSettled(solution, scenario.target(solution), this::predicted);
    }
    return forecast;
  }

  Spending spending() {
    return scenario.length().isPresent()
        ? Spending.of(scenario, solution, (int) scenario.length().getAsLong())
        : Forecast.spending(scenario, solution, this::forecast);
  }

  /** The first so many of its departures from the trim. */
  Burns burns(int most) {
    Burns burns = new Burns(scenario, most);
    double[] trim = solution.trim();
    Arrays.stream(solution.inputs()).forEach(input -> burns.add(Trajectory.minus(input, trim)));
    return burns;
  }

  /** The worst coast of each constraint that asks for passive safety, by its index. */
  Map<Integer, Coast> coasts() {
    if (coasts == null) {
      Map<Integer, Coast> worst = new TreeMap<>();
      List<Limit> limits = scenario.limits();
      int[] safe =
          IntStream.range(0, limits.size()).filter(i -> limits.get(i).coastSteps() > 0).toArray();
      if (safe.length > 0) {
        Dynamics dynamics = dynamics();
        double[][] states = whole().states();
        for (int i : safe) {
          Coast.worst(limits.get(i), dynamics, states).ifPresent(coast -> worst.put(i, coast));
        }
      }
      coasts = worst;
    }
    return coasts;
  }

  private Dynamics dynamics() {
    return Dynamics.of(client, scenario.problem(), scenario.step());
  }

  /** What a table or plot shows: as many steps as were asked for, or else the whole. */
  Trajectory worthShowing() {
    double[][] asked = solution.states();
    return asked.length > 0 ? Forecast.of(solution, asked).first(asked.length) : whole();
  }

  private Trajectory whole() {
    if (shown == null) {
      shown = scenario.length().isPresent() ? toTheEnd() : withItsDecay();
    }
    return shown;
  }

  private Trajectory toTheEnd() {
    int steps = (int) scenario.length().getAsLong();
    return Forecast.of(solution, predicted(steps + 1)).first(steps);
  }

  private Trajectory withItsDecay() {
    Trajectory future = forecast().trajectory();
    int burning = solution.idleFrom();
    int decaying = forecast().settlingStep().orElse(future.states().length);
    int steps = burning == 0 ? decaying : Math.min(decaying, LONGEST_TAIL * burning);
    return future.first(Math.max(FEWEST_SHOWN, Math.max(burning, steps) * 5 / 4));
  }

  /**
   * The switching function of Lemma 1 in units of each input's weight, a row per step: {@code
   * -alpha q(k+1)' B / weight}. An input is idle inside [-1, 1], and beyond it at that side's
   * bound. A group's entries are its primer vector. It has no rows where a limit on the inputs or
   * their changes moves those thresholds.
   */
  double[][] switching(int steps) {
    if (scenario.limits().stream().anyMatch(Limit::hasInput) || scenario.limitsChanges()) {
      return new double[0][];
    }
    boolean extensible =
        scenario.limits().isEmpty()
            && scenario.length().isEmpty()
            && scenario.problem().groups().isEmpty()
            && scenario.problem().phases().isEmpty()
            && !Dynamics.varies(scenario.problem());
    // A longer horizon has the same optimum, and its costates go on after the last burn.
    Options options =
        extensible && solution.outcome() == Outcome.OPTIMAL && solution.stats().horizon() < steps
            ? solver.withRule(HorizonRule.FIXED, steps)
            : solver.options(scenario);
    double[][] costates = again(options, new Extras(0, true)).costates();
    Dynamics dynamics = dynamics();
    double[][] switching = new double[Math.min(steps, costates.length)][];
    for (int k = 0; k < switching.length; k++) {
      double[] costate = costates[k];
      double[][] b = dynamics.at(k).b();
      double[] weights = scenario.at(k).inputWeights();
      switching[k] = new double[weights.length];
      Arrays.setAll(
          switching[k],
          i -> -solution.alpha() * Trajectory.dot(costate, Trajectory.column(b, i)) / weights[i]);
    }
    return switching;
  }

  private double[][] predicted(int steps) {
    return again(solver.options(scenario), new Extras(steps, false)).states();
  }

  /** Extras that nobody asked for must not turn a plan into a refusal. */
  private Solution again(Options options, Extras extras) {
    try {
      return client.solve(scenario.problem(), scenario.from(state), options, extras);
    } catch (InvalidRequestException pastTheServersLimits) {
      return solution;
    }
  }
}
