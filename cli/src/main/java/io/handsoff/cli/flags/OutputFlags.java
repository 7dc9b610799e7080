package io.handsoff.cli.flags;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.format.Csv;
import io.handsoff.cli.plot.Figure;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Shown;
import io.handsoff.cli.scenario.StatePlane;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
      names = "--plot-states",
      paramLabel = "I,J",
      description =
          "Makes the plot one of state J against state I, with the limits on them. Give names, or"
              + " numbers from 1.")
  private @Nullable String plotStates;

  public boolean any() {
    return csv != null || plot != null;
  }

  /** Refuses what could not be written, before any work is spent on it. */
  public void check(Scenario scenario, ServerFlags server) {
    List<Path> taken = new ArrayList<>(scenario.files());
    taken.addAll(server.files());
    if (csv != null) {
      new OutputFile("--csv", csv).check(taken);
      taken.add(csv);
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

  /** Writes what was asked for. A plot is against time, unless it is of two states. */
  public void write(
      Scenario scenario,
      Supplier<Csv> table,
      Supplier<Shown> shown,
      Function<Shown, Figure> againstTime) {
    if (csv != null) {
      new OutputFile("--csv", csv).write(table.get()::writeTo);
    }
    if (plot != null) {
      Shown what = shown.get();
      new PlotFile(plot)
          .write(
              plotStates == null || what.trajectory().states().length == 0
                  ? againstTime.apply(what)
                  : plane(plotStates, scenario).figure(scenario, what));
    }
  }

  private static StatePlane plane(String pair, Scenario scenario) {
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
    return new StatePlane(states[0], states[1]);
  }
}
