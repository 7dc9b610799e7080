package io.handsoff.cli.files;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.yaml.Node;
import io.handsoff.client.Orbit;
import io.handsoff.client.Plant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Reads {@code plant}: matrices or an orbit, and the model's outputs. */
final class PlantKeys {
  /** Metres. An orbit of the Earth that is smaller was most likely given in kilometres. */
  private static final double EARTH_RADIUS = 6.35e6;

  private static final List<String> AXES = List.of("radial", "along-track", "cross-track");

  private final Values values;
  private final Section top;
  private final Plant plant;
  private final double[][] outputs;

  /** Whether it is an orbit whose lengths are known to be metres, since mu is the default. */
  private boolean metric;

  PlantKeys(Values values, Section top, SeriesKeys series) throws ProblemFileException {
    this.values = values;
    this.top = top;
    Section keys =
        values.section(top.required("plant", "add it, with time, a and b indented below"));
    Value orbit = keys.optional("orbit");
    Plant bare = orbit == null ? linear(keys, series) : onOrbit(keys, orbit, series);
    boolean impulsive = values.flag(keys, "impulsive");
    int states = bare.stateCount();
    plant =
        bare.withForcing(values.vector(keys, "forcing", states, "state")).withImpulsive(impulsive);
    Numbers c = values.optional(keys, "c", Shape.rowPerOutput(states));
    outputs = c == null ? new double[0][] : c.matrix();
  }

  Plant plant() {
    return plant;
  }

  /** C, by rows; empty if the model has no outputs. */
  double[][] outputs() {
    return outputs;
  }

  List<String> stateNames() throws ProblemFileException {
    List<String> usual =
        plant.orbit().isEmpty()
            ? Names.numbered("x", plant.stateCount())
            : Stream.concat(AXES.stream(), AXES.stream().map(axis -> axis + " speed")).toList();
    return Names.read(top.optional("stateNames"), usual, "state");
  }

  List<String> inputNames() throws ProblemFileException {
    List<String> usual =
        plant.orbit().isEmpty()
            ? Names.numbered("u", plant.inputCount())
            : AXES.stream().map(axis -> axis + " thrust").toList();
    return Names.read(top.optional("inputNames"), usual, "input");
  }

  List<String> outputNames() throws ProblemFileException {
    return Names.read(top.optional("outputNames"), Names.numbered("y", outputs.length), "output");
  }

  List<String> stateUnits() throws ProblemFileException {
    List<String> usual =
        metric
            ? List.of("m", "m", "m", "m/s", "m/s", "m/s")
            : Collections.nCopies(plant.stateCount(), "");
    return Names.units(top.optional("stateUnits"), usual, "state");
  }

  List<String> inputUnits() throws ProblemFileException {
    String thrust = plant.isImpulsive() ? "m/s" : "m/s^2";
    List<String> usual = Collections.nCopies(plant.inputCount(), metric ? thrust : "");
    return Names.units(top.optional("inputUnits"), usual, "input");
  }

  private Plant onOrbit(Section plantKeys, Value value, SeriesKeys series)
      throws ProblemFileException {
    plantKeys.requireOneOf("orbit", "time", "a", "b");
    Section keys = values.section(value);
    Value size = keys.required("semiMajorAxis", "give it in metres, from the centre of the Earth");
    Orbit orbit =
        Orbit.of(values.number(size), values.number(keys, "eccentricity").orElse(0))
            .withTrueAnomaly(values.number(keys, "trueAnomaly").orElse(0));
    OptionalDouble mu = values.number(keys, "mu");
    metric = mu.isEmpty();
    if (metric && orbit.semiMajorAxis() < EARTH_RADIUS) {
      throw size.refuse(
          "is inside the Earth; give metres from its centre, or mu for other units or another body");
    }
    if (!top.hasAny("period") && !series.repeats()) {
      plantKeys.required(
          "samplePeriod", "give the seconds that a step lasts, or period: the steps in one orbit");
    }
    return Plant.onOrbit(
        metric ? orbit : orbit.withMu(mu.getAsDouble()),
        values.number(plantKeys, "samplePeriod").orElse(0));
  }

  private Plant linear(Section keys, SeriesKeys series) throws ProblemFileException {
    boolean continuous =
        isContinuous(
            keys.required(
                "time", "write continuous for dx/dt = A x + B u, or discrete for x(k+1)"));
    Shape square = Shape.square(Shape.ANY);
    Numbers a =
        !keys.hasAny("a") && series.covers("a")
            ? series.first("a", square)
            : values.numbers(keys.required("a", "give the matrix A"), square);
    Shape shape = Shape.rowPerState(a.height(), statedInputs());
    Numbers b =
        !keys.hasAny("b") && series.covers("b")
            ? series.first("b", shape)
            : b(keys.required("b", "give the matrix B"), shape);
    if (continuous) {
      keys.required("samplePeriod", "a continuous plant needs the seconds that a step lasts");
    }
    double seconds = values.number(keys, "samplePeriod").orElse(0);
    return continuous
        ? Plant.continuous(a.matrix(), b.matrix(), seconds)
        : Plant.discrete(a.matrix(), b.matrix(), seconds);
  }

  private Numbers b(Value value, Shape shape) throws ProblemFileException {
    if (shape.rows() == 1
        && value.node() instanceof Node.Items list
        && list.items().size() > 1
        && Matrices.isFlat(list)) {
      throw value.refuse("a flat list is a column, but a has one row; for a row, write [[1, 2]]");
    }
    // Lists that disagree with B are refused in their turn, where the message is plainer.
    return values.checked(
        value, values.matrices().read(value, shape), shape.withAnyColumns(), false);
  }

  private static boolean isContinuous(Value time) throws ProblemFileException {
    String word = time.word();
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "continuous" -> true;
      case "discrete" -> false;
      default ->
          throw time.refuse(
              (word.isEmpty() ? "" : "is " + Place.quote(word) + "; ")
                  + "write continuous or discrete");
    };
  }

  /** The number of inputs, where a list with an item per input gives it away. */
  private int statedInputs() {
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

  /** Refuses {@code a} and {@code b} where they would replace those of an orbit. */
  static void forbidMatricesOnOrbit(Plant plant, Section keys) throws ProblemFileException {
    if (plant.orbit().isPresent()) {
      keys.forbid(
          "an orbit has no matrices to replace; give forcing, or the plant as a and b", "a", "b");
    }
  }
}
