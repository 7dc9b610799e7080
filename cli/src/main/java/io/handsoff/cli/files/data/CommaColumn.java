package io.handsoff.cli.files.data;

import io.handsoff.cli.files.data.Cells.Line;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.numbers.Numbers.Row;
import io.handsoff.cli.files.numbers.Numeral;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Tells two columns of integers from one column with decimal commas. A spreadsheet writes both as
 * lines such as "0,5", since one column needs no semicolon.
 */
final class CommaColumn {
  private static final Pattern DECIMAL =
      Pattern.compile(" *+[^\\w\\s,.]?+\\d++(?:,\\d++)?+(?:[eE][-+]?\\d++)?+ *+");
  private static final Pattern QUOTED_NUMBER = Pattern.compile("\"[^\\w\\s]?\\d++\"");

  private CommaColumn() {}

  /** The single column, or empty if the commas separate columns. */
  static Optional<Numbers> read(
      String text, List<String> heading, List<Line> body, Shape shape, List<String> warnings)
      throws ProblemFileException {
    List<String> rows = body.stream().map(line -> String.join(",", line.cells())).toList();
    List<Line> split = body.stream().filter(line -> line.cells().size() == 2).toList();
    boolean twoHeadings = heading.size() == 2 && !heading.get(1).startsWith(" ");
    if (split.isEmpty()
        || twoHeadings
        || !shape.admits(body.size(), 1)
        || !rows.stream().allMatch(row -> DECIMAL.matcher(row).matches())
        || QUOTED_NUMBER.matcher(text).find()
        || isSelection(body)) {
      return Optional.empty();
    }
    Place place = split.get(0).place();
    String example = Place.quote(String.join(",", split.get(0).cells()).strip());
    boolean leadingZero = split.stream().anyMatch(line -> line.cell(1).matches("0\\d.*"));
    if (!leadingZero && shape.admits(body.size(), 2) && !looksRounded(body, split)) {
      throw place.refuse(
          example
              + " is two numbers, or one with a decimal comma; write decimals with a point, put a"
              + " space after a comma that separates"
              + (shape.columns() == Shape.ANY ? ", or " + Shape.STATE_INPUTS : ""));
    }
    if (split.stream().allMatch(line -> DecimalMark.mayGroup(line.cell(0) + "," + line.cell(1)))) {
      throw place.refuse(example + DecimalMark.MAY_GROUP);
    }
    warnings.add(place.say(example + " is read as one number, with a decimal comma"));
    List<Row> column = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Place at = body.get(i).place();
      column.add(new Row(new double[] {Numeral.parse(rows.get(i).replace(',', '.'), at)}, at));
    }
    return Optional.of(Numbers.of(column, place));
  }

  /** Two columns of 0, 1 and -1, neither all zero: the commonest B of a plant with two inputs. */
  private static boolean isSelection(List<Line> body) {
    return body.stream().allMatch(line -> line.cell(0).matches("-?[01]"))
        && body.stream().allMatch(line -> line.cell(1).matches("[01]?"))
        && body.stream().anyMatch(line -> line.cell(0).endsWith("1"))
        && body.stream().anyMatch(line -> line.cell(1).equals("1"));
  }

  /** Whole numbers among longer decimals, as a spreadsheet trims them, rather than ragged rows. */
  private static boolean looksRounded(List<Line> body, List<Line> split) {
    return split.size() < body.size()
        && split.stream().noneMatch(line -> line.cell(1).matches("\\d*0"))
        && split.stream().anyMatch(line -> line.cell(1).length() > 1);
  }
}
