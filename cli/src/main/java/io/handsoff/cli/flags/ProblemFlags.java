package io.handsoff.cli.flags;

import io.handsoff.cli.console.Console;
import io.handsoff.cli.console.Failure;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.Problem;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that replace a part of the problem file. */
public final class ProblemFlags {
  @Option(
      names = "--alpha",
      paramLabel = "ALPHA",
      description = "Replaces the file's alpha. Larger settles sooner and spends more.")
  private @Nullable Double alpha;

  @Option(
      names = "--time-scale",
      paramLabel = "SECONDS",
      description =
          "Instead of alpha. Fuel spent this much later counts e times as much. A manoeuvre often"
              + " takes one to four times this long: tune shows how long.")
  private @Nullable Double timeScale;

  @Mixin private StateFlag states = new StateFlag();

  public Scenario read(Path path, Console console) {
    if (alpha != null && timeScale != null) {
      throw Failure.badInput("--alpha and --time-scale say the same thing. Give one of them.");
    }
    return states.read(path, console, this::replaced);
  }

  private Problem replaced(Problem problem) {
    if (alpha != null) {
      return problem.toBuilder().alpha(alpha).build();
    }
    return timeScale == null ? problem : problem.toBuilder().timeScale(timeScale).build();
  }
}
