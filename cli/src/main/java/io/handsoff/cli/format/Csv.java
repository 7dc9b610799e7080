package io.handsoff.cli.format;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Named columns of numbers, one row per step, as RFC 4180 has them. */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("^\\s*[=+\\-@]");

  /** A semicolon too, which is the separator in many countries' spreadsheets. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  private final List<String> names = new ArrayList<>();
  private final List<double[]> columns = new ArrayList<>();
  private final long firstStep;
  private final double period;

  /** Starts with a column of steps and, if the period is positive, one of times. */
  public Csv(long firstStep, double period) {
    this.firstStep = firstStep;
    this.period = period;
  }

  /** Adds one column per name. One that is shorter than the others ends in empty cells. */
  public Csv add(String prefix, List<String> columnNames, double[][] rows) {
    for (int i = 0; i < columnNames.size(); i++) {
      names.add(prefix + columnNames.get(i));
      int column = i;
      columns.add(Arrays.stream(rows).mapToDouble(row -> row[column]).toArray());
    }
    return this;
  }

  public void writeTo(OutputStream out) throws IOException {
    List<String> header = new ArrayList<>(period > 0 ? List.of("step", "time") : List.of("step"));
    header.addAll(names);
    int steps = columns.stream().mapToInt(column -> column.length).max().orElse(0);
    write(out, header, IntStream.range(0, steps).mapToObj(this::row));
  }

  private List<String> row(int k) {
    List<String> row = new ArrayList<>(List.of(Long.toString(firstStep + k)));
    if (period > 0) {
      row.add(time((firstStep + k) * period));
    }
    columns.forEach(column -> row.add(k < column.length ? number(column[k]) : ""));
    return row;
  }

  /** Any other table. Its cells come from {@link #number} and {@link #time}. */
  public static void write(OutputStream out, List<String> header, Stream<List<String>> rows)
      throws IOException {
    Writer writer = new OutputStreamWriter(out, UTF_8);
    String top = header.stream().map(Csv::text).collect(Collectors.joining(","));
    if (!US_ASCII.newEncoder().canEncode(top)) {
      writer.write('\uFEFF'); // Without it, Excel takes UTF-8 for the local code page.
    }
    writer.write(top + "\r\n");
    for (var row = rows.iterator(); row.hasNext(); ) {
      writer.write(String.join(",", row.next()) + "\r\n");
    }
    writer.flush();
  }

  public static String number(double value) {
    return Double.toString(value + 0.0);
  }

  /** Without the rounding of a product such as 3 * 0.1. */
  public static String time(double seconds) {
    return Numbers.rounded(seconds, 14);
  }

  static String text(String name) {
    String cell = FORMULA.matcher(name).find() ? "'" + name : name;
    return NEEDS_QUOTES.matcher(cell).find() ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }
}
