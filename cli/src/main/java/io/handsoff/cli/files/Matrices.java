package io.handsoff.cli.files;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.data.DataFile;
import io.handsoff.cli.files.data.ForeignHeader;
import io.handsoff.cli.files.data.MatrixMarket;
import io.handsoff.cli.files.numbers.Arithmetic;
import io.handsoff.cli.files.numbers.Data;
import io.handsoff.cli.files.numbers.Literal;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.numbers.Numbers.Row;
import io.handsoff.cli.files.numbers.Numeral;
import io.handsoff.cli.files.numbers.Parameters;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import io.handsoff.cli.files.yaml.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a key's numbers, in whichever form they are given. */
final class Matrices {
  /** The longest that Linux allows. */
  private static final int MAX_PATH_LENGTH = 4096;

  private record Reading(String reference, String key, Shape shape) {}

  private final Path problemFile;
  private final List<String> warnings;
  private final List<Path> files = new ArrayList<>();
  private final Parameters parameters = new Parameters();

  /** A list of aliases may name one file many thousand times. */
  private final Map<Reading, Data> known = new HashMap<>();

  private long total;

  Matrices(Path problemFile, List<String> warnings) {
    this.problemFile = problemFile;
    this.warnings = warnings;
    files.add(problemFile);
  }

  /** The problem file, and the data files read so far. */
  List<Path> files() {
    return List.copyOf(files);
  }

  /** Reads the parameters in order. Each may use those before it, and later numbers may use all. */
  void define(@Nullable Value section) throws ProblemFileException {
    if (section == null) {
      return;
    }
    if (!(section.node() instanceof Node.Fields fields)) {
      throw section.place().refuse("expected indented lines of \"name: value\", as in mass: 2.5");
    }
    for (Node.Entry entry : fields.entries()) {
      String name = entry.key().text();
      Place place = section.place().atLine(entry.key().line()).under(name);
      if (!(entry.value() instanceof Node.Scalar scalar)) {
        throw place.refuse("a parameter is one number; write a matrix where it is used");
      }
      double value =
          namesFile(scalar.text())
              ? Shape.number().fit(read(new Value(scalar, place), Shape.number())).vector()[0]
              : number(scalar, place);
      if (Double.isNaN(value)) {
        throw place.refuse("is NaN; write the number");
      }
      parameters.define(name, value, place);
    }
  }

  /** As {@link #read}, with NaN for the word {@code free}. NaN in a data file is still refused. */
  Numbers readWithFree(Value value, Shape shape) throws ProblemFileException {
    parameters.allowFree(true);
    Numbers numbers = read(value, shape);
    parameters.allowFree(false);
    if (namesFile(value.word())) {
      numbers.checkValues(false);
    }
    return numbers;
  }

  /** The numbers as written; the shape only settles text that has two readings. */
  Numbers read(Value value, Shape shape) throws ProblemFileException {
    if (readAny(value, shape) instanceof Numbers numbers) {
      return numbers;
    }
    throw value.refuse(
        value.word() + " has 3 dimensions; save a matrix, or give it as series.a or series.b");
  }

  /** As {@link #read}, where a file may also hold three dimensions. */
  Data readAny(Value value, Shape shape) throws ProblemFileException {
    Place place = value.place().atLine(value.node().line());
    Data data =
        namesFile(value.word()) ? saved(value.word(), place, shape) : written(value, place, shape);
    count(data.count(), place);
    return data;
  }

  /** Notes more numbers of the problem. A loop's keys are not all sent, so two requests may fit. */
  void count(long numbers, Place place) throws ProblemFileException {
    total += numbers;
    Size.checkNumbers(total / 2, 1, place);
  }

  private Data saved(String reference, Place place, Shape shape) throws ProblemFileException {
    Reading reading = new Reading(reference, Section.nameOf(place.key()), shape);
    Data data = known.get(reading);
    if (data == null) {
      data = DataFile.read(reference, problemFile, place, shape, parameters, warnings, files);
      known.put(reading, data);
    }
    return data;
  }

  private Numbers written(Value value, Place place, Shape shape) throws ProblemFileException {
    if (!(value.node() instanceof Node.Items list) || list.written() != null || isFlat(list)) {
      return inline(value.node(), place, shape);
    }
    List<Row> rows = new ArrayList<>();
    for (Node item : list.items()) {
      Place at = place.atLine(item.line());
      Numbers row = inline(item, at, Shape.number());
      if (row.height() > 1) {
        throw at.refuse("a row of the list holds several rows; give each its own [brackets]");
      }
      rows.add(row.rows().get(0));
      Size.checkNumbers(rows.size(), row.width(), at);
    }
    return Numbers.of(rows, place);
  }

  private Numbers inline(Node node, Place place, Shape shape) throws ProblemFileException {
    if (node instanceof Node.Scalar scalar) {
      if (scalar.text().contains("\n") && !Literal.isBracketed(scalar.text())) {
        if (MatrixMarket.recognises(scalar.text())) {
          return MatrixMarket.read(scalar.text(), place);
        }
        ForeignHeader.refuseIn(scalar.text(), place);
      }
      return Numeral.isNumber(scalar.text())
          ? Numbers.flat(new Row(new double[] {number(scalar, place)}, place))
          : Literal.parse(scalar.written(), place, shape, parameters);
    }
    if (!(node instanceof Node.Items list)) {
      throw place.refuse("has keys where numbers belong; write a list, as in [[0, 1], [1, 0]]");
    }
    if (list.written() != null) {
      return Literal.parse(list.written(), place, shape, parameters);
    }
    double[] values = new double[list.items().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = number(list.items().get(i), place);
    }
    return Numbers.flat(new Row(values, place));
  }

  private double number(Node node, Place place) throws ProblemFileException {
    Place at = place.atLine(node.line());
    if (!(node instanceof Node.Scalar scalar)) {
      throw at.refuse("nested too deeply; a matrix is a list of lists of numbers");
    }
    if (scalar.isBlank()) {
      throw at.refuse("a number is missing; write 0 for zero");
    }
    return Arithmetic.evaluate(scalar.text(), parameters, at);
  }

  /** Whether no item is a row: a list, or text with several numbers or with brackets. */
  static boolean isFlat(Node.Items list) {
    if (list.written() != null) {
      return false;
    }
    for (Node item : list.items()) {
      if (!(item instanceof Node.Scalar scalar)
          || (scalar.text().contains(" ") && !Literal.isOneEntry(scalar.written()))
          || scalar.text().contains("[")) {
        return false;
      }
    }
    return true;
  }

  /** A file's name has an extension, which no number has: "1.e3" is a number. */
  private static boolean namesFile(String text) {
    return text.length() <= MAX_PATH_LENGTH
        && !Numeral.isNumber(text)
        && text.matches("[^\\n]*\\.[A-Za-z][A-Za-z0-9]*+(?:\\s*+[#:][^/\\\\\\n]*+)?")
        && !text.matches(".*(?:\\d\\.[eEdD]\\d++|[\\])]\\.T|[\\s-]\\.inf)");
  }
}
