package io.handsoff.cli.simulate;

import com.google.gson.JsonObject;
import io.handsoff.cli.console.Console;
import io.handsoff.cli.console.Failure;
import io.handsoff.cli.console.Progress;
import io.handsoff.cli.flags.Connection;
import io.handsoff.cli.flags.EmbeddedServer;
import io.handsoff.cli.flags.OutputFlags;
import io.handsoff.cli.flags.ProblemFlags;
import io.handsoff.cli.flags.ServerFlags;
import io.handsoff.cli.flags.SolverFlags;
import io.handsoff.cli.format.Table;
import io.handsoff.cli.picture.Picture;
import io.handsoff.cli.picture.TimePlot;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.HorizonRule;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Options;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code handsoff simulate}. */
@Command(
    name = "simulate",
    description = "Runs the control loop against a simulated plant.",
    footer = {
      "  handsoff simulate examples/saddle.yaml --baseline 200 --plot loops.svg",
      "  handsoff simulate examples/saddle.yaml --kick 100:0.1,0 --delay 2",
      "  handsoff simulate examples/rendezvous.yaml --noise 0.001 --tolerance 0.008",
      "  handsoff simulate examples/rendezvous.yaml --compare lqr",
      "  handsoff simulate examples/pointing-band.yaml --runs 100 --plot runs.png"
    })
public final class SimulateCommand implements Callable<Integer> {
  private final Console console;
  private final EmbeddedServer embedded;

  @Parameters(paramLabel = "FILE", description = "A problem, in YAML or JSON.")
  private Path file = Path.of("");

  @Option(names = "--json", description = "Prints a line of JSON, not the summary.")
  private boolean json;

  @Mixin private OutputFlags outputs = new OutputFlags();
  @Mixin private LoopFlags loop = new LoopFlags();

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Flies N seeds from --seed on, on all cores, and reports their spread.")
  private @Nullable Integer runs;

  @Option(
      names = "--baseline",
      paramLabel = "N",
      description = "Also runs the textbook receding horizon of N steps, under the same noise.")
  private @Nullable Integer baselineHorizon;

  @Option(
      names = "--compare",
      paramLabel = "RIVAL",
      description =
          "Also runs a rival with the same filter: lqr, tuned to the same RMS error over the whole"
              + " run, or dead-band, tuned to keep the same box on the least fuel.")
  private @Nullable String compare;

  @Mixin private ProblemFlags problem = new ProblemFlags();
  @Mixin private SolverFlags solver = new SolverFlags();
  @Mixin private ServerFlags server = new ServerFlags();

  public SimulateCommand(Console console, EmbeddedServer embedded) {
    this.console = console;
    this.embedded = embedded;
  }

  @Override
  public Integer call() {
    solver.check();
    if (baselineHorizon != null) {
      Failure.requireAtLeast(1, "--baseline", baselineHorizon);
    }
    if (runs != null) {
      Failure.requireAtLeast(1, "--runs", runs);
    }
    if (compare != null && !compare.toLowerCase(Locale.ROOT).matches("lqr|dead-band")) {
      throw Failure.badInput("--compare is " + compare + ". Give lqr or dead-band.");
    }
    try (Connection connection = server.connect(embedded)) {
      Scenario scenario = problem.read(file, console);
      loop.check(scenario);
      if (baselineHorizon != null && (scenario.isConstrained() || scenario.length().isPresent())) {
        throw Failure.badInput(
            "--baseline knows no constraints, change limits or arrival. Try --compare lqr.");
      }
      LoopSettings settings = loop.settings(scenario, server.timeout());
      outputs.check(scenario, server);
      try {
        return simulate(connection, scenario, settings);
      } catch (InvalidRequestException refusal) {
        throw scenario.explain(refusal);
      }
    }
  }

  private int simulate(Connection connection, Scenario scenario, LoopSettings settings) {
    PrintWriter terminal =
        console.interactive() ? console.err() : new PrintWriter(Writer.nullWriter());
    Simulation simulation =
        new Simulation(connection, scenario, loop, settings, terminal, outputs.any());
    Options options = solver.options(scenario);
    LoopRecord ours = simulation.fly("simulating", options);
    Map<String, LoopRecord> rivals = new LinkedHashMap<>();
    List<String> notes = new ArrayList<>();
    if (baselineHorizon != null) {
      rivals.put("baseline", baseline(simulation, baselineHorizon));
    }
    if ("lqr".equalsIgnoreCase(compare)) {
      rivals.put("lqr", LqrTuning.match(simulation, scenario, ours));
    } else if (compare != null) {
      DeadBandTuning.Result best = DeadBandTuning.best(simulation, scenario, ours);
      rivals.put("dead-band", best.flight());
      notes.add(best.describe());
    }
    LoopCurves curves = new LoopCurves(scenario, ours, rivals);
    Optional<Picture> picture =
        outputs.picture(
            scenario,
            curves::shown,
            runs == null ? curves::withEstimates : shown -> new TimePlot(scenario, shown));
    Runs all = runs == null ? null : flyAll(runs, simulation, scenario, ours, picture);

    Remarks remarks = new Remarks(scenario, loop.steps(scenario), loop.disturbs(scenario));
    Optional<String> unfinished = remarks.unfinished(connection.client(), ours);
    PrintWriter out = console.out();
    if (json) {
      JsonObject line = new LoopJson(scenario).of(ours, rivals, unfinished.isPresent());
      if (all != null) {
        line.add("runs", all.json());
      }
      out.println(line);
    } else {
      if (all != null) {
        all.print(out);
      }
      String of = all == null ? scenario.name() : "Seed " + loop.seed();
      out.println(of + ": " + LoopSummary.cost(scenario, ours));
      new LoopSummary(scenario, ours, rivals).print(out);
      notes.addAll(remarks.ending("The loop", ours));
      rivals.forEach((name, rival) -> notes.addAll(remarks.ending("The " + name, rival)));
      unfinished.ifPresent(notes::add);
      remarks.window(ours).ifPresent(notes::add);
      remarks.timeScale(ours, simulation.analysis()).ifPresent(notes::add);
      notes.forEach(note -> new Table().row(note).print(out));
    }
    out.flush();
    outputs.write(curves::table, ours::burns);
    String subtitle = all == null ? curves.subtitle() : all.headline();
    picture.ifPresent(drawn -> outputs.write(drawn.figure(subtitle)));
    return all == null ? ours.exitCode() : all.exitCode();
  }

  private Runs flyAll(
      int count,
      Simulation simulation,
      Scenario scenario,
      LoopRecord first,
      Optional<Picture> picture) {
    if (count > 1 && !loop.isRandom(scenario)) {
      console.say(
          "Nothing here is random, so all runs are alike. Add sensors, --noise, or errors under truth.");
    }
    Runs all = new Runs(scenario);
    Options options = solver.options(scenario);
    try (Progress progress = simulation.progress("simulating", "run", count)) {
      InOrder.forEach(
          count,
          Runtime.getRuntime().availableProcessors(),
          i ->
              i == 0
                  ? first
                  : simulation.flyAgain(options, first.aim(), loop.seed() + i, picture.isPresent()),
          (run, i) -> {
            all.add(loop.seed() + i, run);
            picture.ifPresent(band -> band.include(run.trajectory()));
            progress.finished(i + 1);
          });
    }
    return all;
  }

  private LoopRecord baseline(Simulation simulation, int horizon) {
    try {
      return simulation.fly("baseline", solver.withRule(HorizonRule.FULL_STATE, horizon));
    } catch (InvalidRequestException refusal) {
      throw Failure.refused("--baseline", refusal);
    }
  }
}
