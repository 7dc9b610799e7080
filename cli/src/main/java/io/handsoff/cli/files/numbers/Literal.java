package io.handsoff.cli.files.numbers;

import io.handsoff.cli.files.numbers.Numbers.Row;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A matrix as text: MATLAB's {@code [0 1; 1 0]}, what NumPy prints, or bare rows of numbers. Each
 * entry may be {@link Arithmetic}.
 */
public final class Literal {
  /** An assignment or MATLAB's display of one, then a NumPy constructor. */
  private static final Pattern OPENING =
      Pattern.compile(
          "(?:[A-Za-z_][\\w.]*+\\s*+=\\s*+)?+((?:np\\.|numpy\\.)?(?:array|matrix)\\(\\s*+)?+");

  private static final Pattern CLOSING =
      Pattern.compile("(?:,\\s*+(?:dtype=[\\w.'\"<>]++|shape=\\([\\d, ]*+\\))\\s*+){0,2}\\)");
  private static final Pattern NUMPY_SCALAR =
      Pattern.compile("np\\.(?:float|u?int)\\d++\\((.*)\\)");
  private static final char END = '\0';

  private final String text;
  private final Place start;
  private final Shape shape;
  private final Parameters parameters;
  private int position;
  private int line;
  private int count;
  private boolean computed;

  /** In rows with brackets of their own, "..." is NumPy's mark of an omission. */
  private boolean bracketedRows;

  private Literal(String text, Place start, Shape shape, Parameters parameters) {
    this.text = text;
    this.start = start;
    this.shape = shape;
    this.parameters = parameters;
    line = start.line();
  }

  private static Literal toLookAt(String text) {
    return new Literal(text, Place.of(""), Shape.number(), new Parameters());
  }

  public static Numbers parse(String text, Place start, Shape shape, Parameters parameters)
      throws ProblemFileException {
    return new Literal(text, start, shape, parameters).whole();
  }

  /** Whether the text is a single entry, as "a - b" is and "a -b" is not. */
  public static boolean isOneEntry(String text) {
    Literal literal = toLookAt(text);
    literal.entry();
    return literal.position == text.length() && text.indexOf('\n') < 0;
  }

  /** Whether the text opens as a matrix in brackets does; "[m], [m/s]" does not. */
  public static boolean isBracketed(String text) {
    Literal literal = toLookAt(text);
    literal.opening();
    if (!literal.take("[")) {
      return false;
    }
    literal.skipSpace();
    int closing = text.indexOf(']', literal.position);
    return literal.peek() == '['
        || Numeral.isAttempt(literal.word())
        || (closing > 0 && text.substring(closing + 1).matches("[';\\s]*+"));
  }

  private Numbers whole() throws ProblemFileException {
    boolean call = opening();
    Numbers numbers;
    if (take("[")) {
      skipSpace();
      numbers = peek() == '[' ? nested() : rows(']');
    } else {
      numbers = rows(END);
    }
    skipSpace();
    if (call && !take(CLOSING.matcher(text))) {
      throw unexpected("the ) that closes the array");
    }
    if (take("'") || take(".'") || take(".T")) {
      numbers = numbers.flat() ? numbers : numbers.transposed();
    }
    skipSpace();
    take(";");
    skipSpace();
    if (peek() != END) {
      throw unexpected("the end of the matrix, since arithmetic takes single numbers");
    }
    return numbers;
  }

  /** Skips what may come before the numbers, and tells whether that opened a call. */
  private boolean opening() {
    skipSpace();
    Matcher matcher = OPENING.matcher(text);
    return take(matcher) && matcher.group(1) != null;
  }

  /** Rows in brackets of their own, inside which a line break means nothing. */
  private Numbers nested() throws ProblemFileException {
    bracketedRows = true;
    List<Row> rows = new ArrayList<>();
    while (!take("]")) {
      checkNotElided();
      if (!take("[")) {
        throw unexpected("the [ of a row, or the closing ]");
      }
      skipSpace();
      Place place = here();
      List<Double> values = new ArrayList<>();
      while (!take("]")) {
        values.add(number());
        Size.checkLength(values.size(), place);
        skipSpace();
        take(",");
        skipSpace();
      }
      rows.add(Row.of(values, place));
      Size.checkLength(rows.size(), start);
      skipSpace();
      if (take(",") || take(";")) {
        skipSpace();
      }
    }
    return Numbers.of(rows, start);
  }

  /** Rows that end at a semicolon or a line break. */
  private Numbers rows(char closing) throws ProblemFileException {
    List<Row> rows = new ArrayList<>();
    boolean semicolons = false;
    skipSpace();
    while (peek() != closing) {
      rows.add(row(closing));
      Size.checkLength(rows.size(), start);
      semicolons |= take(";");
      skipSpace();
    }
    take("]");
    if (rows.isEmpty() || semicolons || (rows.size() > 1 && !isWrappedList(rows))) {
      return Numbers.of(rows, start);
    }
    double[] all = new double[count];
    int filled = 0;
    for (Row row : rows) {
      System.arraycopy(row.values(), 0, all, filled, row.values().length);
      filled += row.values().length;
    }
    return Numbers.flat(new Row(all, rows.get(0).place()));
  }

  /** NumPy wraps a long vector over lines, which to MATLAB would be rows. */
  private boolean isWrappedList(List<Row> rows) {
    return shape.kind() != Shape.Kind.SQUARE && shape.rows() == count && rows.size() < count;
  }

  private Row row(char closing) throws ProblemFileException {
    Place place = here();
    int from = position;
    List<Double> values = new ArrayList<>();
    boolean tightComma = false;
    boolean spaced = false;
    if (closing == END && text.startsWith("- ", position)) {
      throw place.refuse("a dash here may be a minus or start a list; write the row in [brackets]");
    }
    while (true) {
      values.add(number());
      Size.checkLength(values.size(), place);
      int end = position;
      skipInRow();
      boolean comma = take(",");
      skipInRow();
      if (peek() == closing || peek() == ';' || peek() == '\n') {
        break;
      }
      tightComma |= comma && position == end + 1 && Character.isDigit(peek());
      spaced |= !comma;
    }
    if (tightComma && (spaced || closing == END)) {
      throw place.refuse(
          Place.quote(text.substring(from, position).strip())
              + " may have decimal commas; write decimals with a point, and a list as [1, 2]");
    }
    // With two inputs, "a -b" could be a bound for each, or their difference for both.
    if (computed && spaced && closing == END && shape.kind() == Shape.Kind.VECTOR_OR_NUMBER) {
      throw place.refuse(
          Place.quote(text.substring(from, position).strip())
              + " may be one number or several; write a list as [a, -b], and a difference as a - b");
    }
    return Row.of(values, place);
  }

  private double number() throws ProblemFileException {
    checkNotElided();
    String word = entry();
    if (word.isEmpty()) {
      throw peek() == ',' || peek() == ';'
          ? here()
              .refuse("a number is missing before " + Place.quote(rest()) + "; write 0 for zero")
          : unexpected(peek() == END ? "a number or the closing ]" : "a number");
    }
    Size.checkNumbers(++count, 1, here());
    if (word.startsWith("np.")) {
      Matcher scalar = NUMPY_SCALAR.matcher(word);
      word = scalar.matches() ? scalar.group(1) : word;
    }
    if (Numeral.isNumber(word)) {
      return Numeral.parse(word, here());
    }
    computed = true;
    return Arithmetic.evaluate(word, parameters, here());
  }

  /**
   * The words of one entry. As in MATLAB, a space ends it unless it is in parentheses or beside an
   * operator, and a sign with a space only before it starts the next entry.
   */
  private String entry() {
    String entry = word();
    while (!entry.isEmpty() && entry.length() <= Arithmetic.MAX_LENGTH) {
      int end = position;
      int endLine = line;
      skipInRow();
      String next = word();
      if (next.isEmpty() || !joins(Numeral.withPlainMinus(entry), Numeral.withPlainMinus(next))) {
        position = end;
        line = endLine;
        break;
      }
      entry = entry + " " + next;
    }
    return entry;
  }

  private static boolean joins(String entry, String next) {
    int open = 0;
    for (int i = 0; i < entry.length(); i++) {
      open += entry.charAt(i) == '(' ? 1 : entry.charAt(i) == ')' ? -1 : 0;
    }
    return open > 0
        || "+-*/^".indexOf(entry.charAt(entry.length() - 1)) >= 0
        || "*/^".indexOf(next.charAt(0)) >= 0
        || next.equals("+")
        || next.equals("-");
  }

  private String word() {
    int from = position;
    while (" \t\n,;[]\0".indexOf(peek()) < 0 && !text.startsWith("...", position)) {
      position++;
    }
    return text.substring(from, position);
  }

  private void checkNotElided() throws ProblemFileException {
    if (text.startsWith("...", position)) {
      throw here().refuse("\"...\" stands for numbers left out; use np.save and name the file");
    }
  }

  /** Skips blanks, a comment, and MATLAB's "..." that continues a row on the next line. */
  private void skipInRow() {
    skipBlanks();
    while (!bracketedRows && text.startsWith("...", position)) {
      int dots = position;
      position += "...".length();
      skipBlanks();
      if (!take("\n")) {
        position = dots;
        return;
      }
      line++;
      skipBlanks();
    }
  }

  private void skipBlanks() {
    while (peek() == ' ' || peek() == '\t') {
      position++;
    }
    if (peek() == '%' || peek() == '#') {
      while (peek() != '\n' && peek() != END) {
        position++;
      }
    }
  }

  private void skipSpace() {
    skipInRow();
    while (take("\n")) {
      line++;
      skipInRow();
    }
  }

  private char peek() {
    return position < text.length() ? text.charAt(position) : END;
  }

  private boolean take(String token) {
    boolean found = text.startsWith(token, position);
    position += found ? token.length() : 0;
    return found;
  }

  private boolean take(Matcher matcher) {
    if (!matcher.region(position, text.length()).lookingAt()) {
      return false;
    }
    for (; position < matcher.end(); position++) {
      line += peek() == '\n' ? 1 : 0;
    }
    return true;
  }

  private String rest() {
    int end = text.indexOf('\n', position);
    return text.substring(position, end < 0 ? text.length() : end);
  }

  private Place here() {
    return start.atLine(line);
  }

  private ProblemFileException unexpected(String expected) {
    String found = position < text.length() ? Place.quote(rest()) : "nothing more";
    return here().refuse("found " + found + " but expected " + expected);
  }
}
