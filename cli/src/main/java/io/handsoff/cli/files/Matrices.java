package io.handsoff.cli.files;

import io.handsoff.cli.files.Numbers.Row;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a key's numbers, in whichever form they are given. */
final class Matrices {
  /** The longest that Linux allows. */
  private static final int MAX_PATH_LENGTH = 4096;

  private final Path problemFile;
  private final List<String> warnings;
  private final List<Path> files = new ArrayList<>();

  Matrices(Path problemFile, List<String> warnings) {
    this.problemFile = problemFile;
    this.warnings = warnings;
    files.add(problemFile);
  }

  /** The problem file, and the data files read so far. */
  List<Path> files() {
    return List.copyOf(files);
  }

  /** The numbers as written; the shape only settles text that has two readings. */
  Numbers read(Section.Value value, Shape shape) throws ProblemFileException {
    Place place = value.place().atLine(value.node().line());
    if (value.node() instanceof Node.Scalar scalar && namesFile(scalar.text())) {
      return DataFile.read(scalar.text(), problemFile, place, shape, warnings, files);
    }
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

  private static Numbers inline(Node node, Place place, Shape shape) throws ProblemFileException {
    if (node instanceof Node.Scalar scalar) {
      return Numeral.isNumber(scalar.text())
          ? Numbers.flat(new Row(new double[] {number(scalar, place)}, place))
          : Literal.parse(scalar.written(), place, shape);
    }
    if (!(node instanceof Node.Items list)) {
      throw place.refuse("has keys where numbers belong; write a list, as in [[0, 1], [1, 0]]");
    }
    if (list.written() != null) {
      return Literal.parse(list.written(), place, shape);
    }
    double[] values = new double[list.items().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = number(list.items().get(i), place);
    }
    return Numbers.flat(new Row(values, place));
  }

  private static double number(Node node, Place place) throws ProblemFileException {
    Place at = place.atLine(node.line());
    if (!(node instanceof Node.Scalar scalar)) {
      throw at.refuse("nested too deeply; a matrix is a list of lists of numbers");
    }
    if (scalar.isBlank()) {
      throw at.refuse("a number is missing; write 0 for zero");
    }
    return Numeral.parse(scalar.text(), at);
  }

  /** Whether no item is a row: a list, or text with several numbers or with brackets. */
  static boolean isFlat(Node.Items list) {
    if (list.written() != null) {
      return false;
    }
    for (Node item : list.items()) {
      if (!(item instanceof Node.Scalar scalar)
          || scalar.text().contains(" ")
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
