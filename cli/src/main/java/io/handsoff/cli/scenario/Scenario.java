package io.handsoff.cli.scenario;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.files.ProblemFile;
import io.handsoff.cli.files.ProblemFileException;
import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Printable;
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
public final class Scenario {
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

  public Scenario(Path path, ProblemFile file, @Nullable Double alpha, List<double[]> givenStates) {
    this.path = path;
    this.file = file;
    this.problem = alpha == null ? file.problem() : file.problem().toBuilder().alpha(alpha).build();
    this.alphaReplaced = alpha != null;
    this.givenStates = givenStates;
  }

  public Path path() {
    return path;
  }

  public String name() {
    return Printable.of(path.toString());
  }

  /** The problem file and those that it names. */
  public List<Path> files() {
    return file.files();
  }

  public Problem problem() {
    return problem;
  }

  /** The states to plan from: at least one. */
  public List<double[]> starts() {
    try {
      return givenStates.isEmpty() ? List.of(file.state()) : givenStates;
    } catch (ProblemFileException e) {
      throw Failure.badInput(e.getMessage() + ", or give --state");
    }
  }

  /** The states to analyze: perhaps none. */
  public double[][] region() {
    return givenStates.isEmpty() ? file.states() : givenStates.toArray(double[][]::new);
  }

  public Optional<double[][]> transform() {
    return file.transform();
  }

  public List<String> stateNames() {
    return file.stateNames().stream().map(Printable::of).toList();
  }

  public List<String> inputNames() {
    return file.inputNames().stream().map(Printable::of).toList();
  }

  public double[] target() {
    return problem.target().map(Target::state).orElse(new double[problem.plant().stateCount()]);
  }

  /** Seconds per step; 0 where a discrete plant does not say. */
  public double period() {
    return problem.plant().samplePeriod();
  }

  /** A step, with its time if there is one. */
  public String moment(long step) {
    return "step " + step + (period() > 0 ? " (" + Numbers.plain(step * period()) + " s)" : "");
  }

  public String describeAlpha(double used) {
    return Numbers.precise(used) + (problem.alpha().isEmpty() ? ", chosen by the server" : "");
  }

  /** A server's refusal in the user's terms: the flag, or the file, line and key, at fault. */
  public Failure explain(InvalidRequestException refusal) {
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
