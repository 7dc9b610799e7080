package io.handsoff.cli.files.data;

import io.handsoff.cli.files.data.Cells.Line;
import io.handsoff.cli.files.numbers.Numeral;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import io.handsoff.cli.files.source.Text;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellAddress;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;

/** The cells of a sheet, a range or a named range in an .xlsx workbook, to be read as a table. */
final class Workbook {
  private static final String CELL = "\\$?([A-Za-z]{1,3}+)\\$?([1-9]\\d{0,6}+)";
  private static final Pattern RANGE =
      Pattern.compile("(?:([^:]+)!|(?=.*:))" + CELL + "(?::" + CELL + ")?");

  /** Excel's own formats for dates and times, in every language, which a file does not spell. */
  private static final Pattern DATE_FORMAT_ID =
      Pattern.compile("1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]");

  private static final Pattern LITERAL_IN_FORMAT =
      Pattern.compile("\"[^\"]*+\"|\\[[^]]*+]|[\\\\_*].");

  /** Rows and columns count from 0, and both ends belong to it. */
  private record Range(int top, int left, int bottom, int right) {
    static final Range ALL = new Range(0, 0, Integer.MAX_VALUE, Integer.MAX_VALUE);

    static Range of(Matcher range) {
      int last = range.group(4) == null ? 2 : 4;
      CellAddress from = new CellAddress(range.group(2) + range.group(3));
      CellAddress to = new CellAddress(range.group(last) + range.group(last + 1));
      return new Range(
          Math.min(from.getRow(), to.getRow()),
          Math.min(from.getColumn(), to.getColumn()),
          Math.max(from.getRow(), to.getRow()),
          Math.max(from.getColumn(), to.getColumn()));
    }

    boolean contains(int row, int column) {
      return row >= top && row <= bottom && column >= left && column <= right;
    }
  }

  private final Variable variable;
  private final WorkbookSurvey survey;
  private final ReadableWorkbook book;

  /** Empty cells count too: the library makes room for all of a row up to its last cell. */
  private long cellsPassed;

  private Workbook(Variable variable, WorkbookSurvey survey, ReadableWorkbook book) {
    this.variable = variable;
    this.survey = survey;
    this.book = book;
  }

  static Cells read(Variable variable) throws ProblemFileException {
    try {
      WorkbookSurvey survey = new WorkbookSurvey(variable);
      ReadingOptions options = new ReadingOptions(survey.hasStyles(), true);
      try (ReadableWorkbook book = new ReadableWorkbook(variable.path().toFile(), options)) {
        return new Workbook(variable, survey, book).select();
      }
    } catch (IOException | XMLStreamException | RuntimeException | OutOfMemoryError e) {
      throw variable.refuseFile(
          "damaged, or no ordinary workbook; save it again as an Excel Workbook (.xlsx), or as CSV");
    }
  }

  private Cells select() throws IOException, ProblemFileException {
    String name = variable.name();
    if (book.findSheet(name).isPresent()) {
      return cells(sheet(name), Range.ALL);
    }
    Set<String> named = survey.namedRanges().get(name);
    Matcher range = RANGE.matcher(named == null ? name : String.join(",", named));
    if (range.matches() && (named == null || named.size() == 1)) {
      return cells(sheet(Objects.requireNonNullElse(range.group(1), "")), Range.of(range));
    }
    if (named != null || name.contains("!") || name.contains(":")) {
      throw variable.refuse("is not one block of cells; give a range, as in #Sheet1!B2:C3");
    }
    return cells(sheet(name), Range.ALL);
  }

  /** The name may be quoted as in a formula, or left out if only one sheet has numbers. */
  private Sheet sheet(String written) throws IOException, ProblemFileException {
    String name =
        written.matches("'.+'")
            ? written.substring(1, written.length() - 1).replace("''", "'")
            : written;
    Set<String> names = new LinkedHashSet<>();
    for (Sheet sheet : book.getSheets().toList()) {
      if (!name.isEmpty() || hasNumbers(sheet)) {
        names.add(sheet.getName());
      }
    }
    if (names.isEmpty()) {
      throw variable.refuseFile("holds no numbers; save it again");
    }
    if (!name.isEmpty() && name.equals(variable.name())) {
      names.addAll(survey.namedRanges().keySet());
    }
    return book.findSheet(new Variable(variable.path(), name, variable.place()).chooseFrom(names))
        .orElseThrow();
  }

  private boolean hasNumbers(Sheet sheet) throws IOException, ProblemFileException {
    try (Stream<Row> rows = sheet.openStream()) {
      for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
        for (Cell cell : next(each)) {
          if (cell != null
              && (cell.getType() == CellType.FORMULA
                  || (cell.getRawValue() != null && Numeral.isAttempt(cell.getRawValue())))) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private Row next(Iterator<Row> rows) throws ProblemFileException {
    Row row = rows.next();
    cellsPassed += row.getCellCount();
    if (cellsPassed > WorkbookSurvey.MAX_UNPACKED_BYTES) {
      throw variable.tooLarge();
    }
    return row;
  }

  /** As the sheet would be saved as CSV: each row from column A, and all of one length. */
  private Cells cells(Sheet sheet, Range range) throws IOException, ProblemFileException {
    Place file = variable.place().inFile(variable.path() + "#" + sheet.getName());
    List<Line> lines = new ArrayList<>();
    int width = 0;
    try (Stream<Row> rows = sheet.openStream()) {
      int index = -1;
      int stored = 0;
      for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
        Row row = next(each);
        index = indexOf(row, stored++, index);
        List<String> texts = new ArrayList<>();
        Place place = file.atLine(index + 1);
        for (Cell cell : row) {
          if (cell != null && range.contains(index, cell.getColumnIndex())) {
            String text = text(cell, place);
            if (!text.isBlank()) {
              texts.addAll(Collections.nCopies(cell.getColumnIndex() - texts.size(), ""));
              texts.add(text);
            }
          }
        }
        if (!texts.isEmpty() && !isComment(texts, place)) {
          lines.add(new Line(texts, place));
          width = Math.max(width, texts.size());
          Size.checkLength(lines.size(), place);
          Size.checkNumbers(lines.size(), width, place);
        }
      }
    }
    for (Line line : lines) {
      line.cells().addAll(Collections.nCopies(width - line.cells().size(), ""));
    }
    return new Cells(lines, '\t', true, file);
  }

  /**
   * A row's index from 0. A cell or a row may lack an address, and then follows the one before it;
   * the library instead gives either the count of the rows stored so far.
   */
  private static int indexOf(Row row, int stored, int previous) {
    for (Cell cell : row) {
      if (cell != null && cell.getAddress().getRow() != stored) {
        return cell.getAddress().getRow();
      }
    }
    return row.getRowNum() == stored ? previous + 1 : row.getRowNum() - 1;
  }

  private static boolean isComment(List<String> texts, Place place) throws ProblemFileException {
    String row = String.join(" ", texts).strip();
    ForeignHeader.refuseIn(row, place);
    return Cells.isComment(row);
  }

  /** A number is taken in full, however few digits its format shows. */
  private String text(Cell cell, Place place) throws ProblemFileException {
    String raw = cell.getRawValue();
    if (cell.getType() == CellType.FORMULA) {
      // Programs that cannot calculate store nothing as a formula's value, or a zero.
      boolean missing = raw == null || (survey.isUncalculated() && raw.matches("0?"));
      if (missing) {
        throw place.refuse(
            "the formula in %s has not been calculated; open the workbook, recalculate and save it"
                .formatted(new CellAddress(place.line() - 1, cell.getColumnIndex())));
      }
    }
    if (raw == null) {
      return "";
    }
    // A spreadsheet may have turned a typed 1.5 into the first of May, stored as 45413.
    return cell.getValue() instanceof Number && isDate(cell)
        ? stamp(cell)
        : Text.withPlainSpaces(raw);
  }

  /** To the second, since a time is stored as a share of a day. */
  private static String stamp(Cell cell) {
    LocalDateTime time = cell.asDate().plusNanos(500_000_000).withNano(0);
    return time.toString().replaceFirst("T00:00$", "");
  }

  private static boolean isDate(Cell cell) {
    String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
    return DATE_FORMAT_ID.matcher(String.valueOf(cell.getDataFormatId())).matches()
        || (!format.isEmpty()
            && LITERAL_IN_FORMAT.matcher(format).replaceAll("").matches("(?i)[^0#?]*[dmyh].*"));
  }
}
