package io.handsoff.cli.flags;

import io.handsoff.cli.console.Console;
import io.handsoff.cli.console.Failure;
import io.handsoff.cli.files.ProblemFile;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.Problem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Option;

/** The flag that replaces the problem file's state. */
public final class StateFlag {
  @Option(
      names = "--state",
      paramLabel = "X1,X2,...",
      description = "Replaces the file's state. Repeat it for several states.")
  private List<NumberList> states = new ArrayList<>();

  /** Reads the file, and makes the given change to its problem. */
  public Scenario read(Path path, Console console, UnaryOperator<Problem> change) {
    ProblemFile file;
    try {
      file = ProblemFile.read(path);
    } catch (ProblemFileException e) {
      throw Failure.badInput(String.valueOf(e.getMessage()));
    }
    file.warning().ifPresent(console::say);
    int count = file.problem().plant().stateCount();
    return new Scenario(
        path,
        file,
        change.apply(file.problem()),
        states.stream().map(x -> x.onePerState("--state", count)).toList());
  }
}
