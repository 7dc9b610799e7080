package io.handsoff.server;

import io.handsoff.server.wire.Requests;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Limits;
import io.handsoff.v1.Engine;
import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * How a server is to run. Each setting is a flag of {@code handsoff serve}, with the same default,
 * and messages call it by that flag's name.
 */
public final class ServerSettings {
  /** Below this, not even a refusal's worth of reply would be sure to fit. */
  private static final int SMALLEST_MESSAGE = 4096;

  private static final Duration LONGEST = Duration.ofDays(365);

  final String host;
  final int port;
  final OptionalInt metricsPort;
  final EngineKind engine;
  final @Nullable Path tokenFile;
  final @Nullable Path tlsCertificate;
  final @Nullable Path tlsKey;
  final @Nullable Path tlsClientCa;
  final boolean allowAnonymous;
  final Limits limits;
  final int maxSessions;
  final int maxQueue;
  final int maxMessageBytes;
  final long cacheBytes;
  final Duration requestTimeout;
  final Duration maxConnectionAge;
  final Duration warmUp;
  final Duration drainTimeout;

  private ServerSettings(Builder b) {
    host = b.host;
    port = (int) within("--port", b.port, 0, 65_535);
    metricsPort = b.metricsPort;
    within("--metrics-port", metricsPort.orElse(0), 0, 65_535);
    engine = Requests.engine(b.engine, EngineKind.COMMONS_MATH);
    tokenFile = b.tokenFile;
    tlsCertificate = b.tlsCertificate;
    tlsKey = b.tlsKey;
    tlsClientCa = b.tlsClientCa;
    if (tlsClientCa != null && tlsCertificate == null) {
      throw new IllegalArgumentException("--tls-client-ca needs --tls-cert and --tls-key");
    }
    allowAnonymous = b.allowAnonymous;
    limits =
        new Limits(
            positive("--max-states", b.maxStates),
            positive("--max-inputs", b.maxInputs),
            positive("--max-horizon", b.maxHorizon),
            positive("--max-lookahead", b.maxLookahead),
            positive("--max-analyzed-states", b.maxAnalyzedStates),
            positive("--max-table-cells", b.maxTableCells),
            positive("--max-constraints", b.maxConstraints),
            positive("--max-outputs", b.maxOutputs),
            positive("--max-applied-inputs", b.maxAppliedInputs),
            positive("--max-active-rows", b.maxActiveRows),
            positive("--max-phases", b.maxPhases),
            positive("--max-period", b.maxPeriod),
            positive("--max-coast-steps", b.maxCoastSteps),
            positive("--max-norm-terms", b.maxNormTerms));
    maxSessions = positive("--max-sessions", b.maxSessions);
    maxQueue = positive("--max-queue", b.maxQueue);
    maxMessageBytes =
        (int) within("--max-message-bytes", b.maxMessageBytes, SMALLEST_MESSAGE, 1 << 30);
    cacheBytes = within("--cache-bytes", b.cacheBytes, 0, Long.MAX_VALUE);
    requestTimeout = within("--request-timeout", b.requestTimeout, Duration.ofMillis(1));
    maxConnectionAge = within("--max-connection-age", b.maxConnectionAge, Duration.ofSeconds(1));
    warmUp = within("--warm-up", b.warmUp, Duration.ZERO);
    drainTimeout = within("--drain-timeout", b.drainTimeout, Duration.ZERO);
  }

  /** A builder with every default. */
  public static Builder builder() {
    return new Builder();
  }

  private static int positive(String flag, int value) {
    return (int) within(flag, value, 1, 1_000_000_000);
  }

  private static long within(String flag, long value, long least, long most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          flag
              + " is "
              + value
              + "; it must be "
              + (value < least ? "at least " + least : "at most " + most));
    }
    return value;
  }

  private static Duration within(String flag, Duration value, Duration least) {
    if (value.compareTo(least) < 0 || value.compareTo(LONGEST) > 0) {
      throw new IllegalArgumentException(
          flag + " must be between " + least.toMillis() / 1e3 + " seconds and a year");
    }
    return value;
  }

  /** Collects settings. Not thread-safe. */
  public static final class Builder {
    private String host = "127.0.0.1";
    private int port = 50_051;
    private OptionalInt metricsPort = OptionalInt.of(9464);
    private Engine engine = Engine.ENGINE_COMMONS_MATH;
    private @Nullable Path tokenFile;
    private @Nullable Path tlsCertificate;
    private @Nullable Path tlsKey;
    private @Nullable Path tlsClientCa;
    private boolean allowAnonymous;
    private int maxStates = Limits.DEFAULT.states();
    private int maxInputs = Limits.DEFAULT.inputs();
    private int maxHorizon = Limits.DEFAULT.horizon();
    private int maxLookahead = Limits.DEFAULT.lookahead();
    private int maxAnalyzedStates = Limits.DEFAULT.analyzedStates();
    private int maxTableCells = Math.toIntExact(Limits.DEFAULT.tableCells());
    private int maxConstraints = Limits.DEFAULT.constraints();
    private int maxOutputs = Limits.DEFAULT.outputs();
    private int maxAppliedInputs = Limits.DEFAULT.appliedInputs();
    private int maxActiveRows = Limits.DEFAULT.activeRows();
    private int maxPhases = Limits.DEFAULT.phases();
    private int maxPeriod = Limits.DEFAULT.period();
    private int maxCoastSteps = Limits.DEFAULT.coastSteps();
    private int maxNormTerms = Limits.DEFAULT.normTerms();
    private int maxSessions = 10_000;
    private int maxQueue = 256;
    private int maxMessageBytes = 16 << 20;
    private long cacheBytes = 256 << 20;
    private Duration requestTimeout = Duration.ofSeconds(30);
    private Duration maxConnectionAge = Duration.ofMinutes(5);
    private Duration warmUp = Duration.ofSeconds(10);
    private Duration drainTimeout = Duration.ofSeconds(20);

    private Builder() {}

    /** The address to listen on. Any but loopback needs tokens, a client CA or anonymous access. */
    public Builder host(String value) {
      host = value;
      return this;
    }

    /** The gRPC port, or 0 for a free one. */
    public Builder port(int value) {
      port = value;
      return this;
    }

    /** The HTTP port for metrics and probes, or 0 for a free one. */
    public Builder metricsPort(int value) {
      metricsPort = OptionalInt.of(value);
      return this;
    }

    /** The engine for requests that name none. */
    public Builder engine(Engine value) {
      engine = value;
      return this;
    }

    /** Requires a bearer token from this file, which has one a line and is reloaded. */
    public Builder tokenFile(Path value) {
      tokenFile = value;
      return this;
    }

    /** Requires a client certificate signed by one of the authorities in this PEM file. */
    public Builder tlsClientCa(Path value) {
      tlsClientCa = value;
      return this;
    }

    /** Allows a host other than loopback without tokens or a client CA. */
    public Builder allowAnonymous(boolean value) {
      allowAnonymous = value;
      return this;
    }

    /** The most states of a plant. */
    public Builder maxStates(int value) {
      maxStates = value;
      return this;
    }

    /** The most inputs of a plant. */
    public Builder maxInputs(int value) {
      maxInputs = value;
      return this;
    }

    /** The most steps of horizon or of prediction. */
    public Builder maxHorizon(int value) {
      maxHorizon = value;
      return this;
    }

    /** The most steps of lookahead or of committed inputs. */
    public Builder maxLookahead(int value) {
      maxLookahead = value;
      return this;
    }

    /** The most constraints of one problem. */
    public Builder maxConstraints(int value) {
      maxConstraints = value;
      return this;
    }

    /** The most outputs of the sensors or of a target. */
    public Builder maxOutputs(int value) {
      maxOutputs = value;
      return this;
    }

    /** The most applied inputs in one measurement. */
    public Builder maxAppliedInputs(int value) {
      maxAppliedInputs = value;
      return this;
    }

    /**
     * The steps of constraints and change limits in one programme beyond which the interior point
     * takes over.
     */
    public Builder maxActiveRows(int value) {
      maxActiveRows = value;
      return this;
    }

    /** The most phases in a problem. */
    public Builder maxPhases(int value) {
      maxPhases = value;
      return this;
    }

    /** The most steps in a period. */
    public Builder maxPeriod(int value) {
      maxPeriod = value;
      return this;
    }

    /** The most steps of a coast. */
    public Builder maxCoastSteps(int value) {
      maxCoastSteps = value;
      return this;
    }

    /** The most terms in a norm. */
    public Builder maxNormTerms(int value) {
      maxNormTerms = value;
      return this;
    }

    /** The most states in one analysis. */
    public Builder maxAnalyzedStates(int value) {
      maxAnalyzedStates = value;
      return this;
    }

    /** The most numbers in one column table, which shortens the horizon of a large plant. */
    public Builder maxTableCells(int value) {
      maxTableCells = value;
      return this;
    }

    /** The most open control streams. */
    public Builder maxSessions(int value) {
      maxSessions = value;
      return this;
    }

    /** The most Solve and Analyze calls that wait in each lane. */
    public Builder maxQueue(int value) {
      maxQueue = value;
      return this;
    }

    /** The largest request or reply. */
    public Builder maxMessageBytes(int value) {
      maxMessageBytes = value;
      return this;
    }

    /** Memory for prepared problems that are not in use; never over a quarter of the heap. */
    public Builder cacheBytes(long value) {
      cacheBytes = value;
      return this;
    }

    /** The time for a request or step that sets no deadline. */
    public Builder requestTimeout(Duration value) {
      requestTimeout = value;
      return this;
    }

    /** When a client is asked to reconnect for its new calls. Running streams go on. */
    public Builder maxConnectionAge(Duration value) {
      maxConnectionAge = value;
      return this;
    }

    /** The longest warm-up before the server reports SERVING; zero for none. */
    public Builder warmUp(Duration value) {
      warmUp = value;
      return this;
    }

    /** How long closing waits for calls in flight. */
    public Builder drainTimeout(Duration value) {
      drainTimeout = value;
      return this;
    }

    /** Opens no metrics port, and counts nothing. */
    public Builder withoutMetrics() {
      metricsPort = OptionalInt.empty();
      return this;
    }

    /** Serves TLS with a PEM certificate chain and its key. Both are reloaded when they change. */
    public Builder tls(Path certificate, Path key) {
      tlsCertificate = certificate;
      tlsKey = key;
      return this;
    }

    /**
     * The settings.
     *
     * @throws IllegalArgumentException if one is out of range, or lacks another that it needs
     */
    public ServerSettings build() {
      return new ServerSettings(this);
    }
  }
}
