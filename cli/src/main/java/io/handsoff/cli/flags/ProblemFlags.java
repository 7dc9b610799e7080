package io.handsoff.cli.flags;

import io.handsoff.cli.console.Console;
import io.handsoff.cli.console.Failure;
import io.handsoff.cli.files.ProblemFile;
import io.handsoff.cli.files.ProblemFileException;
import io.handsoff.cli.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that replace a part of the problem file. */
public final class ProblemFlags {
  @Option(
      names = "--alpha",
      paramLabel = "ALPHA",
      description = "Replaces the file's alpha. Larger settles sooner and spends more.")
  private @Nullable Double alpha;

  @Option(
      names = "--state",
      paramLabel = "X1,X2,...",
      description = "Replaces the file's state. Repeat it for several states.")
  private List<NumberList> states = new ArrayList<>();

  public Scenario read(Path path, Console console) {
    ProblemFile file;
    try {
      file = ProblemFile.read(path);
    } catch (ProblemFileException e) {
      throw Failure.badInput(String.valueOf(e.getMessage()));
    }
    file.warning().ifPresent(console::say);
    int count = file.problem().plant().stateCount();
    return new Scenario(
        path, file, alpha, states.stream().map(x -> x.onePerState("--state", count)).toList());
  }
}
