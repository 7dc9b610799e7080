package io.handsoff.cli.scenario;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.files.LoopKeys;
import io.handsoff.cli.files.ProblemFile;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Printable;
import io.handsoff.client.Constraint;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.Problem;
import io.handsoff.client.Solution;
import io.handsoff.client.Target;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.regex.Pattern;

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
  private final List<double[]> givenStates;

  /** The problem is the file's, with another alpha or time scale if a flag gave one. */
  public Scenario(Path path, ProblemFile file, Problem problem, List<double[]> givenStates) {
    this.path = path;
    this.file = file;
    this.problem = problem;
    this.givenStates = givenStates;
  }

  public Path path() {
    return path;
  }

  public String name() {
    return Printable.of(path.toString());
  }

  /** For a plot. */
  public String title() {
    return Printable.of(String.valueOf(path.getFileName()));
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

  /** The state to start from, for a command that takes no more than one. */
  public double[] onlyStart(String what) {
    if (starts().size() > 1) {
      throw Failure.badInput(
          path + ": " + what + " starts from one state. Choose it with --state.");
    }
    return starts().get(0);
  }

  /** The input of the step before the first; empty for the trim. */
  public double[] previousInput() {
    return file.previousInput();
  }

  public LoopKeys loop() {
    return file.loop();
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

  /** The step at which a timed transfer ends. */
  public OptionalLong arrival() {
    return problem.target().map(Target::arrivalStep).orElse(OptionalLong.empty());
  }

  /** Whether the server chooses the target's state, among those that have the given outputs. */
  public boolean targetsOutputs() {
    return problem.target().filter(target -> target.outputs().length > 0).isPresent();
  }

  /** The state that a plan steers to. Older servers do not say, and take only states. */
  public double[] target(Solution plan) {
    return plan.target().length > 0
        ? plan.target()
        : problem.target().map(Target::state).orElse(new double[problem.plant().stateCount()]);
  }

  /** The problem's constraints, in their order. */
  public List<Limit> limits() {
    List<Limit> limits = new ArrayList<>();
    for (Constraint constraint : problem.constraints()) {
      String name = constraint.name();
      limits.add(
          Limit.of(
              name.isEmpty() ? "constraints[" + limits.size() + "]" : Printable.of(name),
              constraint));
    }
    return limits;
  }

  /** Whether any input has a limit on its change. */
  public boolean limitsChanges() {
    return Arrays.stream(problem.inputChangeMax()).anyMatch(Double::isFinite);
  }

  /** Whether the problem has constraints or change limits. */
  public boolean isConstrained() {
    return !problem.constraints().isEmpty() || limitsChanges();
  }

  /** Seconds per step; 0 where a discrete plant does not say. */
  public double period() {
    return problem.plant().samplePeriod();
  }

  /** A step, with its time if there is one. */
  public String moment(long step) {
    return "step " + step + (period() > 0 ? " (" + Numbers.plain(step * period()) + " s)" : "");
  }

  /** Fuel times the period, which is a delta-v or an impulse. Empty without a period. */
  public OptionalDouble impulse(double fuel) {
    return period() > 0 ? OptionalDouble.of(fuel * period()) : OptionalDouble.empty();
  }

  /** The file and the line of a key. */
  public String locate(String key) {
    return file.locate(key);
  }

  /** A server's refusal in the user's terms: the flag, or the file, line and key, at fault. */
  public Failure explain(InvalidRequestException refusal) {
    String field =
        file.keyOf(refusal.field().replaceFirst("^((open|measurement|problem|options)\\.)+", ""));
    String key = field.replaceFirst("\\[.*", "");
    if (key.matches("alpha|time_scale") && !problem.equals(file.problem())) {
      return Failure.refused(problem.alpha().isPresent() ? "--alpha" : "--time-scale", refusal);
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
