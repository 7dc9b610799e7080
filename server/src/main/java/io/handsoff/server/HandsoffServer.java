package io.handsoff.server;

import io.handsoff.server.metrics.Meters;
import io.handsoff.server.metrics.MetricsPort;
import io.handsoff.server.metrics.PrometheusMeters;
import io.handsoff.server.security.Reloading;
import io.handsoff.server.security.ReloadingTls;
import io.handsoff.server.security.Tokens;
import io.handsoff.server.transport.Transport;
import io.netty.handler.ssl.SslContext;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;

/**
 * A running server. Whoever starts it closes it, from any thread. Its threads do not keep the JVM
 * alive, and it counts on half of the JVM's heap.
 */
public final class HandsoffServer implements AutoCloseable {
  private final ServerSettings settings;
  private final Logger log;
  private final Transport transport;
  private final Endpoint endpoint;
  private final ScheduledExecutorService chores;
  private @Nullable PrometheusMeters meters;
  private @Nullable MetricsPort metricsPort;
  private volatile boolean ready;
  private volatile boolean closing;

  private HandsoffServer(ServerSettings settings, Environment environment, Logger log)
      throws IOException {
    this.settings = settings;
    this.log = log;
    List<Runnable> refreshes = new ArrayList<>();
    Endpoint.Access access = access(settings, refreshes);
    transport = new Transport();
    chores = Executors.newScheduledThreadPool(2, new DefaultThreadFactory("handsoff-chores", true));
    try {
      Meters counted = openMetricsPort(access.address().getAddress());
      endpoint = listen(environment, access, counted);
    } catch (IOException | RuntimeException e) {
      release();
      throw e;
    }
    refreshes.add(() -> endpoint.dropStalled(environment.patience().get()));
    refreshes.forEach(chore -> repeat(chore, environment.tick()));
    log.atInfo()
        .addKeyValue("host", settings.host)
        .addKeyValue("port", port())
        .addKeyValue("metrics_port", metricsPort == null ? "none" : metricsPort.port())
        .addKeyValue(
            "tls", settings.tlsClientCa != null ? "mutual" : access.tls() != null ? "on" : "off")
        .addKeyValue("tokens", settings.tokenFile != null)
        .addKeyValue("transport", transport.name())
        .log("listening");
    if (settings.tokenFile != null
        && access.tls() == null
        && !access.address().getAddress().isLoopbackAddress()) {
      log.warn("tokens cross the network in the clear; add --tls-cert and --tls-key");
    }
    if (settings.warmUp.isZero()) {
      serve();
    } else {
      chores.execute(() -> warmUpAndServe(environment));
    }
  }

  /**
   * Starts a server. It answers calls once this returns, and reports SERVING once it is warm.
   *
   * @throws IllegalArgumentException if a file is unusable, or the host is unknown or would be open
   *     to anyone unasked
   * @throws UncheckedIOException if a port cannot be bound
   */
  public static HandsoffServer start(ServerSettings settings) {
    return start(settings, Environment.actual(), LoggerFactory.getLogger(HandsoffServer.class));
  }

  /** Starts a silent server on a free port of 127.0.0.1, without metrics or warm-up. */
  public static HandsoffServer embedded() {
    ServerSettings settings =
        ServerSettings.builder()
            .port(0)
            .withoutMetrics()
            .warmUp(Duration.ZERO)
            .drainTimeout(Duration.ofSeconds(1))
            .build();
    return start(settings, Environment.actual(), NOPLogger.NOP_LOGGER);
  }

  static HandsoffServer start(ServerSettings settings, Environment environment, Logger log) {
    try {
      return new HandsoffServer(settings, environment, log);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  /** The gRPC port that was bound. */
  public int port() {
    return endpoint.port();
  }

  /**
   * The HTTP port that was bound.
   *
   * @throws IllegalStateException if the server has none
   */
  public int metricsPort() {
    if (metricsPort == null) {
      throw new IllegalStateException("this server was started without metrics");
    }
    return metricsPort.port();
  }

  /**
   * Drains: goes unready, lets calls in flight finish, and ends streams with UNAVAILABLE between
   * steps. Returns within the drain timeout and two seconds.
   */
  @Override
  public synchronized void close() {
    if (closing) {
      return;
    }
    closing = true;
    log.info("draining");
    if (!endpoint.stop(settings.drainTimeout)) {
      log.warn("ended the calls that outlasted --drain-timeout");
    }
    release();
    log.info("stopped");
  }

  /** Reads the files, and adds to the list what must be run to read them again. */
  private static Endpoint.Access access(ServerSettings settings, List<Runnable> refreshes) {
    InetSocketAddress address = new InetSocketAddress(settings.host, settings.port);
    if (address.isUnresolved()) {
      throw new IllegalArgumentException(
          "--host " + settings.host + " is no known name or address");
    }
    boolean guarded = settings.tokenFile != null || settings.tlsClientCa != null;
    if (!address.getAddress().isLoopbackAddress() && !guarded && !settings.allowAnonymous) {
      throw new IllegalArgumentException(
          "--host "
              + settings.host
              + " would let anyone on the network call the server; add"
              + " --token-file or --tls-client-ca, or --allow-anonymous if that is meant");
    }
    try {
      SslContext tls = null;
      if (settings.tlsCertificate != null && settings.tlsKey != null) {
        tls =
            ReloadingTls.from(
                settings.tlsCertificate, settings.tlsKey, settings.tlsClientCa, refreshes::add);
      }
      if (settings.tokenFile == null) {
        return new Endpoint.Access(address, tls, headers -> true);
      }
      Reloading<Tokens> tokens = Tokens.from(settings.tokenFile);
      refreshes.add(tokens::refresh);
      return new Endpoint.Access(address, tls, headers -> tokens.get().admit(headers));
    } catch (IOException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  private Meters openMetricsPort(InetAddress host) throws IOException {
    if (settings.metricsPort.isEmpty()) {
      return Meters.NONE;
    }
    PrometheusMeters counted = new PrometheusMeters();
    meters = counted;
    counted.watchJvm();
    counted.gauge(
        "handsoff.ready",
        "1 while serving, 0 while warming up or draining",
        () -> isReady() ? 1 : 0);
    InetSocketAddress address = new InetSocketAddress(host, settings.metricsPort.getAsInt());
    try {
      metricsPort = new MetricsPort(address, counted, this::isReady);
    } catch (IOException e) {
      throw cannotBind(address, "--metrics-port", e);
    }
    return counted;
  }

  private Endpoint listen(Environment environment, Endpoint.Access access, Meters counted)
      throws IOException {
    try {
      return new Endpoint(settings, environment, access, transport, counted);
    } catch (IOException e) {
      throw cannotBind(access.address(), "--port", e);
    }
  }

  private static IOException cannotBind(InetSocketAddress address, String flag, IOException e) {
    Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
    return new IOException(
        "cannot listen on %s (%s); choose another %s or --host"
            .formatted(NetUtil.toSocketAddressString(address), cause.getMessage(), flag),
        e);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It never fails, and ends with the executor.
  private void repeat(Runnable chore, Duration tick) {
    Runnable guarded =
        () -> {
          try {
            chore.run();
          } catch (RuntimeException e) {
            log.error("a periodic task failed", e);
          }
        };
    chores.scheduleWithFixedDelay(guarded, tick.toNanos(), tick.toNanos(), TimeUnit.NANOSECONDS);
  }

  private void warmUpAndServe(Environment environment) {
    long end = System.nanoTime() + settings.warmUp.toNanos();
    try {
      environment
          .warmUp()
          .run(environment, transport, () -> closing || System.nanoTime() - end > 0);
    } catch (IOException | RuntimeException e) {
      // A cold server is slow at first, but right.
      if (!closing) {
        log.warn("the warm-up failed", e);
      }
    }
    if (!closing) {
      serve();
    }
  }

  private void serve() {
    ready = true;
    endpoint.serve();
    log.info("serving");
  }

  private boolean isReady() {
    return ready && !closing;
  }

  private void release() {
    chores.shutdownNow();
    if (metricsPort != null) {
      metricsPort.close();
    }
    if (meters != null) {
      meters.close();
    }
    transport.close();
  }
}
