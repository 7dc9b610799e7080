package io.handsoff.cli.files.numbers;

import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import java.util.List;

/**
 * The size that a value must have. Readers ask it where text has two readings, of which only one
 * may be possible.
 *
 * @param rows how many, or {@link #ANY}
 * @param columns how many, or {@link #ANY}
 * @param remedy what a user is told about it
 */
public record Shape(Kind kind, int rows, int columns, String remedy) {
  public static final int ANY = -1;

  /** The remedy where B could have more columns or fewer. */
  public static final String STATE_INPUTS =
      "say how many inputs there are by giving inputMax as a list";

  public enum Kind {
    SQUARE,
    /** One column, which may as well be written as a row. */
    VECTOR,
    /** A vector, or one number that stands for all of it. */
    VECTOR_OR_NUMBER,
    MATRIX,
    /** A row for each step, which a column of times may lead. */
    SERIES,
    /** A series, or one column that stands for all of its columns. */
    SERIES_OR_COLUMN
  }

  public static Shape square(int size) {
    return new Shape(
        Kind.SQUARE,
        size,
        size,
        size == ANY
            ? "it must be square, as in [[0, 1], [1, 0]] or \"[0 1; 1 0]\""
            : "it must be " + size + " by " + size + ", as a is");
  }

  public static Shape vector(int length, String each) {
    return new Shape(
        Kind.VECTOR, length, 1, "give " + Place.count(length, "number") + ", one per " + each);
  }

  public static Shape number() {
    return new Shape(Kind.VECTOR, 1, 1, "give one number, with a point for its decimals");
  }

  /** The shape of B. */
  public static Shape rowPerState(int states, int inputs) {
    return new Shape(
        Kind.MATRIX,
        states,
        inputs,
        "it needs " + Place.count(states, "row") + ", one per state, and a column per input");
  }

  /** Another B for the same plant. */
  public static Shape likeB(int states, int inputs) {
    return new Shape(
        Kind.MATRIX, states, inputs, "it must be " + states + " by " + inputs + ", as plant.b is");
  }

  public static Shape rowPerStep(int length, String each) {
    String row =
        "write each step as a row of " + Place.count(length, "number") + ", one per " + each;
    return new Shape(
        Kind.SERIES, ANY, length, row + ", and head a first column of times with time");
  }

  public static Shape listOfStates(int states) {
    return new Shape(
        Kind.MATRIX, ANY, states, "write each state as a row of " + Place.count(states, "number"));
  }

  public static Shape rowPerOutput(int states) {
    return new Shape(
        Kind.MATRIX, ANY, states, "write each output as a row of " + Place.count(states, "number"));
  }

  public Shape orNumber() {
    return new Shape(
        isSeries() ? Kind.SERIES_OR_COLUMN : Kind.VECTOR_OR_NUMBER, rows, columns, remedy);
  }

  public boolean isSeries() {
    return kind == Kind.SERIES || kind == Kind.SERIES_OR_COLUMN;
  }

  public Shape withAnyColumns() {
    return new Shape(kind, rows, ANY, remedy);
  }

  public boolean admits(int height, int width) {
    return switch (kind) {
      case SQUARE -> height == width && (rows == ANY || height == rows);
      case VECTOR -> (height == rows && width == 1) || (height == 1 && width == rows);
      case VECTOR_OR_NUMBER ->
          (height == 1 || width == 1) && (height == width || height * width == rows);
      case SERIES_OR_COLUMN -> width == columns || width == 1;
      case MATRIX, SERIES ->
          (rows == ANY || height == rows) && (columns == ANY || width == columns);
    };
  }

  /** The numbers in this shape: a flat list lies whichever way fits. */
  public Numbers fit(Numbers numbers) throws ProblemFileException {
    int height = numbers.height();
    int width = numbers.width();
    if (admits(height, width)) {
      return numbers;
    }
    boolean fitsTransposed = admits(/* height= */ width, /* width= */ height);
    if (fitsTransposed && numbers.flat()) {
      return numbers.transposed();
    }
    String found =
        numbers.flat() || (kind == Kind.VECTOR && (height == 1 || width == 1))
            ? "has " + Place.count((long) height * width, "number")
            : "is " + height + " by " + width;
    String hint = "";
    if (fitsTransposed) {
      hint = ". It looks transposed: swap its rows and columns";
    } else if (numbers.startsWithColumnNumbers() && admits(height - 1, width)) {
      hint = ". If the first row only numbers the columns, delete it (in pandas, header=False)";
    } else if (!numbers.headings().isEmpty() && admits(height + 1, width)) {
      List<String> last = numbers.headings().get(numbers.headings().size() - 1);
      String heading = Place.quote(String.join(" ", last));
      hint = ". Blank lines are skipped, and " + heading + " is taken for a heading";
    }
    throw numbers.place().refuse(found + "; " + remedy + hint);
  }
}
