package io.handsoff.cli.format;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Rows of text in aligned columns. A long last cell wraps within its column. */
public final class Table {
  private static final int LINE_WIDTH = 100;
  private static final int NARROWEST_WRAP = 40;
  private static final String GAP = "  ";

  private final List<List<String>> rows = new ArrayList<>();

  /** Numbers under a row of column names, each row led by its own name. */
  public static Table ofMatrix(
      String corner, List<String> columns, IntFunction<String> rowName, double[][] rows) {
    Table table = new Table().row(corner, columns.stream());
    for (int i = 0; i < rows.length; i++) {
      table.row(rowName.apply(i), Arrays.stream(rows[i]).mapToObj(Numbers::plain));
    }
    return table;
  }

  public Table row(String... cells) {
    return row(cells[0], Arrays.stream(cells).skip(1));
  }

  public Table row(String first, Stream<String> rest) {
    rows.add(Stream.concat(Stream.of(first), rest).map(Printable::of).toList());
    return this;
  }

  /** Prints a blank line, then the rows, indented. */
  public void print(PrintWriter out) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size() - 1; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    out.println();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder(GAP);
      for (int i = 0; i < row.size() - 1; i++) {
        line.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length())).append(GAP);
      }
      printWrapped(out, line.toString(), row.get(row.size() - 1));
    }
  }

  private static void printWrapped(PrintWriter out, String start, String text) {
    int room = Math.max(NARROWEST_WRAP, LINE_WIDTH - start.length());
    String lead = start;
    String rest = text;
    while (rest.length() > room && rest.lastIndexOf(' ', room) > 0) {
      int cut = rest.lastIndexOf(' ', room);
      out.println(lead + rest.substring(0, cut));
      lead = " ".repeat(start.length());
      rest = rest.substring(cut + 1);
    }
    out.println((lead + rest).stripTrailing());
  }
}
