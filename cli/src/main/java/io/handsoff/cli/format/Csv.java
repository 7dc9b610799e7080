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
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Named columns of numbers, one row per step, as RFC 4180 has them. */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("^\\s*[=+\\-@]");

  /** A semicolon too, which is the separator in many countries' spreadsheets. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  private final List<String> names = new ArrayList<>();
  private final List<double[]> columns = new ArrayList<>();
  private final double period;

  /** Starts with a column of steps and, if the period is positive, one of times. */
  public Csv(double period) {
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
    Writer writer = new OutputStreamWriter(out, UTF_8);
    StringJoiner header = new StringJoiner(",").add(period > 0 ? "step,time" : "step");
    names.forEach(name -> header.add(text(name)));
    if (!US_ASCII.newEncoder().canEncode(header.toString())) {
      writer.write('\uFEFF'); // Without it, Excel takes UTF-8 for the local code page.
    }
    writer.write(header + "\r\n");
    int steps = columns.stream().mapToInt(column -> column.length).max().orElse(0);
    for (int k = 0; k < steps; k++) {
      StringJoiner row = new StringJoiner(",").add(Integer.toString(k));
      if (period > 0) {
        row.add(Numbers.rounded(k * period, 14));
      }
      for (double[] column : columns) {
        row.add(k < column.length ? Double.toString(column[k] + 0.0) : "");
      }
      writer.write(row + "\r\n");
    }
    writer.flush();
  }

  private static String text(String name) {
    String cell = FORMULA.matcher(name).find() ? "'" + name : name;
    return NEEDS_QUOTES.matcher(cell).find() ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }
}
