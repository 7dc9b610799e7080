package io.handsoff.cli.flags;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.format.Numbers;
import io.handsoff.client.HandsoffClient;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which server answers, and how to reach it. */
public final class ServerFlags {
  /** No header may be longer, and a wrong file may be endless. */
  private static final int LONGEST_TOKEN_FILE = 8192;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "The longest wait for one call or step. Default: 30.")
  private double timeout = 30;

  @Option(
      names = "--server",
      paramLabel = "HOST:PORT",
      description = "Uses a running server, or several with commas, not an embedded one.")
  private @Nullable String server;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Sends the first bearer token of this file, which has one a line.")
  private @Nullable Path tokenFile;

  @Option(names = "--tls", description = "Uses TLS, trusting the authorities that Java does.")
  private boolean tls;

  @Option(
      names = "--tls-ca",
      paramLabel = "PEM",
      description = "Uses TLS, trusting only these authorities.")
  private @Nullable Path authorities;

  @Option(
      names = "--tls-cert",
      paramLabel = "PEM",
      description = "Uses mutual TLS, with this certificate chain.")
  private @Nullable Path certificate;

  @Option(names = "--tls-key", paramLabel = "PEM", description = "That certificate's key.")
  private @Nullable Path key;

  @Option(
      names = "--tls-server-name",
      paramLabel = "NAME",
      description = "Uses TLS, expecting this name in the server's certificate.")
  private @Nullable String serverName;

  /** The files that these flags read. */
  public List<Path> files() {
    return Stream.of(tokenFile, authorities, certificate, key).filter(Objects::nonNull).toList();
  }

  public Duration timeout() {
    if (!(timeout > 0)) {
      throw Failure.badInput("--timeout is " + Numbers.plain(timeout) + ". Give a positive time.");
    }
    return Duration.ofNanos((long) Math.ceil(timeout * 1e9));
  }

  public Connection connect(EmbeddedServer embedded) {
    if (server == null) {
      if (tls || serverName != null || !files().isEmpty()) {
        throw Failure.badInput("The token and TLS flags need --server HOST:PORT.");
      }
      return Connection.embedded(embedded, timeout());
    }
    HandsoffClient.Builder client = HandsoffClient.builder(server);
    if (tls) {
      client.tls();
    }
    if (authorities != null) {
      client.tls(authorities);
    }
    if (certificate != null && key != null) {
      client.clientCertificate(certificate, key);
    } else if (certificate != null || key != null) {
      throw Failure.badInput("Give --tls-cert and --tls-key together.");
    }
    if (serverName != null) {
      client.serverName(serverName);
    }
    if (tokenFile != null) {
      client.token(firstToken(tokenFile));
    }
    Duration wait = timeout();
    return Connection.remote(() -> client.build().withTimeout(wait));
  }

  private static String firstToken(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(LONGEST_TOKEN_FILE), UTF_8)
          .replace("\uFEFF", "")
          .lines()
          .map(String::strip)
          .filter(line -> !line.isEmpty() && !line.startsWith("#"))
          .findFirst()
          .orElseThrow(() -> Failure.badInput("--token-file " + file + ": it holds no token."));
    } catch (IOException e) {
      String reason = Files.exists(file) ? "it cannot be read." : "there is no such file.";
      throw Failure.badInput("--token-file " + file + ": " + reason);
    }
  }
}
