package io.handsoff.cli.simulate;

import com.google.gson.JsonObject;
import io.handsoff.cli.console.Console;
import io.handsoff.cli.console.Exit;
import io.handsoff.cli.console.Failure;
import io.handsoff.cli.console.Progress;
import io.handsoff.cli.flags.Connection;
import io.handsoff.cli.flags.EmbeddedServer;
import io.handsoff.cli.flags.OutputFlags;
import io.handsoff.cli.flags.ProblemFlags;
import io.handsoff.cli.flags.ServerFlags;
import io.handsoff.cli.flags.SolverFlags;
import io.handsoff.cli.format.Csv;
import io.handsoff.cli.plot.Figure;
import io.handsoff.cli.scenario.Figures;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.ControlSession;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.HorizonRule;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Options;
import io.handsoff.client.Step;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Queue;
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
      "  handsoff simulate examples/rendezvous.yaml --noise 0.001 --tolerance 0.008"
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
      names = "--baseline",
      paramLabel = "N",
      description = "Also runs the textbook receding horizon of N steps, under the same noise.")
  private @Nullable Integer baselineHorizon;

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
    try (Connection connection = server.connect(embedded)) {
      Scenario scenario = problem.read(file, console);
      if (scenario.starts().size() > 1) {
        throw Failure.badInput(file + ": a loop starts from one state. Choose it with --state.");
      }
      loop.check(scenario.problem().plant().stateCount());
      outputs.check(scenario, server);

      HandsoffClient client = connection.client();
      LoopRecord ours = run(client, scenario, solver.options(scenario), "--horizon");
      LoopRecord baseline =
          baselineHorizon == null
              ? null
              : run(
                  client,
                  scenario,
                  solver.withRule(HorizonRule.FULL_STATE, baselineHorizon),
                  "--baseline");
      report(scenario, ours, baseline);
      outputs.write(() -> table(scenario, ours, baseline), () -> picture(scenario, ours, baseline));
      return ours.lastCommand().outcome().hasPlan() && ours.steps() == loop.steps()
          ? Exit.PLAN
          : Exit.NO_PLAN;
    }
  }

  private LoopRecord run(
      HandsoffClient client, Scenario scenario, Options options, String horizonFlag) {
    double[] start = scenario.starts().get(0);
    LoopSettings settings = loop.settings(start.length, server.timeout());
    PrintWriter terminal =
        console.interactive() ? console.err() : new PrintWriter(Writer.nullWriter());
    String label = horizonFlag.equals("--baseline") ? "baseline" : "simulating";
    try (ControlSession session = client.openSession(scenario.problem(), options, settings);
        Progress progress = new Progress(terminal, label, loop.steps(), System::nanoTime)) {
      SimulatedPlant plant = loop.plant(client.analyze(scenario.problem()).plant(), start);
      LoopRecord record = new LoopRecord(scenario, session.alpha(), session.trim(), outputs.any());
      Queue<double[]> inTransit =
          new ArrayDeque<>(Collections.nCopies(loop.delay(), session.trim()));
      do {
        double[] measured = plant.measure();
        long sent = System.nanoTime();
        Step step = session.step(measured);
        long nanos = System.nanoTime() - sent;
        record.replied(step.command().orElseThrow(() -> step.failure().orElseThrow()), nanos);
        inTransit.add(step.input());
        double[] input = inTransit.remove();
        record.applied(plant.state(), input);
        plant.advance(input);
        progress.finished(record.steps());
      } while (record.steps() < loop.steps() && !plant.diverged());
      record.ended(plant.state());
      return record;
    } catch (InvalidRequestException refusal) {
      throw refusal.field().endsWith("horizon")
          ? Failure.refused(horizonFlag, refusal)
          : scenario.explain(refusal);
    }
  }

  private void report(Scenario scenario, LoopRecord ours, @Nullable LoopRecord baseline) {
    if (json) {
      JsonObject line = LoopJson.of(scenario, ours);
      if (baseline != null) {
        line.add("baseline", LoopJson.of(baseline));
      }
      console.out().println(line);
    } else {
      new LoopSummary(scenario, loop.steps(), ours, baseline).print(console.out());
    }
    console.out().flush();
  }

  private static Csv table(Scenario scenario, LoopRecord ours, @Nullable LoopRecord baseline) {
    Csv csv = ours.trajectory().addTo(new Csv(scenario.period()), "", scenario);
    return baseline == null ? csv : baseline.trajectory().addTo(csv, "baseline ", scenario);
  }

  private static Figure picture(Scenario scenario, LoopRecord ours, @Nullable LoopRecord baseline) {
    String subtitle =
        "Closed loop: "
            + LoopSummary.cost(ours)
            + (baseline == null ? "" : ". Baseline: " + LoopSummary.cost(baseline));
    return new Figures(scenario, ours.trajectory(), baseline == null ? null : baseline.trajectory())
        .figure(subtitle, new double[0][]);
  }
}
