package io.handsoff.cli.files;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Text;
import io.handsoff.cli.files.yaml.YamlTree;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a problem file says. Its syntax and sizes have been checked; whether the problem makes sense
 * is left to the server, whose refusals {@link #locate} traces back to a line.
 */
public final class ProblemFile {
  private final List<String> warnings = new ArrayList<>();
  private final Matrices matrices;
  private final Place file;
  private final Sources sources;

  private final Problem problem;
  private final LoopKeys loop;
  private final long step;
  private final double[] previousInput;
  private final @Nullable Numbers state;
  private final @Nullable Numbers furtherStates;
  private final @Nullable Numbers transform;
  private final List<String> stateNames;
  private final List<String> inputNames;
  private final List<String> stateUnits;
  private final List<String> inputUnits;
  private final List<String> phaseNames;

  private ProblemFile(Path path, Place file, Text text) throws ProblemFileException {
    matrices = new Matrices(path, warnings);
    this.file = file;
    sources = new Sources(file);
    Values values = new Values(matrices, sources, warnings);

    Section top = new Section(new Value(YamlTree.parse(text, file), file));
    matrices.define(top.optional("parameters"));
    ProblemKeys keys = new ProblemKeys(values, top);
    problem = keys.problem();
    step = keys.step();
    phaseNames = keys.phaseNames();
    PlantKeys model = keys.model();
    stateNames = model.stateNames();
    inputNames = model.inputNames();
    stateUnits = model.stateUnits();
    inputUnits = model.inputUnits();

    Plant plant = model.plant();
    int n = plant.stateCount();
    loop = new LoopKeys(values, top, plant);
    previousInput = values.each(top, "previousInput", plant.inputCount(), "input");
    state = values.optional(top, "state", Shape.vector(n, "state"));
    furtherStates = values.optional(top, "states", Shape.listOfStates(n));
    transform = values.optional(top, "transform", Shape.square(n));
    Names.checkOrder(values.labelled(), List.of(stateNames, inputNames, model.outputNames()));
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

  /** The step of the state on the problem's clock. */
  public long step() {
    return step;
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

  /** A distinct name for each state: as given, or else an orbit's, or x1, x2, ... */
  public List<String> stateNames() {
    return stateNames;
  }

  /** A distinct name for each input: as given, or else an orbit's, or u1, u2, ... */
  public List<String> inputNames() {
    return inputNames;
  }

  /** The unit of each state; empty text where it has none. */
  public List<String> stateUnits() {
    return stateUnits;
  }

  /** The unit of each input; empty text where it has none. */
  public List<String> inputUnits() {
    return inputUnits;
  }

  /** The name of each of the problem's phases; empty text where it has none, as a series' do. */
  public List<String> phaseNames() {
    return phaseNames;
  }

  /** Lines for standard error, each about a reading that was likely but not certain. */
  public Optional<String> warning() {
    return warnings.isEmpty()
        ? Optional.empty()
        : Optional.of(String.join("\n", warnings.stream().distinct().toList()));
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
}
