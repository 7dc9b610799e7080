package io.handsoff.cli.files;

import static java.util.Objects.requireNonNull;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.numbers.Cube;
import io.handsoff.cli.files.numbers.Data;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Spelling;
import io.handsoff.cli.files.yaml.Node;
import io.handsoff.client.Phase;
import io.handsoff.client.Plant;
import io.handsoff.client.Steps;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads {@code series}: values for each step from 0, which become a phase of one step each. */
final class SeriesKeys {
  /** The share of a step by which a row's time may be off, for it is often rounded. */
  private static final double TIME_ROUNDING = 0.05;

  /** What one key gives for each step. A vector is a matrix of one row. */
  private record Column(String key, Place place, List<double[][]> steps) {}

  private final Values values;
  private final @Nullable Section keys;
  private final boolean repeats;
  private final List<Column> columns = new ArrayList<>();

  /** The tables that have a row for each step. */
  private final List<Numbers> tables = new ArrayList<>();

  SeriesKeys(Values values, Section top) throws ProblemFileException {
    this.values = values;
    Value value = top.optional("series");
    keys = value == null ? null : values.section(value);
    repeats = keys != null && values.flag(keys, "repeats");
  }

  boolean repeats() {
    return repeats;
  }

  /** Whether it gives a key for ever, so that the plant need not. */
  boolean covers(String key) {
    return repeats && requireNonNull(keys).hasAny(key);
  }

  /** The matrix of step 0, for a key that it {@link #covers}. */
  Numbers first(String key, Shape shape) throws ProblemFileException {
    values.sources().alias("plant." + key, "series." + key + "[0]");
    return matrices(requireNonNull(requireNonNull(keys).optional(key)), shape).get(0);
  }

  /** Reads the numbers, once their sizes are known. */
  void read(Plant plant) throws ProblemFileException {
    if (keys == null) {
      return;
    }
    PlantKeys.forbidMatricesOnOrbit(plant, keys);
    int states = plant.stateCount();
    for (String key : PhaseKeys.VARYING) {
      Value value = keys.optional(key);
      if (value == null) {
        continue;
      }
      List<double[][]> steps =
          switch (key) {
            case "a" -> asArrays(matrices(value, Shape.square(states)));
            case "b" -> asArrays(matrices(value, Shape.likeB(states, plant.inputCount())));
            case "forcing" -> rows(value, Shape.rowPerStep(states, "state"), false);
            default ->
                rows(
                    value,
                    Shape.rowPerStep(plant.inputCount(), "input").orNumber(),
                    Keys.isBound(key));
          };
      columns.add(new Column(key, value.place(), steps));
    }
    if (columns.isEmpty()) {
      throw keys.place().refuse("changes nothing; give " + String.join(", ", PhaseKeys.VARYING));
    }
  }

  /** The problem's period: the one stated, or else the length of a series that repeats. */
  int period(int stated) throws ProblemFileException {
    if (!repeats) {
      return stated;
    }
    int period = stated > 0 ? stated : length();
    for (Column column : columns) {
      if (column.steps().size() != period) {
        throw column
            .place()
            .refuse(
                "has %s, but repeats after %s; give one for each step of the period"
                    .formatted(Place.count(column.steps().size(), "step"), period));
      }
    }
    if (stated == 0) {
      values.sources().alias("period", "series.repeats");
    }
    return period;
  }

  /** A phase for each step of the longest series. */
  List<Phase> phases(Clock clock) throws ProblemFileException {
    for (Numbers table : tables) {
      checkTimes(table, clock.samplePeriod());
    }
    List<Phase> phases = new ArrayList<>();
    for (int k = 0, length = length(); k < length; k++) {
      Phase phase = Phase.during(repeats ? Steps.at(k).repeating() : Steps.at(k));
      for (Column column : columns) {
        phase =
            k < column.steps().size() ? with(phase, column.key(), column.steps().get(k)) : phase;
      }
      phases.add(phase);
      int step = k;
      values.sources().addItem("phases", field -> keyOf(step, field));
    }
    return phases;
  }

  /** Warns of a series that ends before a plan does. */
  void checkReaches(long end) {
    for (Column column : columns) {
      if (!repeats && column.steps().size() < end) {
        values.warn(
            column.place(),
            "has %s, but the plan runs to step %s; from there on the problem's own %s holds"
                .formatted(Place.count(column.steps().size(), "step"), end, column.key()));
      }
    }
  }

  private int length() {
    return columns.stream().mapToInt(column -> column.steps().size()).max().orElse(0);
  }

  private String keyOf(int step, String field) {
    String named = Spelling.fold(field);
    return columns.stream()
        .filter(column -> named.matches("\\." + Spelling.fold(column.key()) + "\\b.*"))
        .findFirst()
        .map(column -> column.place().item(step).key())
        .orElse("series");
  }

  private static Phase with(Phase phase, String key, double[][] numbers) {
    return switch (key) {
      case "a" -> phase.withA(numbers);
      case "b" -> phase.withB(numbers);
      case "forcing" -> phase.withForcing(numbers[0]);
      case "inputMin" -> phase.withInputMin(numbers[0]);
      case "inputMax" -> phase.withInputMax(numbers[0]);
      default -> phase.withInputWeights(numbers[0]);
    };
  }

  private List<double[][]> rows(Value value, Shape shape, boolean bound)
      throws ProblemFileException {
    Numbers table = table(value, values.matrices().read(value, shape), shape, bound);
    values
        .matrices()
        .count((long) table.height() * (shape.columns() - table.width()), value.place());
    return table.rows().stream().map(row -> new double[][] {row.values()}).toList();
  }

  private Numbers table(Value value, Numbers written, Shape shape, boolean bound)
      throws ProblemFileException {
    // One row that is no single step, as MATLAB's vectors are, has a number for each step.
    boolean lies =
        written.height() == 1
            && shape.admits(written.width(), 1)
            && (written.flat() || !shape.admits(1, written.width()));
    Numbers table = values.checked(value, lies ? written.transposed() : written, shape, bound);
    tables.add(table);
    return table;
  }

  /** From a list of matrices or a 3-D array; or from a table, where each is a row or a column. */
  private List<Numbers> matrices(Value value, Shape shape) throws ProblemFileException {
    List<Numbers> written = new ArrayList<>();
    if (value.node() instanceof Node.Items list && list.written() == null) {
      for (Node item : list.items()) {
        Place place = value.place().item(written.size());
        written.add(values.matrices().read(new Value(item, place), shape));
      }
    } else {
      written.addAll(stacked(value, shape));
    }
    List<Numbers> matrices = new ArrayList<>();
    for (Numbers matrix : written) {
      matrices.add(
          values.checked(
              new Value(value.node(), value.place().item(matrices.size())), matrix, shape, false));
    }
    values.sources().add(value.place());
    return matrices;
  }

  private List<Numbers> stacked(Value value, Shape shape) throws ProblemFileException {
    int size = Math.max(shape.rows(), shape.columns());
    boolean vector = Math.min(shape.rows(), shape.columns()) == 1;
    Shape perStep = Shape.rowPerStep(vector ? size : Shape.ANY, "entry");
    Data data = values.matrices().readAny(value, perStep);
    if (data instanceof Cube cube) {
      return cube.matrices(shape, value.place(), reason -> values.warn(value.place(), reason));
    }
    if (!vector) {
      throw value.refuse("is one matrix; give a 3-D array, or a list with a matrix for each step");
    }
    List<Numbers> matrices = new ArrayList<>();
    for (Numbers.Row row : table(value, (Numbers) data, perStep, false).rows()) {
      matrices.add(Numbers.flat(row));
    }
    return matrices;
  }

  private static List<double[][]> asArrays(List<Numbers> matrices) {
    return matrices.stream().map(Numbers::matrix).toList();
  }

  /** Rows go by position, so times that say otherwise would move every value to another step. */
  private void checkTimes(Numbers table, double samplePeriod) throws ProblemFileException {
    List<Double> seconds = table.seconds();
    double step = samplePeriod > 0 || seconds.size() < 2 ? samplePeriod : seconds.get(1);
    for (int k = 0; k < seconds.size(); k++) {
      if (Math.abs(seconds.get(k) - k * step) > TIME_ROUNDING * step || (k > 0 && step <= 0)) {
        throw table
            .rows()
            .get(k)
            .place()
            .refuse(
                "this row is at %s s, but step %s is at %s s; give a row for each step from 0"
                    .formatted(plain(seconds.get(k)), k, plain(k * step)));
      }
    }
    if (table.width() > 1
        && table.height() > 2
        && samplePeriod > 0
        && IntStream.range(0, table.height())
            .allMatch(
                k -> Math.abs(table.rows().get(k).values()[0] - k * step) < TIME_ROUNDING * step)) {
      values.warn(
          table.place(), "the first column is read as values; if it has the times, head it time");
    }
  }

  private static String plain(double seconds) {
    return String.format(Locale.ROOT, "%.3f", seconds).replaceFirst("\\.?0*$", "");
  }
}
