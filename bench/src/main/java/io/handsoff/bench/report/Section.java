package io.handsoff.bench.report;

import java.util.List;
import java.util.stream.Collectors;

/**
 * What one part of the benchmarks measured, and how.
 *
 * @param guard the comparisons with the last release, which are printed and not kept
 */
public record Section(List<Row> rows, String method, List<Row> guard) {
  /** A part that is not compared with the release. */
  public Section(List<Row> rows, String method) {
    this(rows, method, List.of());
  }

  /** The table, the method and the machine. */
  public String markdown(String machine) {
    return table(rows) + "\n" + method.strip() + "\n\n" + machine + "\n";
  }

  /** Rows in Markdown. */
  public static String table(List<Row> rows) {
    return rows.stream()
        .map(row -> "| " + row.what() + " | " + row.measured() + " |\n")
        .collect(Collectors.joining("", "| What | Measured |\n|---|---|\n", ""));
  }
}
