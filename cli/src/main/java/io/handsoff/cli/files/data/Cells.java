package io.handsoff.cli.files.data;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A text table, split at the separator that its rows of numbers use, less comments and blank rows.
 *
 * @param separator a space stands for any run of blanks
 * @param stated whether the file names its separator, in Excel's "sep=" line
 */
record Cells(List<Line> lines, char separator, boolean stated, Place file) {
  /** Cells are not trimmed: a space after a comma shows that it is no decimal comma. */
  record Line(List<String> cells, Place place) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column).strip() : "";
    }
  }

  private static final Pattern STATED = Pattern.compile("\"?sep=([,;\\t|])\"?+[,;]*+ *+(?=\\n)");

  /** A spreadsheet's errors, such as #N/A and #DIV/0!, only look like comments. */
  private static final Pattern COMMENT =
      Pattern.compile("(?m)^[ \\t]*+(?:%|#(?!N/A|[A-Z/0]++[!?])).*+|[ \\t]# .*+");

  /** MATLAB's end of a row, or an empty column from a spreadsheet. */
  private static final Pattern LAST_SEMICOLON = Pattern.compile("(?m);[ \\t]*+$");

  private static final Pattern NUMERIC_LINE = Pattern.compile("(?i)(?:[^\\p{L}]|[ed]|inf)*+");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*+)\"|\\S++");
  private static final Pattern SPACED_NUMBERS = Pattern.compile("[^\\s,][ \\t]++[^\\s,]");

  /** The rows that settle the separator; a later one that differs is refused as it is read. */
  private static final int SAMPLE_ROWS = 1000;

  static Cells split(String content, Place file) throws IOException, ProblemFileException {
    ForeignHeader.refuseIn(content, file.atLine(1));
    Matcher stated = STATED.matcher(content);
    boolean isStated = stated.lookingAt();
    String text = COMMENT.matcher(content.substring(isStated ? stated.end() : 0)).replaceAll("");
    char separator = isStated ? stated.group(1).charAt(0) : separator(text);
    if (separator != ';') {
      text = LAST_SEMICOLON.matcher(text).replaceAll("");
    }
    List<Line> lines = separator == ' ' ? words(text, file) : fields(text, separator, file);
    return new Cells(lines, separator, isStated, file);
  }

  static boolean isComment(String row) {
    return COMMENT.matcher(row).lookingAt();
  }

  private static char separator(String text) {
    List<String> rows =
        text.lines().map(String::strip).filter(row -> !row.isEmpty()).limit(SAMPLE_ROWS).toList();
    List<String> numeric =
        rows.stream().filter(row -> NUMERIC_LINE.matcher(row).matches() && hasDigit(row)).toList();
    // Where every row has a label, the last one is the least likely to be a title.
    List<String> sample =
        numeric.isEmpty() ? rows.subList(Math.max(0, rows.size() - 1), rows.size()) : numeric;
    String bare = QUOTED.matcher(String.join("\n", sample)).replaceAll("0");
    bare = TimeColumn.withoutStamps(LAST_SEMICOLON.matcher(bare).replaceAll(""));
    if (bare.contains(";")) {
      return ';';
    }
    if (bare.contains("|")) {
      return '|';
    }
    if (bare.contains("\t") && !bare.contains(",\t") && !bare.contains(" \t")) {
      return '\t';
    }
    boolean spaced = SPACED_NUMBERS.matcher(bare).find();
    // A label may hold spaces, but then the numbers after it do not.
    boolean labelSpaced = numeric.isEmpty() && bare.matches("[^,\\d]*+\\d*+[^,\\d]*+,.*");
    return spaced && !labelSpaced && !bare.contains(", ") ? ' ' : ',';
  }

  private static boolean hasDigit(String row) {
    return row.chars().anyMatch(Character::isDigit);
  }

  private static List<Line> words(String text, Place file) throws ProblemFileException {
    List<Line> lines = new ArrayList<>();
    int number = 0;
    int count = 0;
    for (Iterator<String> rows = text.lines().iterator(); rows.hasNext(); ) {
      Place place = file.atLine(++number);
      List<String> cells = new ArrayList<>();
      for (Matcher word = WORD.matcher(rows.next()); word.find(); ) {
        Size.checkNumbers(++count, 1, place);
        cells.add(word.group(1) == null ? word.group() : word.group(1));
      }
      add(new Line(cells, place), lines);
    }
    return lines;
  }

  private static List<Line> fields(String text, char separator, Place file)
      throws IOException, ProblemFileException {
    List<Line> lines = new ArrayList<>();
    int count = 0;
    Place place = file;
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(true)
            .ofCsvRecord(text)) {
      for (CsvRecord row : reader) {
        place = file.atLine((int) row.getStartingLineNumber());
        count += row.getFieldCount();
        Size.checkNumbers(count, 1, place);
        add(new Line(row.getFields(), place), lines);
      }
    } catch (CsvParseException e) {
      throw file.atLine(place.line() + 1)
          .refuse("this row is too long, or a quote in it is misplaced; save the table again");
    }
    return lines;
  }

  private static void add(Line line, List<Line> lines) throws ProblemFileException {
    Size.checkLength(Math.max(lines.size(), line.cells().size()), line.place());
    if (!line.cells().stream().allMatch(String::isBlank)) {
      lines.add(line);
    }
  }
}
