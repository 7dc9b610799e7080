package io.handsoff.cli.files.data;

import io.handsoff.cli.files.data.Cells.Line;
import io.handsoff.cli.files.numbers.Numeral;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import java.util.List;
import java.util.regex.Pattern;

/** Reads a table's cells with the one decimal mark, point or comma, that the table uses. */
final class DecimalMark {
  static final String MAY_GROUP =
      " may have decimals or a thousands separator; save the numbers without grouping,"
          + " or add a zero to the decimals";

  /** 1.234 or 1,234: three decimals in one country, a thousand times more in another. */
  private static final Pattern EITHER = Pattern.compile("\\D?[1-9]\\d{0,2}[.,]\\d{3}");

  private static final Pattern GROUPED_WITH_POINT = grouped(",", "\\.");
  private static final Pattern GROUPED_WITH_COMMA = grouped(".", ",");
  private static final char NONE = 0;

  private final char separator;

  /** The mark of the first cell that can be read in only one way. */
  private final char proven;

  DecimalMark(char separator, List<Line> body, int left, int right) {
    this.separator = separator;
    char found = NONE;
    for (Line line : body) {
      for (int j = left; j < Math.min(right, line.cells().size()) && found == NONE; j++) {
        found = mayGroup(line.cell(j)) ? NONE : markOf(line.cell(j));
      }
    }
    proven = found;
  }

  private static Pattern grouped(String group, String mark) {
    return Pattern.compile(
        "\\D?[1-9]\\d{0,2}([" + group + " '\u2019])\\d{3}(?:\\1\\d{3})*+(?:" + mark + "\\d++)?");
  }

  static boolean mayGroup(String cell) {
    return EITHER.matcher(cell).matches();
  }

  double parse(String cell, Place place) throws ProblemFileException {
    char mark = markOf(cell);
    if (mark == NONE && !GROUPED_WITH_POINT.matcher(cell).matches()) {
      return Numeral.parse(cell, place);
    }
    char usual = separator == ';' ? ',' : '.';
    if (mayGroup(cell) && mark != (proven == NONE ? usual : proven)) {
      throw place.refuse(Place.quote(cell) + MAY_GROUP);
    }
    Pattern grouping = mark == ',' ? GROUPED_WITH_COMMA : GROUPED_WITH_POINT;
    // Between commas or tabs, "1 234" is as likely two numbers that lost their separator.
    boolean grouped = grouping.matcher(cell).matches() && (separator == ';' || !cell.contains(" "));
    String digits =
        grouped ? cell.replaceAll(mark == ',' ? "[. '\u2019]" : "[, '\u2019]", "") : cell;
    String plain = digits.replace(',', '.');
    double value = Numeral.parse(Numeral.isNumber(plain) ? plain : cell, place);
    if (mark != NONE && proven != NONE && mark != proven) {
      throw place.refuse(
          Place.quote(cell) + " has another decimal mark than the cells before it; use one kind");
    }
    return value;
  }

  /** The last point or comma, unless it is repeated and so groups thousands: then the other. */
  private static char markOf(String cell) {
    int last = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
    if (last < 0) {
      return NONE;
    }
    char mark = cell.charAt(last);
    if (cell.indexOf(mark) == last) {
      return mark;
    }
    return mark == '.' ? ',' : '.';
  }
}
