package io.handsoff.cli.flags;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.format.Csv;
import io.handsoff.cli.picture.Picture;
import io.handsoff.cli.picture.Shown;
import io.handsoff.cli.picture.StatePlane;
import io.handsoff.cli.plot.Figure;
import io.handsoff.cli.scenario.Burns;
import io.handsoff.cli.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that ask for a table or a picture in a file. */
public final class OutputFlags {
  @Option(
      names = "--csv",
      paramLabel = "OUT",
      description = "Writes the inputs and states, a row per step, for a spreadsheet.")
  private @Nullable Path csv;

  @Option(names = "--plot", paramLabel = "OUT", description = "Draws them, as OUT.png or OUT.svg.")
  private @Nullable Path plot;

  @Option(
      names = "--burns",
      paramLabel = "OUT",
      description = "Writes a CSV row per burn: its start, duration, size and direction.")
  private @Nullable Path burns;

  @Option(
      names = "--plot-states",
      paramLabel = "I,J",
      description =
          "Makes the plot one of state J against state I, with the limits on them. Give names, or"
              + " numbers from 1.")
  private @Nullable String plotStates;

  public boolean any() {
    return csv != null || plot != null || burns != null;
  }

  /** Refuses what could not be written, before any work is spent on it. */
  public void check(Scenario scenario, ServerFlags server) {
    List<Path> taken = new ArrayList<>(scenario.files());
    taken.addAll(server.files());
    if (csv != null) {
      new OutputFile("--csv", csv).check(taken);
      taken.add(csv);
    }
    if (burns != null) {
      new OutputFile("--burns", burns).check(taken);
      taken.add(burns);
    }
    if (plot != null) {
      new PlotFile(plot).check(taken);
    }
    if (plotStates != null) {
      if (plot == null) {
        throw Failure.badInput("--plot-states needs --plot OUT.");
      }
      plane(plotStates, scenario);
    }
  }

  /** The picture, if one was asked for. It is against time, unless it is of two states. */
  public Optional<Picture> picture(
      Scenario scenario, Supplier<Shown> shown, Function<Shown, Picture> againstTime) {
    if (plot == null) {
      return Optional.empty();
    }
    Shown what = shown.get();
    if (plotStates == null || what.trajectory().states().length == 0) {
      return Optional.of(againstTime.apply(what));
    }
    int[] states = plane(plotStates, scenario);
    return Optional.of(new StatePlane(scenario, what, states[0], states[1]));
  }

  /** Writes those of the tables that were asked for. */
  public void write(Supplier<Csv> steps, Supplier<Burns> allBurns) {
    if (csv != null) {
      new OutputFile("--csv", csv).write(steps.get()::writeTo);
    }
    if (burns != null) {
      new OutputFile("--burns", burns).write(allBurns.get()::writeTo);
    }
  }

  /** Writes the figure of a {@link #picture}. */
  public void write(Figure figure) {
    new PlotFile(Objects.requireNonNull(plot)).write(figure);
  }

  private static int[] plane(String pair, Scenario scenario) {
    List<String> names = scenario.stateNames();
    int[] states =
        Arrays.stream(pair.split(",", -1))
            .map(String::strip)
            .mapToInt(
                word ->
                    names.contains(word) || !word.matches("\\d{1,9}")
                        ? names.indexOf(word)
                        : Integer.parseInt(word) - 1)
            .toArray();
    if (states.length != 2
        || states[0] == states[1]
        || Arrays.stream(states).anyMatch(state -> state < 0 || state >= names.size())) {
      throw Failure.badInput(
          "--plot-states is %s. Give two different states, by name or by number from 1 to %s."
              .formatted(pair, names.size()));
    }
    return states;
  }
}
