package io.handsoff.cli.serve;

import io.handsoff.server.ServerSettings;
import io.handsoff.v1.Engine;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags of {@code serve}. The server checks their ranges. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ServeFlags {
  @Option(
      names = "--host",
      paramLabel = "HOST",
      defaultValue = "127.0.0.1",
      description =
          "Address of both ports. Any but loopback needs --token-file, --tls-client-ca or --allow-anonymous.")
  private String host;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      defaultValue = "50051",
      description = "The gRPC port; 0 takes a free one.")
  private int port;

  @Option(
      names = "--metrics-port",
      paramLabel = "PORT",
      defaultValue = "9464",
      description = "HTTP port of /metrics, /healthz and /readyz; 0 takes a free one.")
  private int metricsPort;

  @Option(
      names = "--engine",
      paramLabel = "ENGINE",
      defaultValue = "commons-math",
      converter = EngineName.class,
      description = "For requests that name none: commons-math, dual-simplex or interior-point.")
  private Engine engine;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Require a bearer token from this file, one a line.")
  private @Nullable Path tokenFile;

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "Serve TLS with this PEM certificate chain.")
  private @Nullable Path tlsCert;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "The PEM key of --tls-cert.")
  private @Nullable Path tlsKey;

  @Option(
      names = "--tls-client-ca",
      paramLabel = "FILE",
      description = "Require a client certificate signed by an authority in this PEM file.")
  private @Nullable Path tlsClientCa;

  @Option(
      names = "--allow-anonymous",
      paramLabel = "BOOL",
      defaultValue = "false",
      arity = "0..1",
      fallbackValue = "true",
      description = "Let anyone who can reach --host call the server.")
  private boolean allowAnonymous;

  @Option(
      names = "--max-sessions",
      paramLabel = "N",
      defaultValue = "10000",
      description = "Open control streams.")
  private int maxSessions;

  @Option(
      names = "--max-queue",
      paramLabel = "N",
      defaultValue = "256",
      description = "Solve and Analyze calls that wait in each lane.")
  private int maxQueue;

  @Option(
      names = "--max-states",
      paramLabel = "N",
      defaultValue = "500",
      description = "States of a plant.")
  private int maxStates;

  @Option(
      names = "--max-inputs",
      paramLabel = "N",
      defaultValue = "200",
      description = "Inputs of a plant.")
  private int maxInputs;

  @Option(
      names = "--max-horizon",
      paramLabel = "N",
      defaultValue = "100000",
      description = "Steps of horizon or prediction.")
  private int maxHorizon;

  @Option(
      names = "--max-lookahead",
      paramLabel = "N",
      defaultValue = "10000",
      description = "Steps of lookahead or committed inputs.")
  private int maxLookahead;

  @Option(
      names = "--max-analyzed-states",
      paramLabel = "N",
      defaultValue = "1000",
      description = "States in one Analyze.")
  private int maxAnalyzedStates;

  @Option(
      names = "--max-table-cells",
      paramLabel = "N",
      defaultValue = "20000000",
      description = "Numbers in one column table.")
  private int maxTableCells;

  @Option(
      names = "--max-constraints",
      paramLabel = "N",
      defaultValue = "1000",
      description = "Constraints of one problem.")
  private int maxConstraints;

  @Option(
      names = "--max-outputs",
      paramLabel = "N",
      defaultValue = "500",
      description = "Outputs of the sensors or of a target.")
  private int maxOutputs;

  @Option(
      names = "--max-applied-inputs",
      paramLabel = "N",
      defaultValue = "10000",
      description = "Applied inputs in one measurement.")
  private int maxAppliedInputs;

  @Option(
      names = "--max-active-rows",
      paramLabel = "N",
      defaultValue = "1000",
      description =
          "Steps of constraints and change limits beyond which the interior point takes over.")
  private int maxActiveRows;

  @Option(
      names = "--max-phases",
      paramLabel = "N",
      defaultValue = "100000",
      description = "Phases in a problem.")
  private int maxPhases;

  @Option(
      names = "--max-period",
      paramLabel = "N",
      defaultValue = "10000",
      description = "Steps in a period.")
  private int maxPeriod;

  @Option(
      names = "--max-coast-steps",
      paramLabel = "N",
      defaultValue = "10000",
      description = "Steps of a coast, for passive safety.")
  private int maxCoastSteps;

  @Option(
      names = "--max-norm-terms",
      paramLabel = "N",
      defaultValue = "200",
      description = "Terms in a norm.")
  private int maxNormTerms;

  @Option(
      names = "--max-message-bytes",
      paramLabel = "N",
      defaultValue = "16777216",
      description = "Size of a request or reply.")
  private int maxMessageBytes;

  @Option(
      names = "--cache-bytes",
      paramLabel = "N",
      defaultValue = "268435456",
      description = "Prepared problems kept while not in use; at most a quarter of the heap.")
  private long cacheBytes;

  @Option(
      names = "--request-timeout",
      paramLabel = "SECONDS",
      defaultValue = "30",
      converter = Seconds.class,
      description = "Time for a request or step that sets no deadline.")
  private Duration requestTimeout;

  @Option(
      names = "--max-connection-age",
      paramLabel = "SECONDS",
      defaultValue = "300",
      converter = Seconds.class,
      description = "When clients are asked to reconnect for new calls.")
  private Duration maxConnectionAge;

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      defaultValue = "10",
      converter = Seconds.class,
      description = "Longest warm-up before SERVING; 0 for none.")
  private Duration warmUp;

  @Option(
      names = "--drain-timeout",
      paramLabel = "SECONDS",
      defaultValue = "20",
      converter = Seconds.class,
      description = "How long a shutdown waits for calls in flight.")
  private Duration drainTimeout;

  @Option(
      names = "--log-format",
      paramLabel = "FORMAT",
      defaultValue = "text",
      converter = FormatName.class,
      description = "text or json, on standard error.")
  private LogFormat logFormat;

  ServerSettings settings() {
    ServerSettings.Builder settings =
        ServerSettings.builder()
            .host(host)
            .port(port)
            .metricsPort(metricsPort)
            .engine(engine)
            .allowAnonymous(allowAnonymous)
            .maxSessions(maxSessions)
            .maxQueue(maxQueue)
            .maxStates(maxStates)
            .maxInputs(maxInputs)
            .maxHorizon(maxHorizon)
            .maxLookahead(maxLookahead)
            .maxAnalyzedStates(maxAnalyzedStates)
            .maxTableCells(maxTableCells)
            .maxConstraints(maxConstraints)
            .maxOutputs(maxOutputs)
            .maxAppliedInputs(maxAppliedInputs)
            .maxActiveRows(maxActiveRows)
            .maxPhases(maxPhases)
            .maxPeriod(maxPeriod)
            .maxCoastSteps(maxCoastSteps)
            .maxNormTerms(maxNormTerms)
            .maxMessageBytes(maxMessageBytes)
            .cacheBytes(cacheBytes)
            .requestTimeout(requestTimeout)
            .maxConnectionAge(maxConnectionAge)
            .warmUp(warmUp)
            .drainTimeout(drainTimeout);
    if (tokenFile != null) {
      settings.tokenFile(tokenFile);
    }
    if (tlsCert != null && tlsKey != null) {
      settings.tls(tlsCert, tlsKey);
    } else if (tlsCert != null || tlsKey != null) {
      throw new IllegalArgumentException("--tls-cert and --tls-key go together; give both");
    }
    if (tlsClientCa != null) {
      settings.tlsClientCa(tlsClientCa);
    }
    return settings.build();
  }

  LogFormat logFormat() {
    return logFormat;
  }

  static final class Seconds implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      if (!text.matches("(\\d+\\.?\\d*|\\.\\d+)s?")) {
        throw new TypeConversionException(
            "'" + text + "' is no number of seconds, such as 30 or 0.5");
      }
      return Duration.ofNanos(Math.round(1e9 * Double.parseDouble(text.replace("s", ""))));
    }
  }

  static final class EngineName implements ITypeConverter<Engine> {
    @Override
    public Engine convert(String text) {
      return switch (text.toLowerCase(Locale.ROOT).replace('_', '-')) {
        case "commons-math" -> Engine.ENGINE_COMMONS_MATH;
        case "dual-simplex" -> Engine.ENGINE_DUAL_SIMPLEX;
        case "interior-point" -> Engine.ENGINE_INTERIOR_POINT;
        default ->
            throw new TypeConversionException(
                "'" + text + "' is not commons-math, dual-simplex or interior-point");
      };
    }
  }

  static final class FormatName implements ITypeConverter<LogFormat> {
    @Override
    public LogFormat convert(String text) {
      return switch (text.toLowerCase(Locale.ROOT)) {
        case "text" -> LogFormat.TEXT;
        case "json" -> LogFormat.JSON;
        default -> throw new TypeConversionException("'" + text + "' is neither text nor json");
      };
    }
  }
}
