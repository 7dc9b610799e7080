package io.handsoff.cli.files.data;

import io.handsoff.cli.files.data.Cells.Line;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Guards against a row that is gained or lost. Where a table may have any number of rows, no check
 * of its size would show that.
 *
 * @param text the table's source, which has the comments; empty for a workbook
 */
record RowCount(String text, List<Line> lines, Shape shape, List<String> warnings) {
  private static final Pattern INTEGER = Pattern.compile("-?\\d++");
  private static final Pattern WHOLE_FLOAT = Pattern.compile("-?\\d++[.,]0");

  /** No letters, or a number that is no part of a name or a unit, as it is in x1 and 1/s^2. */
  private static final Pattern VALUE =
      Pattern.compile("^[^\\p{L}%]++$|(?<![\\p{L}\\p{Nd}_^/(\\[-])\\p{Nd}++(?!/)");

  /** The first row of numbers, given the lines of text above it. */
  int top(int headings) {
    if (headings + 1 < lines.size() && numbersItsColumns(lines.subList(headings, lines.size()))) {
      return headings + 1;
    }
    if (headings > 0
        && headings < lines.size()
        && shape.rows() == Shape.ANY
        && shape.admits(lines.size() - headings + 1, 1)) {
      remarkLastHeading(headings);
    }
    return headings;
  }

  /**
   * A missing value leaves a blank row, and skipping that would move all later rows of a series by
   * a step. Some programs put a blank line after every row.
   */
  void checkNoGap(int top) throws ProblemFileException {
    if (!shape.isSeries()) {
      return;
    }
    List<Place> gaps = gaps(top, lines.size());
    if (!gaps.isEmpty() && (gaps.size() < lines.size() - top - 1 || gaps.size() == 1)) {
      throw gaps.get(0)
          .refuse("a blank row may be a step without a value; fill it in, or delete it");
    }
  }

  /** In a single column, nothing tells a heading from a first value that is mistyped or missing. */
  private void remarkLastHeading(int top) {
    Line last = lines.get(top - 1);
    if (last.cells().size() == 1 && VALUE.matcher(last.cell(0)).find()) {
      warnings.add(
          last.place()
              .say(Place.quote(last.cell(0)) + " is taken for a heading, not for the first row"));
    } else if (last.cells().size() == 1 && gaps(top, lines.size()).isEmpty()) {
      gaps(top - 1, top + 1)
          .forEach(
              gap -> warnings.add(gap.say("this blank row is skipped; the next is the first")));
    }
  }

  /**
   * Whether the first row is the heading 0, 1, 2, ... that pandas gives columns without names. That
   * shows only where the other rows write whole numbers as 1.0.
   */
  private boolean numbersItsColumns(List<Line> body) {
    Line first = body.get(0);
    List<String> cells =
        first.cells().stream().map(String::strip).filter(cell -> !cell.isEmpty()).toList();
    if (!IntStream.range(0, cells.size()).allMatch(j -> cells.get(j).equals(Integer.toString(j)))
        || !shape.admits(body.size() - 1, cells.size())
        || (first.cell(0).isEmpty() && !body.get(1).cell(0).isEmpty())) {
      return false;
    }
    List<String> below = body.stream().skip(1).flatMap(line -> line.cells().stream()).toList();
    boolean heading =
        below.stream().anyMatch(WHOLE_FLOAT.asMatchPredicate())
            && below.stream().noneMatch(INTEGER.asMatchPredicate());
    if (shape.admits(body.size(), cells.size())) {
      String reading =
          heading
              ? " is taken for the heading that pandas writes; if it is data, write 0 as 0.0"
              : " is read as numbers; write 0 as 0.0 to confirm that, or if it is the heading that pandas writes, save with header=False";
      warnings.add(first.place().say(Place.quote(String.join(",", cells)) + reading));
    }
    return heading;
  }

  /** The first blank line between each two of these lines that have one. Comments are no rows. */
  private List<Place> gaps(int from, int to) {
    List<String> source = text.lines().toList();
    List<Place> gaps = new ArrayList<>();
    for (int i = from + 1; i < to; i++) {
      Place place = lines.get(i).place();
      IntStream.range(lines.get(i - 1).place().line() + 1, place.line())
          .filter(line -> line > source.size() || !Cells.isComment(source.get(line - 1)))
          .findFirst()
          .ifPresent(line -> gaps.add(place.atLine(line)));
    }
    return gaps;
  }
}
