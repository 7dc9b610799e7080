package io.handsoff.cli.files.data;

import io.handsoff.cli.files.data.Cells.Line;
import io.handsoff.cli.files.numbers.Numeral;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The column of steps, times or dates that may lead a series. */
final class TimeColumn {
  private static final int DAY = 86_400;

  private static final Pattern STEPS = Pattern.compile("steps?|k|sample|index|row|no\\.?|id");
  private static final Pattern UNIT =
      Pattern.compile("ms|s|sec|seconds?|min|minutes?|h|hr|hours?|d|days?");

  /** A word for time with any unit, or a unit that is spelt out: s and h alone may name states. */
  private static final Pattern TIMES =
      Pattern.compile(
          "(?:time|t|zeit)(?:[ _/\\[(]++(" + UNIT + ")[\\])]?)?|(second|minute|hour|day)s?");

  private static final String NAMED_DATE =
      "\\d\\d?[ .-]++\\p{L}{3,9}+\\.?[ -]\\d{2,4}+|\\p{L}{3,9}+ \\d\\d?,? \\d{4}";

  /** Any date, a time of day, or both. Dates have too many spellings for their days to be read. */
  private static final Pattern STAMP =
      Pattern.compile(
          "(?i)(\\d{1,4}+[-./]\\d\\d?[-./]\\d{1,4}+|"
              + NAMED_DATE
              + ")?+[ T]?+"
              + "(?:(\\d\\d?):(\\d\\d)(?::(\\d\\d(?:\\.\\d++)?))? ?([ap]m)? ?(?:z|utc|([-+]\\d\\d):?(\\d\\d)?)?)?");

  private static final Pattern SPACED_STAMP =
      Pattern.compile(
          "(?im)(?:^(?:"
              + NAMED_DATE
              + ")|(?<![\\d./-])[\\d./-]++(?= \\d\\d?:\\d\\d))"
              + "[ T]?+[\\d:]*+(?: [ap]m| utc)?");

  private final String heading;
  private final List<Line> body;
  private final int column;

  private TimeColumn(String heading, List<Line> body, int column) {
    this.heading = heading;
    this.body = body;
    this.column = column;
  }

  /**
   * The first of a series' columns, if it says when each row holds.
   *
   * @param headings each line that may name all the columns
   * @param last the cells of the line above the numbers. pandas leaves the first blank.
   */
  static Optional<TimeColumn> find(
      List<List<String>> headings,
      List<String> last,
      List<Line> body,
      int column,
      int width,
      Shape shape)
      throws ProblemFileException {
    // T or id names a state, in a table that has the right width with it.
    boolean fits = shape.admits(body.size(), width);
    Optional<String> named =
        headings.stream()
            .filter(line -> line.size() >= width)
            .map(line -> line.get(0).strip().toLowerCase(Locale.ROOT))
            .filter(text -> STEPS.matcher(text).matches() || TIMES.matcher(text).matches())
            .filter(text -> !fits || text.length() > 2)
            .findFirst();
    boolean unnamed = last.size() >= column + width && last.get(column).isBlank();
    String first = body.get(0).cell(column);
    if (!isStamp(first) && !(Numeral.isAttempt(first) && (named.isPresent() || unnamed))) {
      return Optional.empty();
    }
    if (width == 1) {
      throw body.get(0).place().refuse("has only times; give each its values in further columns");
    }
    return Optional.of(new TimeColumn(named.orElse(""), body, column));
  }

  /** Whether a line has the first of the times, even if it lacks its values: it is no title. */
  static boolean starts(List<Line> lines, int index) {
    return index + 1 < lines.size()
        && isStamp(lines.get(index).cell(0))
        && isStamp(lines.get(index + 1).cell(0));
  }

  /** The text with a 0 for each date and time, since their spaces separate no cells. */
  static String withoutStamps(String text) {
    return SPACED_STAMP.matcher(text).replaceAll("0");
  }

  static boolean isStamp(String cell) {
    return !cell.isEmpty() && STAMP.matcher(cell).matches();
  }

  /** The time of each row; none for steps, which are only checked to count the rows. */
  List<Double> seconds(DecimalMark mark) throws ProblemFileException {
    if (isStamp(body.get(0).cell(column))) {
      return sinceTheFirst();
    }
    Matcher times = TIMES.matcher(heading);
    boolean timed = times.matches();
    double unit = timed ? inSeconds(times.group(1) == null ? times.group(2) : times.group(1)) : 0;
    int first = body.get(0).cell(column).equals("1") ? 1 : 0;
    List<Double> seconds = new ArrayList<>();
    for (int k = 0; k < body.size(); k++) {
      Line line = body.get(k);
      double value = mark.parse(filled(line), line.place());
      if (timed) {
        seconds.add(value * unit);
      } else if (value != first + k) {
        throw line.place()
            .refuse(
                "is numbered %s where %s is due; give a row for each step from 0"
                    .formatted(line.cell(column), first + k));
      }
    }
    return seconds;
  }

  private static double inSeconds(@Nullable String unit) {
    if (unit == null) {
      return 1;
    }
    return switch (unit.charAt(0)) {
      case 'm' -> unit.equals("ms") ? 1e-3 : 60;
      case 'h' -> 3600;
      case 'd' -> DAY;
      default -> 1;
    };
  }

  /** Each row is taken to follow the one above within a day. */
  private List<Double> sinceTheFirst() throws ProblemFileException {
    List<Double> seconds = new ArrayList<>(List.of(0.0));
    double before = timeOfDay(body.get(0));
    for (int k = 1; k < body.size(); k++) {
      double now = timeOfDay(body.get(k));
      double gap = ((now - before) % DAY + DAY) % DAY;
      boolean again = body.get(k).cell(column).equals(body.get(k - 1).cell(column));
      seconds.add(seconds.get(k - 1) + (gap == 0 && !again ? DAY : gap));
      before = now;
    }
    return seconds;
  }

  private double timeOfDay(Line line) throws ProblemFileException {
    Matcher stamp = STAMP.matcher(filled(line));
    if (!stamp.matches()) {
      throw line.place()
          .refuse(Place.quote(line.cell(column)) + " is no time; write it as those above it");
    }
    double hours = part(stamp, 2);
    if (stamp.group(5) != null) {
      hours = hours % 12 + (stamp.group(5).equalsIgnoreCase("pm") ? 12 : 0);
    }
    double zone = part(stamp, 6) * 60 + Math.copySign(part(stamp, 7), part(stamp, 6));
    return (hours * 60 + part(stamp, 3) - zone) * 60 + part(stamp, 4);
  }

  private static double part(Matcher stamp, int group) {
    return stamp.group(group) == null ? 0 : Double.parseDouble(stamp.group(group));
  }

  private String filled(Line line) throws ProblemFileException {
    if (line.cell(column).isEmpty()) {
      throw line.place().refuse("column " + (column + 1) + " is empty; give the time of every row");
    }
    return line.cell(column);
  }
}
