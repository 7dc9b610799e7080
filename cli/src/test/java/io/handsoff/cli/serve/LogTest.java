package io.handsoff.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class LogTest {
  @Test
  void theEmbeddedServerLogsItsFaultsAndNothingElse() {
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    PrintStream before = System.err;
    System.setErr(new PrintStream(written, true, UTF_8));
    try {
      new Log("io.handsoff.server").info("listening");
      new Log("io.netty").error("a library's");
      new Log("io.handsoff.server").error("fault", new IllegalStateException("the details"));
    } finally {
      System.setErr(before);
    }

    assertThat(written.toString(UTF_8))
        .contains("the details")
        .doesNotContain("listening", "a library's");
  }
}
