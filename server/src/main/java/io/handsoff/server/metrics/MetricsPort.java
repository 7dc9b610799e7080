package io.handsoff.server.metrics;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;

/** Plain HTTP: {@code /metrics}, and {@code /healthz} and {@code /readyz} for probes. */
public final class MetricsPort implements AutoCloseable {
  /** Enough that a slow scrape does not hold up a probe. */
  private static final int THREADS = 4;

  private final HttpServer server;
  private final ExecutorService threads =
      Executors.newFixedThreadPool(THREADS, new DefaultThreadFactory("handsoff-metrics", true));
  private final PrometheusMeters meters;
  private final BooleanSupplier ready;

  /** Starts to listen. */
  public MetricsPort(InetSocketAddress address, PrometheusMeters meters, BooleanSupplier ready)
      throws IOException {
    // The JDK's only way to stop a stuck client from keeping a thread for ever; in seconds.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "5");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "30");
    this.meters = meters;
    this.ready = ready;
    server = HttpServer.create(address, 0);
    server.createContext("/", this::handle);
    server.setExecutor(threads);
    server.start();
  }

  public int port() {
    return server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      switch (exchange.getRequestURI().getPath()) {
        case "/metrics" -> reply(exchange, 200, meters.scrape());
        case "/healthz" -> reply(exchange, 200, "alive\n");
        case "/readyz" -> {
          boolean serving = ready.getAsBoolean();
          reply(exchange, serving ? 200 : 503, serving ? "ready\n" : "warming up or draining\n");
        }
        default -> reply(exchange, 404, "try /metrics, /healthz or /readyz\n");
      }
    }
  }

  private static void reply(HttpExchange exchange, int code, String text) throws IOException {
    exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(code, -1);
      return;
    }
    byte[] body = text.getBytes(StandardCharsets.UTF_8);
    exchange.sendResponseHeaders(code, body.length);
    exchange.getResponseBody().write(body);
  }
}
