package io.handsoff.cli;

import io.handsoff.cli.files.ProblemFile;
import io.handsoff.cli.files.ProblemFileException;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.Problem;
import io.handsoff.client.Target;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A problem file, with what the flags replaced in it. */
final class Scenario {
  /** The fields of a request that never come from the file. */
  private static final Map<String, String> FLAGS =
      Map.of(
          "horizon", "--horizon",
          "horizon_rule", "--rule",
          "predict_steps", "--predict",
          "want_costates", "--costates",
          "tolerance", "--tolerance",
          "delay", "--delay",
          "committed_inputs", "--delay",
          "step_budget", "--timeout");

  private final Path path;
  private final ProblemFile file;
  private final Problem problem;
  private final boolean alphaReplaced;
  private final List<double[]> givenStates;

  Scenario(Path path, ProblemFile file, @Nullable Double alpha, List<double[]> givenStates) {
    this.path = path;
    this.file = file;
    this.problem = alpha == null ? file.problem() : file.problem().toBuilder().alpha(alpha).build();
    this.alphaReplaced = alpha != null;
    this.givenStates = givenStates;
  }

  Path path() {
    return path;
  }

  String name() {
    return Console.printable(path.toString());
  }

  /** The problem file and those that it names. */
  List<Path> files() {
    return file.files();
  }

  Problem problem() {
    return problem;
  }

  /** The states to plan from: at least one. */
  List<double[]> starts() {
    try {
      return givenStates.isEmpty() ? List.of(file.state()) : givenStates;
    } catch (ProblemFileException e) {
      throw Failure.badInput(e.getMessage() + ", or give --state");
    }
  }

  /** The states to analyze: perhaps none. */
  double[][] region() {
    return givenStates.isEmpty() ? file.states() : givenStates.toArray(double[][]::new);
  }

  Optional<double[][]> transform() {
    return file.transform();
  }

  List<String> stateNames() {
    return file.stateNames().stream().map(Console::printable).toList();
  }

  List<String> inputNames() {
    return file.inputNames().stream().map(Console::printable).toList();
  }

  double[] target() {
    return problem.target().map(Target::state).orElse(new double[problem.plant().stateCount()]);
  }

  /** Seconds per step; 0 where a discrete plant does not say. */
  double period() {
    return problem.plant().samplePeriod();
  }

  /** A step, with its time if there is one. */
  String moment(long step) {
    return "step " + step + (period() > 0 ? " (" + Numbers.plain(step * period()) + " s)" : "");
  }

  String describeAlpha(double used) {
    return Numbers.precise(used) + (problem.alpha().isEmpty() ? ", chosen by the server" : "");
  }

  /** A server's refusal in the user's terms: the flag, or the file, line and key, at fault. */
  Failure explain(InvalidRequestException refusal) {
    String field = refusal.field().replaceFirst("^((open|measurement|problem|options)\\.)+", "");
    String key = field.replaceFirst("\\[.*", "");
    if (key.equals("alpha") && alphaReplaced) {
      return Failure.refused("--alpha", refusal);
    }
    if (key.matches("states?") && !givenStates.isEmpty()) {
      return Failure.refused("--state", refusal);
    }
    String flag = FLAGS.get(key);
    return flag != null
        ? Failure.refused(flag, refusal)
        : Failure.refused(
            file.locate(field) + (field.isEmpty() ? "" : ": " + asInAFile(field)), refusal);
  }

  private static String asInAFile(String field) {
    return Pattern.compile("_(\\w)")
        .matcher(field.replace(".values", ""))
        .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
  }
}
