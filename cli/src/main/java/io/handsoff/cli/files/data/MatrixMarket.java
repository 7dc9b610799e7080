package io.handsoff.cli.files.data;

import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.numbers.Numeral;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import java.util.BitSet;
import java.util.Iterator;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * NIST's Matrix Market format: a banner, a line of sizes, then one entry a line. An {@code array}
 * lists its values column after column, and a {@code coordinate} file lists row, column and value.
 * A symmetric matrix gives one triangle.
 */
public final class MatrixMarket {
  /** Wherever it stands and however it is mangled, since the rest can pass for a table. */
  static final String MENTION =
      "(?i:%%[ \\t]*+MatrixMarket|%MatrixMarket"
          + "|[%# \\t]*+Matrix ?Market[ \\t,;\"]++\\w++[ \\t,;\"]++(?:array|coordinate))";

  private static final Pattern MENTIONED = Pattern.compile("(?m)^[ \\t\"]*+" + MENTION);

  private static final Pattern BANNER =
      Pattern.compile(
          "%%?matrixmarket\\s++matrix\\s++(array|coordinate)"
              + "\\s++(real|double|integer|unsigned-integer|complex|pattern)"
              + "\\s++(general|symmetric|skew-symmetric|hermitian)");

  private static final Pattern BLANKS = Pattern.compile("\\s++");

  private final Iterator<String> lines;
  private Place place;

  private MatrixMarket(String text, Place start) {
    lines = text.lines().iterator();
    place = start.atLine(start.line() - 1);
  }

  public static boolean recognises(String text) {
    return MENTIONED.matcher(text).find();
  }

  /** Reads text whose first line is at {@code start}. */
  public static Numbers read(String text, Place start) throws ProblemFileException {
    return new MatrixMarket(text, start).matrix();
  }

  private Numbers matrix() throws ProblemFileException {
    Matcher banner = banner();
    boolean sparse = banner.group(1).equals("coordinate");
    // What the entry across the diagonal is multiplied by.
    int mirror =
        switch (banner.group(3)) {
          case "general" -> 0;
          case "skew-symmetric" -> -1;
          default -> 1;
        };
    String[] sizes =
        sparse ? next(3, "the numbers of rows, columns and entries") : next(2, "rows and columns");
    Place sizeLine = place;
    int height = whole(sizes[0], 1, Integer.MAX_VALUE);
    int width = whole(sizes[1], 1, Integer.MAX_VALUE);
    Size.checkNumbers(height, width, place);
    Size.checkLength(Math.max(height, width), place);
    if (mirror != 0 && height != width) {
      throw place.refuse("a " + banner.group(3) + " matrix is square; write general in the banner");
    }
    double[][] values = new double[height][width];
    if (sparse) {
      fillEntries(values, whole(sizes[2], 0, Size.MAX_NUMBERS), mirror);
    } else {
      fillColumns(values, mirror);
    }
    if (!nextLine().isEmpty()) {
      throw place.refuse("more entries than line " + sizeLine.line() + " announces; save it again");
    }
    return Numbers.of(values, sizeLine);
  }

  private Matcher banner() throws ProblemFileException {
    String line;
    do {
      line = advance();
    } while (lines.hasNext() && !recognises(line) && isSkipped(line));
    Matcher banner = BANNER.matcher(line.toLowerCase(Locale.ROOT));
    if (!banner.matches()) {
      throw place.refuse(
          "a Matrix Market file opens with a banner such as"
              + " \"%%MatrixMarket matrix coordinate real general\"; save it again with mmwrite");
    }
    return switch (banner.group(2)) {
      case "complex" -> throw place.refuse("is complex; " + Numbers.REAL_FORM);
      case "pattern" -> throw place.refuse("a pattern has no values; save the matrix as real");
      default -> banner;
    };
  }

  private void fillColumns(double[][] values, int mirror) throws ProblemFileException {
    for (int j = 0; j < values[0].length; j++) {
      int top = mirror == 0 ? 0 : mirror > 0 ? j : j + 1;
      for (int i = top; i < values.length; i++) {
        add(values, i, j, Numeral.parse(next(1, "one value")[0], place), mirror);
      }
    }
  }

  /** Repeated entries add up, as they do in SciPy and MATLAB. */
  private void fillEntries(double[][] values, int count, int mirror) throws ProblemFileException {
    int width = values[0].length;
    BitSet given = new BitSet();
    for (int k = 0; k < count; k++) {
      String[] entry = next(3, "a row, a column and a value");
      int i = whole(entry[0], 1, values.length) - 1;
      int j = whole(entry[1], 1, width) - 1;
      double value = Numeral.parse(entry[2], place);
      if (i == j ? mirror < 0 && value != 0 : mirror != 0 && given.get(j * width + i)) {
        throw place.refuse("the banner's symmetry already gives this entry; write general there");
      }
      given.set(i * width + j);
      add(values, i, j, value, mirror);
    }
  }

  private static void add(double[][] values, int i, int j, double value, int mirror) {
    values[i][j] += value;
    if (mirror != 0 && i != j) {
      values[j][i] += mirror * value;
    }
  }

  private int whole(String word, int least, int most) throws ProblemFileException {
    double value = Numeral.valueOf(word);
    if (value >= least && value <= most && value == Math.rint(value)) {
      return (int) value;
    }
    throw place.refuse(
        "%s is no whole number from %s to %s; rows and columns count from 1"
            .formatted(Place.quote(word), least, most));
  }

  private String[] next(int count, String expected) throws ProblemFileException {
    String line = nextLine();
    if (line.isEmpty()) {
      throw place.refuse("ends before its last entry; save or copy it again");
    }
    String[] words = BLANKS.split(line, count + 1);
    if (words.length != count) {
      throw place.refuse(
          "has " + Place.quote(line) + " where Matrix Market has " + expected + "; save it again");
    }
    return words;
  }

  /** The next line with data, or nothing at the end. */
  private String nextLine() {
    while (lines.hasNext()) {
      String line = advance();
      if (!isSkipped(line)) {
        return line;
      }
    }
    return "";
  }

  private String advance() {
    place = place.atLine(place.line() + 1);
    return lines.hasNext() ? lines.next().strip() : "";
  }

  private static boolean isSkipped(String line) {
    return line.isEmpty() || line.startsWith("%") || line.startsWith("#");
  }
}
