package io.handsoff.cli;

import io.handsoff.cli.files.ProblemFile;
import io.handsoff.cli.files.ProblemFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that replace a part of the problem file. */
final class ProblemFlags {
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

  Scenario read(Path path, Console console) {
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
