package io.handsoff.cli.tune;

import io.handsoff.cli.console.Console;
import io.handsoff.cli.console.Exit;
import io.handsoff.cli.console.Failure;
import io.handsoff.cli.flags.Connection;
import io.handsoff.cli.flags.EmbeddedServer;
import io.handsoff.cli.flags.PlotFile;
import io.handsoff.cli.flags.ServerFlags;
import io.handsoff.cli.flags.SolverFlags;
import io.handsoff.cli.flags.StateFlag;
import io.handsoff.cli.scenario.Scenario;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code handsoff tune}. */
@Command(
    name = "tune",
    description = "Shows fuel against settling time, for a range of time scales.",
    footer = {
      "  handsoff tune examples/rendezvous.yaml --plot tune.png",
      "  handsoff tune examples/rendezvous.yaml --settle-within 600"
    })
public final class TuneCommand implements Callable<Integer> {
  private final Console console;
  private final EmbeddedServer embedded;

  @Parameters(paramLabel = "FILE", description = "A problem, in YAML or JSON.")
  private Path file = Path.of("");

  @Option(names = "--json", description = "Prints a line of JSON per time scale, not the table.")
  private boolean json;

  @Option(names = "--plot", paramLabel = "OUT", description = "Draws it, as OUT.png or OUT.svg.")
  private @Nullable Path plot;

  @Option(
      names = "--settle-within",
      paramLabel = "SECONDS",
      description =
          "Finds the cheapest time scale that settles in this time, and the timed transfer of that"
              + " length.")
  private @Nullable Double within;

  @Mixin private StateFlag state = new StateFlag();
  @Mixin private SolverFlags solver = new SolverFlags();
  @Mixin private ServerFlags server = new ServerFlags();

  public TuneCommand(Console console, EmbeddedServer embedded) {
    this.console = console;
    this.embedded = embedded;
  }

  @Override
  public Integer call() {
    solver.check();
    if (within != null && !(within > 0)) {
      throw Failure.badInput("--settle-within is " + within + ". Give a positive time.");
    }
    try (Connection connection = server.connect(embedded)) {
      Scenario scenario = state.read(file, console, UnaryOperator.identity());
      check(scenario);
      Sweep sweep =
          new Sweep(
              connection.client(),
              scenario,
              scenario.onlyStart("a sweep"),
              solver.options(scenario));
      Setting cheapest = within == null ? null : sweep.cheapestWithin(within).orElse(null);
      TimedTransfer timed =
          within == null
              ? null
              : TimedTransfer.within(
                      within, connection.client(), scenario, solver.options(scenario))
                  .orElse(null);
      TuneReport report = new TuneReport(scenario, sweep.settings(), within, cheapest, timed);
      if (json) {
        report.printJson(console.out());
      } else {
        report.print(console.out());
      }
      if (sweep.timedOut()) {
        console.say("Longer time scales took too long to plan. --timeout SECONDS waits longer.");
      }
      if (plot != null) {
        new PlotFile(plot).write(report.figure());
      }
      boolean found =
          within == null
              ? sweep.settings().stream().anyMatch(Setting::keepsConstraints)
              : cheapest != null;
      return found ? Exit.PLAN : Exit.NO_PLAN;
    }
  }

  private void check(Scenario scenario) {
    if (!(scenario.period() > 0)) {
      throw Failure.badInput(
          file + ": a time scale needs a positive plant.samplePeriod. Give 1 to count in steps.");
    }
    if (scenario.arrival().isPresent()) {
      throw Failure.badInput(
          file + ": a timed transfer has no time scale to tune. Delete the target's arrival.");
    }
    if (scenario.window().isPresent()) {
      throw Failure.badInput(file + ": a window has no time scale to tune. Give a target's state.");
    }
    if (plot != null) {
      new PlotFile(plot)
          .check(Stream.concat(scenario.files().stream(), server.files().stream()).toList());
    }
  }
}
