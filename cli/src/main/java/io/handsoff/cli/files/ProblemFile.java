package io.handsoff.cli.files;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Text;
import io.handsoff.cli.files.yaml.Node;
import io.handsoff.cli.files.yaml.YamlTree;
import io.handsoff.client.Constraint;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a problem file says. Its syntax and sizes have been checked; whether the problem makes sense
 * is left to the server, whose refusals {@link #locate} traces back to a line.
 */
public final class ProblemFile {
  private final List<String> warnings = new ArrayList<>();
  private final List<Numbers> labelled = new ArrayList<>();
  private final Matrices matrices;
  private final Place file;
  private final Sources sources;
  private final Values values;
  private final Problem problem;
  private final LoopKeys loop;
  private final double[] previousInput;
  private final @Nullable Numbers state;
  private final @Nullable Numbers furtherStates;
  private final @Nullable Numbers transform;
  private final List<String> stateNames;
  private final List<String> inputNames;

  private ProblemFile(Path path, Place file, Text text) throws ProblemFileException {
    matrices = new Matrices(path, warnings);
    this.file = file;
    sources = new Sources(file);
    values = new Values(matrices, sources, labelled);

    Section top = new Section(new Value(YamlTree.parse(text, file), file));
    matrices.define(top.optional("parameters"));
    Plant plant = plant(top);
    int n = plant.stateCount();
    stateNames = names(top.optional("stateNames"), n, "state", "x");
    problem = problem(top, plant);
    loop = new LoopKeys(values, top, plant);
    previousInput = values.each(top, "previousInput", plant.inputCount(), "input");
    state = values.optional(top, "state", Shape.vector(n, "state"));
    furtherStates = values.optional(top, "states", Shape.listOfStates(n));
    transform = values.optional(top, "transform", Shape.square(n));
    inputNames = names(top.optional("inputNames"), plant.inputCount(), "input", "u");
    Names.checkOrder(labelled, stateNames, inputNames);
    if (text.codePage() && !List.of(stateNames, inputNames).toString().matches("\\p{ASCII}*")) {
      warnings.add(file.say("names are read as Windows-1252; if they look wrong, save as UTF-8"));
    }
  }

  /** Reads a YAML or JSON file, and the files that it names. */
  public static ProblemFile read(Path path) throws ProblemFileException {
    Place file = Place.of(path.toString());
    try {
      return new ProblemFile(path, file, Text.read(path, file));
    } catch (IOException e) {
      throw file.refuse(Text.whyUnreadable(path, e));
    }
  }

  /** The problem. */
  public Problem problem() {
    return problem;
  }

  /** What only a closed loop uses. */
  public LoopKeys loop() {
    return loop;
  }

  /** The input of the step before the first; empty for the trim. */
  public double[] previousInput() {
    return previousInput.clone();
  }

  /** This file and those that it takes numbers from, which no output may replace. */
  public List<Path> files() {
    return matrices.files();
  }

  /** The state to start from, for a command that cannot do without one. */
  public double[] state() throws ProblemFileException {
    if (state == null) {
      int n = stateNames.size();
      throw file.under("state")
          .refuse("missing; add the state to start from, a list of " + Place.count(n, "number"));
    }
    return state.vector();
  }

  /** The states to analyze: {@code state}, then those of {@code states}. There may be none. */
  public double[][] states() {
    List<double[]> all = new ArrayList<>();
    if (state != null) {
      all.add(state.vector());
    }
    if (furtherStates != null) {
      all.addAll(Arrays.asList(furtherStates.matrix()));
    }
    return all.toArray(new double[0][]);
  }

  /** T, by rows; empty when it is left to the server. */
  public Optional<double[][]> transform() {
    return transform == null ? Optional.empty() : Optional.of(transform.matrix());
  }

  /** A distinct name for each state: as given, or else x1, x2, ... */
  public List<String> stateNames() {
    return stateNames;
  }

  /** A distinct name for each input: as given, or else u1, u2, ... */
  public List<String> inputNames() {
    return inputNames;
  }

  /** Lines for standard error, each about a reading that was likely but not certain. */
  public Optional<String> warning() {
    return warnings.isEmpty() ? Optional.empty() : Optional.of(String.join("\n", warnings));
  }

  /**
   * Where a field that a server's refusal names, such as {@code problem.plant.a[1]}, was written:
   * {@code file:line}, or the file alone if the field is not in it.
   */
  public String locate(String field) {
    return sources.locate(field);
  }

  /** The key that a request's field was made from, where their names differ; else the field. */
  public String keyOf(String field) {
    return sources.unalias(field);
  }

  private Plant plant(Section top) throws ProblemFileException {
    Section plant =
        values.section(top.required("plant", "add it, with time, a and b indented below"));
    boolean continuous =
        isContinuous(
            plant.required(
                "time", "write continuous for dx/dt = A x + B u, or discrete for x(k+1)"));
    Numbers a = values.numbers(plant.required("a", "give the matrix A"), Shape.square(Shape.ANY));
    Value value = plant.required("b", "give the matrix B");
    if (a.height() == 1
        && value.node() instanceof Node.Items list
        && list.items().size() > 1
        && Matrices.isFlat(list)) {
      throw value
          .place()
          .refuse("a flat list is a column, but a has one row; for a row, write [[1, 2]]");
    }
    Shape shape = Shape.rowPerState(a.height(), statedInputs(top));
    // Lists that disagree with B are refused in their turn, where the message is plainer.
    Numbers b = values.checked(value, matrices.read(value, shape), shape.withAnyColumns(), false);
    if (continuous) {
      plant.required("samplePeriod", "a continuous plant needs the seconds that a step lasts");
    }
    double seconds = values.number(plant, "samplePeriod").orElse(0);
    return (continuous
            ? Plant.continuous(a.matrix(), b.matrix(), seconds)
            : Plant.discrete(a.matrix(), b.matrix(), seconds))
        .withForcing(values.vector(plant, "forcing", a.height(), "state"));
  }

  private static boolean isContinuous(Value time) throws ProblemFileException {
    String word = time.node() instanceof Node.Scalar scalar ? scalar.text() : "";
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "continuous" -> true;
      case "discrete" -> false;
      default ->
          throw time.place()
              .refuse(
                  (word.isEmpty() ? "" : "is " + Place.quote(word) + "; ")
                      + "write continuous or discrete");
    };
  }

  /** The number of inputs, where a list with an item per input gives it away. */
  private static int statedInputs(Section top) {
    for (String key : List.of("inputNames", "inputMax", "inputMin", "inputWeights")) {
      Value value = top.optional(key);
      if (value != null
          && value.node() instanceof Node.Items list
          && (key.equals("inputNames") || Matrices.isFlat(list))) {
        return list.items().size();
      }
    }
    return Shape.ANY;
  }

  private Problem problem(Section top, Plant plant) throws ProblemFileException {
    int m = plant.inputCount();
    top.required("inputMax", "give the largest input, or inf for no bound");
    top.requireOneOf("alpha", "timeScale");
    Problem.Builder builder =
        Problem.builder(plant)
            .inputMax(values.each(top, "inputMax", m, "input"))
            .inputMin(values.each(top, "inputMin", m, "input"))
            .inputWeights(values.each(top, "inputWeights", m, "input"))
            .inputChangeMax(values.each(top, "inputChangeMax", m, "input"));
    values.number(top, "alpha").ifPresent(builder::alpha);
    values.number(top, "timeScale").ifPresent(builder::timeScale);
    Value target = top.optional("target");
    if (target != null) {
      builder.target(new TargetKeys(values, values.section(target), plant, warnings).read());
    }
    List<Constraint> constraints = new ConstraintKeys(values, top, stateNames, m).read();
    return builder.constraints(constraints.toArray(Constraint[]::new)).build();
  }

  private static List<String> names(@Nullable Value value, int count, String each, String letter)
      throws ProblemFileException {
    return value == null ? Names.numbered(letter, count) : Names.read(value, count, each);
  }
}
