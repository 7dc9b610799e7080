package io.handsoff.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private final StringWriter terminal = new StringWriter();
  private final AtomicLong nanos = new AtomicLong();
  private final Progress progress =
      new Progress(new PrintWriter(terminal), "run", "step", 100, nanos::get);

  @Test
  void aShortRunShowsNothing() {
    progress.finished(100);
    progress.close();

    assertThat(terminal.toString()).isEmpty();
  }

  @Test
  void aLongRunShowsWhatIsLeftAndErasesIt() {
    nanos.set(2_000_000_000);
    progress.finished(25);
    progress.finished(26);
    progress.close();

    String line = "run [#####---------------] step 25 of 100, 6 s left";
    assertThat(terminal).hasToString("\r" + line + "\r\r" + " ".repeat(line.length()) + "\r");
  }
}
