package io.handsoff.cli.solve;

import io.handsoff.cli.console.Console;
import io.handsoff.cli.console.Exit;
import io.handsoff.cli.console.Failure;
import io.handsoff.cli.flags.Connection;
import io.handsoff.cli.flags.EmbeddedServer;
import io.handsoff.cli.flags.OutputFlags;
import io.handsoff.cli.flags.ProblemFlags;
import io.handsoff.cli.flags.ServerFlags;
import io.handsoff.cli.flags.SolverFlags;
import io.handsoff.cli.format.Csv;
import io.handsoff.cli.picture.Shown;
import io.handsoff.cli.picture.TimePlot;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.Extras;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.Solution;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code handsoff solve}. */
@Command(
    name = "solve",
    description = "Plans all future inputs from the state in each problem file.",
    footer = {
      "  handsoff solve examples/rendezvous.yaml --plot plan.png",
      "  handsoff solve examples/rendezvous.yaml --time-scale 10 --state 50,200,0,0",
      "  handsoff solve examples/saddle.yaml --rule full-state --horizon 200 --json"
    })
public final class SolveCommand implements Callable<Integer> {
  private final Console console;
  private final EmbeddedServer embedded;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "A problem, in YAML or JSON.")
  private List<Path> files = new ArrayList<>();

  @Option(names = "--json", description = "Prints a line of JSON per state, not the summary.")
  private boolean json;

  @Mixin private OutputFlags outputs = new OutputFlags();

  @Option(
      names = "--predict",
      paramLabel = "N",
      description = "Adds the first N predicted states. Also the length of a table or plot.")
  private int predict;

  @Option(names = "--costates", description = "Adds the costates, which prove optimality.")
  private boolean costates;

  @Mixin private ProblemFlags problem = new ProblemFlags();
  @Mixin private SolverFlags solver = new SolverFlags();
  @Mixin private ServerFlags server = new ServerFlags();

  private boolean printed;

  public SolveCommand(Console console, EmbeddedServer embedded) {
    this.console = console;
    this.embedded = embedded;
  }

  @Override
  public Integer call() {
    solver.check();
    Failure.requireAtLeast(0, "--predict", predict);
    int exit = Exit.PLAN;
    try (Connection connection = server.connect(embedded)) {
      for (Path file : files) {
        exit = Math.max(exit, solveFile(connection, file));
      }
    }
    return exit;
  }

  /** A bad file does not keep the others from being solved. */
  private int solveFile(Connection connection, Path file) {
    try {
      Scenario scenario = problem.read(file, console);
      List<double[]> states = scenario.starts();
      if (outputs.any() && (files.size() > 1 || states.size() > 1)) {
        throw Failure.badInput(
            file
                + ": --csv, --burns and --plot show one plan. Give one file, and one state with --state.");
      }
      outputs.check(scenario, server);
      int exit = Exit.PLAN;
      for (double[] state : states) {
        try {
          exit = Math.max(exit, solve(connection.client(), scenario, state));
        } catch (InvalidRequestException refusal) {
          throw scenario.explain(refusal);
        }
      }
      return exit;
    } catch (Failure failure) {
      console.complain(failure);
      return failure.exitCode();
    }
  }

  private int solve(HandsoffClient client, Scenario scenario, double[] state) {
    Solution solution =
        client.solve(
            scenario.problem(),
            scenario.from(state),
            solver.options(scenario),
            new Extras(predict, costates));
    Plan plan = new Plan(client, scenario, state, solver, solution);
    PrintWriter out = console.out();
    if (json) {
      out.println(PlanJson.of(scenario, plan));
    } else {
      if (printed) {
        out.println();
      }
      new PlanSummary(scenario, plan).print(out);
      printed = true;
    }
    out.flush();
    if (!solution.outcome().hasPlan()) {
      if (outputs.any()) {
        console.say("There is no plan, so no table or plot was written.");
      }
      return Exit.NO_PLAN;
    }
    outputs.write(() -> table(scenario, plan), () -> plan.burns(Integer.MAX_VALUE));
    outputs
        .picture(
            scenario,
            () -> shown(scenario, plan),
            shown ->
                new TimePlot(scenario, shown)
                    .withSwitching(plan.switching(shown.trajectory().inputs().length)))
        .ifPresent(
            picture -> outputs.write(picture.figure(new PlanSummary(scenario, plan).verdict())));
    return Exit.of(solution.outcome());
  }

  private Csv table(Scenario scenario, Plan plan) {
    Csv csv = plan.worthShowing().addTo(new Csv(scenario.step(), scenario.period()), "", scenario);
    return costates
        ? csv.add("next costate ", scenario.stateNames(), plan.solution().costates())
        : csv;
  }

  private static Shown shown(Scenario scenario, Plan plan) {
    Solution solution = plan.solution();
    return new Shown(
        plan.worthShowing(),
        scenario.target(solution),
        step -> solution.trim(),
        solution.contacts(),
        plan.coasts(),
        Map.of());
  }
}
