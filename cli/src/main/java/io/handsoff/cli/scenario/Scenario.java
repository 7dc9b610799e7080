package io.handsoff.cli.scenario;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.files.LoopKeys;
import io.handsoff.cli.files.ProblemFile;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Printable;
import io.handsoff.client.Constraint;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.Phase;
import io.handsoff.client.Problem;
import io.handsoff.client.Solution;
import io.handsoff.client.Start;
import io.handsoff.client.Target;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem file, with what the flags replaced in it. Steps that go in and out count from the
 * start, as a plan's do, and only {@link #step} and the text for people are on the problem's clock.
 */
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
  private final List<Limit> limits;
  private final List<Actuator> actuators;

  /** What holds at every step; null where phases change it. */
  private final @Nullable Phase constant;

  /** The problem is the file's, with another alpha or time scale if a flag gave one. */
  public Scenario(Path path, ProblemFile file, Problem problem, List<double[]> givenStates) {
    this.path = path;
    this.file = file;
    this.problem = problem;
    this.givenStates = givenStates;
    this.limits = limits(problem, file.step());
    this.actuators =
        Actuator.of(problem, printable(file.inputNames()), printable(file.inputUnits()));
    this.constant = problem.phases().isEmpty() ? problem.at(0) : null;
  }

  private static List<Limit> limits(Problem problem, long firstStep) {
    List<Limit> limits = new ArrayList<>();
    for (Constraint constraint : problem.constraints()) {
      String given = Printable.of(constraint.name());
      String name = given.isEmpty() ? "constraints[" + limits.size() + "]" : given;
      limits.add(Limit.of(name, constraint, firstStep, problem.period()));
    }
    return List.copyOf(limits);
  }

  private static List<String> printable(List<String> texts) {
    return texts.stream().map(Printable::of).toList();
  }

  /** A name with its unit, if it has one. */
  public static String label(String name, String unit) {
    return unit.isEmpty() ? name : name + " (" + unit + ")";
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
    return printable(file.stateNames());
  }

  public List<String> inputNames() {
    return printable(file.inputNames());
  }

  public List<String> stateUnits() {
    return printable(file.stateUnits());
  }

  public List<String> inputUnits() {
    return printable(file.inputUnits());
  }

  /** One for each of the problem's phases; empty where it has none. */
  public List<String> phaseNames() {
    return printable(file.phaseNames());
  }

  /** The problem's clock at the start. */
  public long step() {
    return file.step();
  }

  /** A state at the start, with the input before it. */
  public Start from(double[] state) {
    return Start.of(state).atStep(step()).withPreviousInput(previousInput());
  }

  /** The step at which a timed transfer ends, if that is still to come. */
  public OptionalLong arrival() {
    return problem.target().stream()
        .flatMapToLong(target -> target.arrivalStep().stream())
        .map(arrival -> arrival - step())
        .filter(left -> left > 0)
        .findFirst();
  }

  /** The steps over which a plan keeps the constraints, where there is no target. */
  public OptionalInt window() {
    return problem.target().map(Target::window).orElse(OptionalInt.empty());
  }

  /** The steps of a timed transfer or a window. Empty for a plan that has no end. */
  public OptionalLong length() {
    return window().isPresent() ? OptionalLong.of(window().getAsInt()) : arrival();
  }

  /** Whether no state is asked for at all. */
  public boolean endsAnywhere() {
    return length().isPresent()
        && problem
            .target()
            .filter(goal -> goal.state().length + goal.outputs().length == 0)
            .isPresent();
  }

  public List<Actuator> actuators() {
    return actuators;
  }

  /** The bounds and weights of a step. */
  public Phase at(int k) {
    return constant != null ? constant : problem.at(step() + k);
  }

  /** What an input costs at a step, counted from zero. */
  public double fuel(int k, double[] input) {
    if (Trajectory.peak(input) == 0) {
      return 0;
    }
    double[] weights = at(k).inputWeights();
    double fuel = 0;
    for (Actuator actuator : actuators) {
      fuel += actuator.of(weights) * actuator.size(input);
    }
    return fuel;
  }

  /** Whether the inputs' units say that their impulse is a change of velocity in m/s. */
  public boolean spendsDeltaV() {
    String unit = problem.plant().isImpulsive() ? "m/s" : "m/s(\\^?2|\u00B2|/s)";
    return period() > 0 && actuators.stream().allMatch(each -> each.unit().matches(unit));
  }

  /** Whether the server chooses the target's state, among those that have the given outputs. */
  public boolean targetsOutputs() {
    return problem.target().filter(target -> target.outputs().length > 0).isPresent();
  }

  /**
   * The state that a plan steers to; NaN if none. Older servers do not say, and take only states.
   */
  public double[] target(Solution plan) {
    if (endsAnywhere()) {
      return nowhere();
    }
    return plan.target().length > 0
        ? plan.target()
        : problem.target().map(Target::state).orElse(new double[problem.plant().stateCount()]);
  }

  /** A target whose every state is free. */
  public double[] nowhere() {
    return DoubleStream.generate(() -> Double.NaN).limit(problem.plant().stateCount()).toArray();
  }

  /** The problem's constraints, in their order. */
  public List<Limit> limits() {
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
    return problem.samplePeriod();
  }

  /** A step as the clock shows it, with its time if there is one. */
  public String moment(long k) {
    long clock = step() + k;
    return "step " + clock + (period() > 0 ? " (" + Numbers.plain(clock * period()) + " s)" : "");
  }

  /**
   * Fuel times the period, which is a delta-v or an impulse. Impulsive inputs are that already.
   * Empty without a period.
   */
  public OptionalDouble impulse(double fuel) {
    return period() > 0
        ? OptionalDouble.of(problem.plant().isImpulsive() ? fuel : fuel * period())
        : OptionalDouble.empty();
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
