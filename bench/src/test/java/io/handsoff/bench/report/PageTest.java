package io.handsoff.bench.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageTest {
  private static final String TEXT =
      "before\n<!-- begin a -->\nold\n<!-- end a -->\nbetween\n<!-- begin b -->\nkept\n<!-- end b -->\n";

  @TempDir Path folder;

  @Test
  void writesOneBlockAndKeepsTheRest() throws IOException {
    Path file = Files.writeString(folder.resolve("page.md"), TEXT);
    new Page(file).write("a", "$1 new\n");
    assertThat(file).hasContent(TEXT.replace("old", "$1 new"));
  }

  @Test
  void refusesAPageWithoutTheBlock() throws IOException {
    Path file = Files.writeString(folder.resolve("page.md"), TEXT);
    assertThatIOException()
        .isThrownBy(() -> new Page(file).write("c", "new"))
        .withMessageContaining("<!-- begin c -->");
    assertThat(file).hasContent(TEXT);
  }

  @Test
  void aRowHasThreeDigitsAndSaysWhenThereIsNoFigure() {
    assertThat(Row.ratio("", 12345.0, 1000.0, " µs").measured())
        .isEqualTo("12.3× (12300 against 1000 µs)");
    assertThat(Row.of("", Double.NaN, "×").measured()).isEqualTo("n/a");
  }
}
