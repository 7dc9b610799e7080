package io.handsoff.cli.scenario;

import io.handsoff.cli.format.Numbers;
import io.handsoff.client.Analysis;
import java.util.Optional;
import java.util.OptionalDouble;

/** Alpha as a time scale, and how to choose one, for a person. */
public final class TimeScale {
  private TimeScale() {}

  /** Whether the user left the time scale to the server. */
  public static boolean isChosen(Scenario scenario) {
    return scenario.problem().alpha().isEmpty() && scenario.problem().timeScale().isEmpty();
  }

  /** The alpha that was used, and where it came from. */
  public static String alpha(Scenario scenario, double alpha) {
    OptionalDouble seconds = scenario.problem().timeScale();
    if (seconds.isPresent()) {
      return "%s, from the time scale of %s s"
          .formatted(Numbers.precise(alpha), Numbers.plain(seconds.getAsDouble()));
    }
    return Numbers.precise(alpha) + (isChosen(scenario) ? ", chosen by the server" : "");
  }

  /** The time scale of an alpha that the user did not choose, and how to choose another. */
  public static String chosen(Scenario scenario, double alpha) {
    boolean timed = scenario.period() > 0;
    if (alpha == 1) {
      return "none, so waiting costs nothing. To settle sooner, "
          + (timed ? "set timeScale: handsoff tune shows the price" : "set an alpha above 1");
    }
    return span(scenario, alpha)
        + ", from an alpha that knows nothing of your plant's pace. "
        + (timed
            ? "Set timeScale to about a third of the time that a manoeuvre may take: handsoff tune shows"
                + " the fuel for each"
            : "Set alpha to about 1 + 2/N for a manoeuvre of N steps");
  }

  /** Why a plant whose modes all decay gets no input, and what would change that. */
  public static Optional<String> leftAlone(Scenario scenario, Analysis analysis) {
    double slowest =
        analysis.modes().stream()
            .mapToDouble(mode -> Math.hypot(mode.real(), mode.imaginary()))
            .map(size -> Math.pow(size, 1.0 / Math.max(1, scenario.problem().period())))
            .max()
            .orElse(0);
    if (slowest == 0 || analysis.alpha() * slowest >= 1) {
      return Optional.empty();
    }
    double steps = -1 / Math.log(slowest);
    String remedy =
        scenario.period() > 0
            ? "a shorter timeScale, such as " + Numbers.rough(steps * scenario.period() / 2)
            : "an alpha above %s, such as %s"
                .formatted(Numbers.plain(1 / slowest), Numbers.plain(1 / (slowest * slowest)));
    return Optional.of(
        "every mode decays by itself, the slowest with a time constant of %s. To speed it up, set %s"
            .formatted(span(scenario, 1 / slowest), remedy));
  }

  /** The time in which a quantity that grows by this factor in a step grows by e. */
  private static String span(Scenario scenario, double growth) {
    double steps = 1 / Math.log(growth);
    return scenario.period() > 0
        ? Numbers.rough(steps * scenario.period()) + " s"
        : Numbers.rough(steps) + " steps";
  }
}
