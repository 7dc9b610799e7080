package io.handsoff.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.handsoff.server.ServerSettings;
import io.handsoff.v1.Engine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class ServeFlagsTest {
  private static final Path MANUAL =
      Path.of(System.getProperty("handsoff.root"), "docs", "operations.md");

  @Test
  void theDefaultsAreThoseOfTheBuilder() {
    assertThat(settings("")).usingRecursiveComparison().isEqualTo(ServerSettings.builder().build());
  }

  @Test
  void eachFlagReachesItsSetting() {
    ServerSettings expected =
        ServerSettings.builder()
            .host("::1")
            .port(1)
            .metricsPort(2)
            .engine(Engine.ENGINE_DUAL_SIMPLEX)
            .tokenFile(Path.of("t"))
            .tls(Path.of("c"), Path.of("k"))
            .tlsClientCa(Path.of("a"))
            .allowAnonymous(true)
            .maxSessions(3)
            .maxQueue(4)
            .maxStates(5)
            .maxInputs(6)
            .maxHorizon(7)
            .maxLookahead(8)
            .maxAnalyzedStates(9)
            .maxTableCells(10)
            .maxMessageBytes(11_000)
            .cacheBytes(12)
            .requestTimeout(Duration.ofMillis(500))
            .maxConnectionAge(Duration.ofSeconds(14))
            .warmUp(Duration.ZERO)
            .drainTimeout(Duration.ofSeconds(16))
            .build();
    String flags =
        """
        --host ::1 --port 1 --metrics-port 2 --engine dual-simplex --token-file t --tls-cert c
        --tls-key k --tls-client-ca a --allow-anonymous --max-sessions 3 --max-queue 4
        --max-states 5 --max-inputs 6 --max-horizon 7 --max-lookahead 8 --max-analyzed-states 9
        --max-table-cells 10 --max-message-bytes 11000 --cache-bytes 12 --request-timeout 0.5
        --max-connection-age 14s --warm-up 0 --drain-timeout 16
        """;
    assertThat(settings(flags)).usingRecursiveComparison().isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "--engine simplex, 'not commons-math, dual-simplex or interior-point'",
    "--warm-up 5m, no number of seconds",
    "--log-format xml, neither text nor json",
    "--tls-key k, --tls-cert and --tls-key go together"
  })
  void aBadValueSaysWhatIsAllowed(String flags, String message) {
    assertThatThrownBy(() -> settings(flags)).hasMessageContaining(message);
  }

  @Test
  void theManualGivesEachFlagWithItsDefault() throws IOException {
    String manual = Files.readString(MANUAL);
    for (OptionSpec option : new CommandLine(new ServeFlags()).getCommandSpec().options()) {
      String fallback = option.defaultValue() == null ? "" : "`" + option.defaultValue() + "` ";
      assertThat(manual).contains("| `" + option.longestName() + "` | " + fallback + "|");
    }
  }

  private static ServerSettings settings(String flags) {
    String[] arguments = flags.isEmpty() ? new String[0] : flags.split("\\s+");
    return CommandLine.populateCommand(new ServeFlags(), arguments).settings();
  }
}
