package io.handsoff.cli.files.numbers;

import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A rectangle of at least one number, each row with the place it came from.
 *
 * @param flat whether it was written with one dimension, as {@code [1, 2]} is, so that it is no
 *     more a row than a column
 * @param headings each line that a table has above its columns
 * @param labels what a table has before its rows, if anything
 * @param seconds the time of each row, where a series has a column of times
 */
public record Numbers(
    List<Row> rows,
    boolean flat,
    List<List<String>> headings,
    List<String> labels,
    List<Double> seconds)
    implements Data {
  public static final String REAL_FORM =
      "the model must be real (in MATLAB, cdf2rdf gives the real form of a modal one)";

  public record Row(double[] values, Place place) {
    static Row of(List<Double> values, Place place) {
      double[] array = new double[values.size()];
      for (int i = 0; i < array.length; i++) {
        array[i] = values.get(i);
      }
      return new Row(array, place);
    }
  }

  private Numbers(List<Row> rows, boolean flat) {
    this(rows, flat, List.of(), List.of(), List.of());
  }

  public static Numbers flat(Row row) throws ProblemFileException {
    return new Numbers(of(List.of(row), row.place()).rows, true);
  }

  public static Numbers of(List<Row> rows, Place place) throws ProblemFileException {
    if (rows.isEmpty() || (rows.size() == 1 && rows.get(0).values().length == 0)) {
      throw place.refuse("holds no numbers");
    }
    int width = commonestWidth(rows);
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      if (row.values().length == 0) {
        throw row.place().refuse("row " + (i + 1) + " holds no numbers");
      }
      if (row.values().length != width) {
        throw row.place()
            .refuse(
                "row %s has %s where another has %s; give every row the same length, zeros included"
                    .formatted(i + 1, Place.count(row.values().length, "number"), width));
      }
    }
    Size.checkNumbers(rows.size(), width, place);
    return new Numbers(List.copyOf(rows), false);
  }

  /** A matrix from a file without lines. */
  public static Numbers of(double[][] matrix, Place place) throws ProblemFileException {
    List<Row> rows = new ArrayList<>();
    for (double[] values : matrix) {
      rows.add(new Row(values, place));
    }
    return of(rows, place);
  }

  /** The width of most rows, if there is one, so that a refusal points at the odd row. */
  private static int commonestWidth(List<Row> rows) {
    int width = rows.get(0).values().length;
    int lead = 0;
    for (Row row : rows) {
      lead += row.values().length == width ? 1 : -1;
      if (lead < 0) {
        width = row.values().length;
        lead = 1;
      }
    }
    return width;
  }

  public Numbers labelled(List<List<String>> columnHeadings, List<String> rowLabels) {
    return new Numbers(rows, flat, columnHeadings, rowLabels, seconds);
  }

  /** The times take the place of any labels. */
  public Numbers timed(List<Double> times) {
    return new Numbers(rows, flat, headings, List.of(), times);
  }

  @Override
  public long count() {
    return (long) height() * width();
  }

  public int height() {
    return rows.size();
  }

  public int width() {
    return rows.get(0).values().length;
  }

  public Place place() {
    return rows.get(0).place();
  }

  /** Refuses NaN, and infinity unless these are bounds. */
  public void checkValues(boolean bounds) throws ProblemFileException {
    for (int i = 0; i < height(); i++) {
      Row row = rows.get(i);
      for (int j = 0; j < width(); j++) {
        double value = row.values()[j];
        if (Double.isNaN(value) || (Double.isInfinite(value) && !bounds)) {
          throw row.place()
              .refuse(
                  (flat ? "number " : "row " + (i + 1) + ", column ")
                      + (j + 1)
                      + (Double.isNaN(value)
                          ? " is NaN; write the number"
                          : " is infinite, which only a bound or a limit may be"));
        }
      }
    }
  }

  public Numbers transposed() {
    List<Row> columns = new ArrayList<>();
    for (int j = 0; j < width(); j++) {
      double[] column = new double[height()];
      for (int i = 0; i < column.length; i++) {
        column[i] = rows.get(i).values()[j];
      }
      columns.add(new Row(column, place()));
    }
    return new Numbers(columns, false);
  }

  public double[][] matrix() {
    double[][] matrix = new double[height()][];
    for (int i = 0; i < matrix.length; i++) {
      matrix[i] = rows.get(i).values().clone();
    }
    return matrix;
  }

  /** Every number, row after row. */
  public double[] vector() {
    double[] vector = new double[height() * width()];
    for (int i = 0; i < height(); i++) {
      System.arraycopy(rows.get(i).values(), 0, vector, i * width(), width());
    }
    return vector;
  }

  /** Whether the first row is 0, 1, 2, ..., which pandas writes above a table that has no names. */
  boolean startsWithColumnNumbers() {
    double[] counting = new double[width()];
    Arrays.setAll(counting, j -> j);
    return height() > 1 && Arrays.equals(rows.get(0).values(), counting);
  }
}
