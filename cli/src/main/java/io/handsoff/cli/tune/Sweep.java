package io.handsoff.cli.tune;

import io.handsoff.cli.console.Exit;
import io.handsoff.cli.console.Failure;
import io.handsoff.cli.scenario.Forecast;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.DeadlineExceededException;
import io.handsoff.client.Extras;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.Options;
import io.handsoff.client.Problem;
import io.handsoff.client.Solution;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Plans from one state at a range of time scales. */
final class Sweep {
  /** Round numbers about equally far apart, by their ratios. */
  private static final int[] TENTHS = {10, 15, 20, 30, 50, 70};

  /** In steps. Below the first the sampling sets the pace, and plans past the last are slow. */
  private static final double SHORTEST = 2;

  private static final double LONGEST = 10_000;

  /** A time scale this many times the settling time no longer shapes the plan. */
  private static final double IRRELEVANT = 10;

  /** Time scales are tried to three digits, so that the one found can be typed. */
  private static final MathContext TYPED = new MathContext(3);

  private final HandsoffClient client;
  private final Scenario scenario;
  private final double[] state;
  private final Options options;
  private final NavigableMap<Double, Setting> settings = new TreeMap<>();
  private Supplier<RuntimeException> trouble = IllegalStateException::new;
  private boolean timedOut;

  Sweep(HandsoffClient client, Scenario scenario, double[] state, Options options) {
    this.client = client;
    this.scenario = scenario;
    this.state = state;
    this.options = options;
    sweep();
    if (settings.isEmpty()) {
      throw trouble.get();
    }
  }

  /** Those that have a plan, from the shortest time scale on. */
  List<Setting> settings() {
    return List.copyOf(settings.values());
  }

  /** Whether longer time scales were left out because a plan took too long. */
  boolean timedOut() {
    return timedOut;
  }

  /** Of the sweep, and of a bisection towards the next longer time scale. It joins the settings. */
  Optional<Setting> cheapestWithin(double seconds) {
    Optional<Setting> found =
        settings.values().stream()
            .filter(setting -> setting.settlesWithin(seconds))
            .min(Comparator.comparingDouble(Setting::fuel));
    if (found.isEmpty()) {
      return found;
    }
    Setting best = found.get();
    double low = best.timeScale();
    Double next = settings.higherKey(low);
    double high = next == null ? low : next;
    for (double middle = typed(Math.sqrt(low * high));
        low < middle && middle < high;
        middle = typed(Math.sqrt(low * high))) {
      Optional<Setting> tried = plan(middle).filter(setting -> setting.settlesWithin(seconds));
      if (tried.isEmpty()) {
        high = middle;
      } else {
        low = middle;
        best = tried.get().fuel() < best.fuel() ? tried.get() : best;
      }
    }
    settings.put(best.timeScale(), best);
    return Optional.of(best);
  }

  private void sweep() {
    double period = scenario.period();
    for (int power = (int) Math.floor(Math.log10(period)) - 1; ; power++) {
      for (int tenths : TENTHS) {
        double timeScale = BigDecimal.valueOf(tenths, -power).doubleValue();
        if (timeScale > LONGEST * period || timedOut) {
          return;
        }
        Optional<Setting> setting =
            timeScale < SHORTEST * period ? Optional.empty() : plan(timeScale);
        if (setting.isPresent()) {
          settings.put(timeScale, setting.get());
          if (setting.get().fuel() == 0 || setting.get().settlesWithin(timeScale / IRRELEVANT)) {
            return;
          }
        }
      }
    }
  }

  /** Empty without a plan. Some time scales put a mode on the unit circle, or overflow. */
  private Optional<Setting> plan(double timeScale) {
    Problem problem = scenario.problem().toBuilder().timeScale(timeScale).build();
    try {
      Solution plan = solve(problem, 0);
      if (!plan.outcome().hasPlan()) {
        String why = scenario.name() + ": no time scale gives a plan. " + plan.detail();
        trouble = () -> new Failure(Exit.NO_PLAN, why);
        return Optional.empty();
      }
      Forecast forecast =
          Forecast.untilSettled(plan, scenario.target(plan), steps -> predicted(problem, steps));
      return Optional.of(
          new Setting(
              timeScale,
              plan.alpha(),
              plan.outcome(),
              plan.fuel().orElseThrow(),
              Forecast.spending(scenario, plan, () -> forecast),
              forecast.settlingStep().stream().mapToDouble(this::seconds).findFirst()));
    } catch (InvalidRequestException refusal) {
      trouble = () -> scenario.explain(refusal);
    } catch (DeadlineExceededException late) {
      trouble = () -> late;
      timedOut = true;
    }
    return Optional.empty();
  }

  /** In decimals, so that 3 steps of 0.1 s are within 0.3 s. */
  private double seconds(int steps) {
    return BigDecimal.valueOf(scenario.period()).multiply(BigDecimal.valueOf(steps)).doubleValue();
  }

  private double[][] predicted(Problem problem, int steps) {
    return solve(problem, steps).states();
  }

  private Solution solve(Problem problem, int predict) {
    return client.solve(problem, scenario.from(state), options, new Extras(predict, false));
  }

  private static double typed(double seconds) {
    return new BigDecimal(seconds).round(TYPED).doubleValue();
  }
}
