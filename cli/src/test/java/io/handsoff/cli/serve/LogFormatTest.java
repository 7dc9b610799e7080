package io.handsoff.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

class LogFormatTest {
  private static final Instant TIME = Instant.parse("2026-01-02T03:04:05Z");
  private static final String AWKWARD = "a \"b\"\r\n\tERROR forged \\ \u001b[31m \u2028 é";

  @Test
  void textIsOneLineOfPlainCharacters() {
    assertThat(LogFormat.TEXT.line(TIME, "INFO", "x", "listening", Map.of("port", 5)))
        .isEqualTo("2026-01-02T03:04:05.000Z INFO listening port=5");
    assertThat(LogFormat.TEXT.line(TIME, "WARN", "x", AWKWARD, Map.of("error", AWKWARD)))
        .matches("[ -~]+");
  }

  @Test
  void jsonIsOneLineThatReadsBackAsWritten() {
    String line =
        LogFormat.JSON.line(TIME, "WARN", "x", AWKWARD, Map.of("port", 5, "level", "forged"));
    assertThat(line).matches("[ -~]+");
    assertThat(new Load(LoadSettings.builder().build()).loadFromString(line))
        .isEqualTo(
            Map.of(
                "time",
                "2026-01-02T03:04:05.000Z",
                "level",
                "WARN",
                "logger",
                "x",
                "message",
                AWKWARD,
                "port",
                5));
  }
}
