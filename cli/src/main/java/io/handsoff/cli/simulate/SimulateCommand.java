package io.handsoff.cli.simulate;

import io.handsoff.cli.console.Console;
import io.handsoff.cli.console.Exit;
import io.handsoff.cli.console.Failure;
import io.handsoff.cli.flags.Connection;
import io.handsoff.cli.flags.EmbeddedServer;
import io.handsoff.cli.flags.OutputFlags;
import io.handsoff.cli.flags.ProblemFlags;
import io.handsoff.cli.flags.ServerFlags;
import io.handsoff.cli.flags.SolverFlags;
import io.handsoff.cli.format.Table;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.HorizonRule;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.LoopSettings;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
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
      "  handsoff simulate examples/rendezvous.yaml --compare lqr"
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

  @Option(
      names = "--compare",
      paramLabel = "lqr",
      description = "Also runs an LQR with the same filter, tuned to be just as accurate.")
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
    if (compare != null && !compare.equalsIgnoreCase("lqr")) {
      throw Failure.badInput("--compare is " + compare + ". Give lqr.");
    }
    try (Connection connection = server.connect(embedded)) {
      Scenario scenario = problem.read(file, console);
      loop.check(scenario);
      if (baselineHorizon != null && (scenario.isConstrained() || scenario.arrival().isPresent())) {
        throw Failure.badInput(
            "--baseline knows no constraints, change limits or arrival. Try --compare lqr.");
      }
      LoopSettings settings = loop.settings(scenario, server.timeout());
      outputs.check(scenario, server);
      try {
        return simulate(connection.client(), scenario, settings);
      } catch (InvalidRequestException refusal) {
        throw scenario.explain(refusal);
      }
    }
  }

  private int simulate(HandsoffClient client, Scenario scenario, LoopSettings settings) {
    PrintWriter terminal =
        console.interactive() ? console.err() : new PrintWriter(Writer.nullWriter());
    Simulation simulation =
        new Simulation(client, scenario, loop, settings, terminal, outputs.any());
    LoopRecord ours = simulation.fly("simulating", solver.options(scenario));
    Map<String, LoopRecord> rivals = new LinkedHashMap<>();
    if (baselineHorizon != null) {
      rivals.put("baseline", baseline(simulation, baselineHorizon));
    }
    if (compare != null) {
      rivals.put("lqr", LqrTuning.match(simulation, scenario, ours));
    }
    Remarks remarks = new Remarks(scenario, loop.steps(scenario), loop.disturbs(scenario));
    Optional<String> unfinished = remarks.unfinished(client, ours);
    PrintWriter out = console.out();
    if (json) {
      out.println(new LoopJson(scenario).of(ours, rivals, unfinished.isPresent()));
    } else {
      new LoopSummary(scenario, ours, rivals).print(out);
      List<String> notes = new ArrayList<>(remarks.ending("The loop", ours));
      rivals.forEach((name, rival) -> notes.addAll(remarks.ending("The " + name, rival)));
      unfinished.ifPresent(notes::add);
      remarks.pace(ours, simulation.analysis()).ifPresent(notes::add);
      notes.forEach(note -> new Table().row(note).print(out));
    }
    out.flush();
    LoopCurves curves = new LoopCurves(scenario, ours, rivals);
    outputs.write(scenario, curves::table, curves::shown, curves::figure);
    return ours.diverged() ? Exit.NO_PLAN : Exit.of(ours.lastCommand().orElseThrow().outcome());
  }

  private LoopRecord baseline(Simulation simulation, int horizon) {
    try {
      return simulation.fly("baseline", solver.withRule(HorizonRule.FULL_STATE, horizon));
    } catch (InvalidRequestException refusal) {
      throw Failure.refused("--baseline", refusal);
    }
  }
}
