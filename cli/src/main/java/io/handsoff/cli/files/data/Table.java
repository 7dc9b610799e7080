package io.handsoff.cli.files.data;

import io.handsoff.cli.files.data.Cells.Line;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.numbers.Numbers.Row;
import io.handsoff.cli.files.numbers.Numeral;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Finds the block of numbers in a table, below its titles and right of its labels. */
final class Table {
  /** Headings over a column that only numbers the rows. pandas and R leave it blank. */
  private static final Set<String> INDEX_HEADINGS = Set.of("", "index", "row", "no", "no.", "id");

  /** A first column of 0, 1 is as likely data; from this many rows on, counting is no accident. */
  private static final int SUSPICIOUS_COUNT = 3;

  /** A file with more lines of text than this before its first number is no table. */
  private static final int MAX_HEADINGS = 1000;

  private static final Pattern WORD = Pattern.compile("[^#%,;|\\s]++");

  private Table() {}

  static Numbers read(String text, Place file, Shape shape, List<String> warnings)
      throws IOException, ProblemFileException {
    return read(Cells.split(text, file), text, shape, warnings);
  }

  static Numbers read(Cells sheet, Shape shape, List<String> warnings) throws ProblemFileException {
    return read(sheet, "", shape, warnings);
  }

  private static Numbers read(Cells cells, String text, Shape shape, List<String> warnings)
      throws ProblemFileException {
    Place file = cells.file();
    List<Line> lines = cells.lines();
    RowCount count = new RowCount(text, lines, shape, warnings);
    int top = count.top(headingCount(lines, shape));
    if (top == lines.size()) {
      throw file.refuse("holds no numbers; give one row of the matrix a line");
    }
    List<Line> body = lines.subList(top, lines.size());
    List<String> heading = top == 0 ? List.of() : lines.get(top - 1).cells();
    if (cells.separator() == ',' && !cells.stated()) {
      Optional<Numbers> column = CommaColumn.read(text, heading, body, shape, warnings);
      if (column.isPresent()) {
        count.checkNoGap(top);
        return column.get();
      }
    }
    int right = 0;
    for (Line line : body) {
      right = Math.max(right, end(line));
    }
    int margin = margin(body, right);
    Optional<TimeColumn> times =
        shape.isSeries()
            ? TimeColumn.find(
                headings(text, lines.subList(0, top), margin, right),
                heading,
                body,
                margin,
                right - margin,
                shape)
            : Optional.empty();
    int left = times.isPresent() ? margin + 1 : firstColumn(heading, body, margin, right);
    if (top > 0) {
      // A headed column that nobody filled in is not to vanish unremarked.
      right = Math.max(right, Math.min(end(lines.get(top - 1)), body.get(0).cells().size()));
    }
    while (right - 1 > left && right <= heading.size() && holdsRemarks(body, right - 1)) {
      warnings.add(file.say("column " + right + " holds no numbers and is left out"));
      right--;
    }
    if (body.size() >= SUSPICIOUS_COUNT
        && countsRows(body, left)
        && right - left > 1
        && shape.admits(body.size(), right - left)
        && shape.admits(body.size(), right - left - 1)) {
      throw body.get(0)
          .place()
          .refuse("the first column may only number the rows; delete it, or " + Shape.STATE_INPUTS);
    }
    if (left == margin) {
      count.checkNoGap(top);
    }
    DecimalMark mark = new DecimalMark(cells.separator(), body, left, right);
    Numbers numbers =
        numbers(body, left, right, mark)
            .labelled(
                headings(text, lines.subList(0, top), left, right),
                left == 0 ? List.of() : body.stream().map(line -> line.cell(left - 1)).toList());
    return times.isPresent() ? numbers.timed(times.get().seconds(mark)) : numbers;
  }

  private static int headingCount(List<Line> lines, Shape shape) {
    int top = 0;
    while (top < Math.min(lines.size(), MAX_HEADINGS)
        && isHeading(lines, top)
        && !(shape.isSeries() && TimeColumn.starts(lines, top))) {
      top++;
    }
    return top;
  }

  /** What may name the columns: each line above them, and comments such as NumPy's header. */
  private static List<List<String>> headings(String text, List<Line> above, int left, int right) {
    List<List<String>> headings = new ArrayList<>();
    text.lines()
        .limit(MAX_HEADINGS)
        .filter(Cells::isComment)
        .map(comment -> WORD.matcher(comment).results().map(MatchResult::group))
        .map(words -> words.limit(right - left + 1L).toList())
        .filter(words -> words.size() == right - left)
        .forEach(headings::add);
    for (Line line : above) {
      // They are aligned on the right: between spaces, the one over the labels leaves no trace.
      int missing = Math.max(0, right - line.cells().size());
      List<String> over = line.cells().subList(Math.max(0, left - missing), right - missing);
      headings.add(
          over.stream().anyMatch(String::isBlank)
              ? line.cells().stream().filter(cell -> !cell.isBlank()).toList()
              : over);
    }
    return headings;
  }

  /** Units or notes to the right of the numbers. */
  private static boolean holdsRemarks(List<Line> body, int column) {
    return body.stream()
        .allMatch(
            line ->
                line.cell(column).matches("|1/s(?:\\^?2|\u00B2)?") || isLabel(line.cell(column)));
  }

  private static Numbers numbers(List<Line> body, int left, int right, DecimalMark mark)
      throws ProblemFileException {
    List<Row> rows = new ArrayList<>();
    for (Line line : body) {
      if (line.cells().stream().noneMatch(Numeral::isAttempt)
          && !TimeColumn.isStamp(line.cell(0))) {
        throw line.place()
            .refuse(
                Place.quote(String.join(" ", line.cells()).strip())
                    + " is no row of numbers; delete it, or put # before it");
      }
      double[] values = new double[Math.max(0, Math.min(right, line.cells().size()) - left)];
      for (int j = 0; j < values.length; j++) {
        String cell = line.cell(left + j);
        if (cell.isEmpty()) {
          throw line.place().refuse("column " + (left + j + 1) + " is empty; write 0 for zero");
        }
        values[j] = mark.parse(cell, line.place());
      }
      rows.add(new Row(values, line.place()));
    }
    return Numbers.of(rows, body.get(0).place());
  }

  /** A row with a mistyped number must not pass for a heading, or it would be dropped unseen. */
  private static boolean isHeading(List<Line> lines, int index) {
    Line line = lines.get(index);
    List<String> filled = line.cells().stream().filter(cell -> !cell.isBlank()).toList();
    if (filled.stream().noneMatch(Numeral::isAttempt)) {
      return true;
    }
    List<Line> below = lines.subList(index + 1, lines.size());
    if (below.isEmpty()) {
      return false;
    }
    // A table need not start in the first column.
    int margin = start(below.get(0));
    String corner = below.get(0).cell(margin);
    if (isColumnNumbers(line, margin)) {
      return (corner.equals("0") && countsRows(below, margin)) || isLabel(corner);
    }
    // A title may hold a number, as "Model 2 of the rig" does.
    long words = filled.stream().filter(Table::isLabel).count();
    return isLabel(filled.get(0))
        && (words > 1 || (end(line) != end(below.get(0)) && !isLabel(corner)))
        && !(isLabel(corner) && end(line) == end(below.get(0)));
  }

  /** Whether the line is ",0,1,2", which pandas writes for columns without names. */
  private static boolean isColumnNumbers(Line line, int margin) {
    for (int j = margin + 1; j < end(line); j++) {
      if (!line.cell(j).equals(Integer.toString(j - margin - 1))) {
        return false;
      }
    }
    return start(line) == margin + 1;
  }

  /** The first column that is not empty. */
  private static int margin(List<Line> body, int right) {
    return body.stream().mapToInt(Table::start).min().orElse(right);
  }

  /** Skips a column of labels or of row numbers at the margin. */
  private static int firstColumn(List<String> heading, List<Line> body, int left, int right) {
    boolean labels = body.stream().allMatch(line -> isLabel(line.cell(left)));
    // R's write.table has no heading at all over the row numbers.
    boolean index =
        countsRows(body, left)
            && heading.size() > left
            && ((heading.size() == right - 1 && heading.get(left).strip().equals("V1"))
                || (heading.size() >= right
                    && !heading.get(right - 1).isBlank()
                    && INDEX_HEADINGS.contains(
                        heading.get(left).strip().toLowerCase(Locale.ROOT))));
    return (labels || index) && left + 1 < right ? left + 1 : left;
  }

  private static boolean countsRows(List<Line> body, int column) {
    int first = body.get(0).cell(column).equals("0") ? 0 : 1;
    for (int i = 0; i < body.size(); i++) {
      if (!body.get(i).cell(column).equals(Integer.toString(first + i))) {
        return false;
      }
    }
    return true;
  }

  /** Text with a letter that does not open as a number does: "5 V" is a number with a unit. */
  private static boolean isLabel(String cell) {
    String text = cell.strip();
    return !text.isEmpty()
        && (Character.isLetter(text.charAt(0)) || text.charAt(0) == '[')
        && !Numeral.isAttempt(text);
  }

  /** The first cell that is not blank. */
  private static int start(Line line) {
    int start = 0;
    while (line.cell(start).isEmpty()) {
      start++;
    }
    return start;
  }

  /** One past the last cell that is not blank. */
  private static int end(Line line) {
    int end = line.cells().size();
    while (end > 0 && line.cell(end - 1).isEmpty()) {
      end--;
    }
    return end;
  }
}
