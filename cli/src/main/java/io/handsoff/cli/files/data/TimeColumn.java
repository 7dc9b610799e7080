package io.handsoff.cli.files.data;

import io.handsoff.cli.files.data.Cells.Line;
import io.handsoff.cli.files.numbers.Numeral;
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

  private static final Pattern STEPS = Pattern.compile("steps?|k|sample|index|row|no\\.?|id|");
  private static final Pattern UNIT =
      Pattern.compile("ms|s|sec|seconds?|min|minutes?|h|hr|hours?|d|days?");

  /** A word for time with any unit, or a unit that is spelt out: s and h alone may name states. */
  private static final Pattern TIMES =
      Pattern.compile(
          "(?:time|t|zeit)(?:[ _/\\[(]++(" + UNIT + ")[\\])]?)?|(second|minute|hour|day)s?");

  /** Any date, a time of day, or both. Dates have too many spellings for their days to be read. */
  private static final Pattern STAMP =
      Pattern.compile(
          "(?i)(\\d{1,4}+[-./]\\d\\d?[-./]\\d{1,4}+)?+[ T]?+"
              + "(?:(\\d\\d?):(\\d\\d)(?::(\\d\\d(?:\\.\\d++)?))? ?([ap]m)?(?:z|utc|([-+]\\d\\d):?(\\d\\d)?)?)?");

  private TimeColumn() {}

  /**
   * Whether a column with this heading and first cell says when each row holds.
   *
   * @param fits whether the table has the right width with it. T or id then names a state.
   */
  static boolean leads(Optional<String> heading, String first, boolean fits) {
    return isStamp(first)
        || (Numeral.isAttempt(first)
            && heading
                .map(TimeColumn::plain)
                .filter(text -> STEPS.matcher(text).matches() || TIMES.matcher(text).matches())
                .filter(text -> !fits || text.isEmpty() || text.length() > 2)
                .isPresent());
  }

  /** The text without the spaces inside its times, which separate no cells. */
  static String joinStamps(String text) {
    return text.replaceAll("(?i)(?<=\\d) (?=\\d\\d?:\\d\\d|[ap]m\\b|utc\\b)", "");
  }

  private static boolean isStamp(String cell) {
    return !cell.isEmpty() && STAMP.matcher(cell).matches();
  }

  /** The time of each row; none for steps, which are only checked to count the rows. */
  static List<Double> seconds(String heading, List<Line> body, int column, DecimalMark mark)
      throws ProblemFileException {
    if (isStamp(body.get(0).cell(column))) {
      return sinceTheFirst(body, column);
    }
    Matcher times = TIMES.matcher(plain(heading));
    boolean timed = times.matches();
    double unit = timed ? inSeconds(times.group(1) == null ? times.group(2) : times.group(1)) : 0;
    int first = body.get(0).cell(column).equals("1") ? 1 : 0;
    List<Double> seconds = new ArrayList<>();
    for (int k = 0; k < body.size(); k++) {
      Line line = body.get(k);
      double value = mark.parse(filled(line, column), line.place());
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
  private static List<Double> sinceTheFirst(List<Line> body, int column)
      throws ProblemFileException {
    List<Double> seconds = new ArrayList<>(List.of(0.0));
    double before = timeOfDay(body.get(0), column);
    for (int k = 1; k < body.size(); k++) {
      double now = timeOfDay(body.get(k), column);
      double gap = ((now - before) % DAY + DAY) % DAY;
      boolean again = body.get(k).cell(column).equals(body.get(k - 1).cell(column));
      seconds.add(seconds.get(k - 1) + (gap == 0 && !again ? DAY : gap));
      before = now;
    }
    return seconds;
  }

  private static double timeOfDay(Line line, int column) throws ProblemFileException {
    Matcher stamp = STAMP.matcher(filled(line, column));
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

  private static String filled(Line line, int column) throws ProblemFileException {
    if (line.cell(column).isEmpty()) {
      throw line.place().refuse("column " + (column + 1) + " is empty; give the time of every row");
    }
    return line.cell(column);
  }

  private static String plain(String heading) {
    return heading.strip().toLowerCase(Locale.ROOT);
  }
}
