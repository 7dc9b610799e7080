package io.handsoff.cli.analyze;

import io.handsoff.cli.console.Console;
import io.handsoff.cli.console.Exit;
import io.handsoff.cli.flags.Connection;
import io.handsoff.cli.flags.EmbeddedServer;
import io.handsoff.cli.flags.ProblemFlags;
import io.handsoff.cli.flags.ServerFlags;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.Analysis;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.Query;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code handsoff analyze}. */
@Command(
    name = "analyze",
    description = {
      "Shows the modes, what can be reached, and the zero-input time K.",
      "Several states are the corners of a region."
    },
    footer = {
      "  handsoff analyze examples/rendezvous.yaml",
      "  handsoff analyze examples/saddle.yaml --state 2.3,-2.6 --state 0.5,0.2"
    })
public final class AnalyzeCommand implements Callable<Integer> {
  private final Console console;
  private final EmbeddedServer embedded;

  @Parameters(paramLabel = "FILE", description = "A problem, in YAML or JSON.")
  private Path file = Path.of("");

  @Option(names = "--json", description = "Prints a line of JSON, not the summary.")
  private boolean json;

  @Mixin private ProblemFlags problem = new ProblemFlags();
  @Mixin private ServerFlags server = new ServerFlags();

  public AnalyzeCommand(Console console, EmbeddedServer embedded) {
    this.console = console;
    this.embedded = embedded;
  }

  @Override
  public Integer call() {
    try (Connection connection = server.connect(embedded)) {
      Scenario scenario = problem.read(file, console);
      Analysis analysis;
      try {
        analysis =
            connection
                .client()
                .analyze(
                    scenario.problem(),
                    Query.of(scenario.region())
                        .atStep(scenario.step())
                        .withTransform(scenario.transform().orElse(new double[0][])));
      } catch (InvalidRequestException refusal) {
        throw scenario.explain(refusal);
      }
      if (json) {
        console.out().println(AnalysisJson.of(scenario, analysis));
      } else {
        new AnalysisSummary(scenario, analysis).print(console.out());
      }
      return !AnalysisSummary.isIllConditioned(analysis)
              && Arrays.stream(analysis.reach()).allMatch(reach -> reach >= 1)
          ? Exit.PLAN
          : Exit.NO_PLAN;
    }
  }
}
