package io.handsoff.bench.report;

import java.util.List;
import java.util.stream.Collectors;

/** What one part of the benchmarks measured, and how. */
public record Section(List<Row> rows, String method) {
  /** The table, the method and the machine. */
  public String markdown(String machine) {
    String table =
        rows.stream()
            .map(row -> String.join(" | ", row.what(), row.measured()))
            .collect(Collectors.joining(" |\n| ", "| ", " |"));
    return """
        | What | Measured |
        |---|---|
        %s

        %s

        %s
        """
        .formatted(table, method.strip(), machine);
  }
}
