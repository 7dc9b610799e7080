package io.handsoff.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The tables of the method pages hold what their commands print. */
class MethodPageTest {
  private static List<MatchResult> rows(String name, String pattern) throws IOException {
    String page = Files.readString(Run.ROOT.resolve("docs").resolve(name));
    return Pattern.compile(pattern, Pattern.MULTILINE).matcher(page).results().toList();
  }

  @Test
  void eachFigureOfThePaperComesFromItsCommand() throws IOException {
    List<MatchResult> rows =
        rows("method-paper.md", "\\| `([^`]+)`[^|]*\\| `handsoff ([^`]+)` \\|$");
    assertThat(rows).hasSizeGreaterThan(10);
    for (MatchResult row : rows) {
      Object[] arguments =
          Arrays.stream(row.group(2).split(" "))
              .map(
                  word ->
                      word.endsWith(".yaml") ? Run.ROOT.resolve("examples").resolve(word) : word)
              .toArray();
      assertThat(Run.handsoff(arguments).out().replaceAll(" +", " ")).contains(row.group(1));
    }
  }

  @Test
  void eachAlphaGivesItsFuelAndSettlingTime() throws IOException {
    List<MatchResult> rows = rows("method.md", "^\\| (1\\.\\d+) \\| ([\\d.]+) \\| (\\d+) \\|$");
    assertThat(rows).hasSizeGreaterThan(5);
    for (MatchResult row : rows) {
      Run run = Run.handsoff("solve", Run.RENDEZVOUS, "--alpha", row.group(1), "--json");
      assertThat(run.number("fuel")).isCloseTo(Double.parseDouble(row.group(2)), within(0.005));
      assertThat(run.json().getAsJsonArray("inputs")).hasSize(Integer.parseInt(row.group(3)));
    }
  }
}
