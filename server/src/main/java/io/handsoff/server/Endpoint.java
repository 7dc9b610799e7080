package io.handsoff.server;

import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import io.handsoff.server.calls.Admission;
import io.handsoff.server.calls.ConnectionLimit;
import io.handsoff.server.capacity.MemoryPool;
import io.handsoff.server.capacity.ProblemCache;
import io.handsoff.server.capacity.Workers;
import io.handsoff.server.metrics.Meters;
import io.handsoff.server.rpc.SolverService;
import io.handsoff.server.transport.Transport;
import io.handsoff.server.wire.ReplyLimit;
import io.handsoff.v1.SolverServiceGrpc;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One gRPC port with its services, workers and memory. It starts out NOT_SERVING. */
final class Endpoint {
  /** A connection's HTTP/2 state and buffers, with those of TLS. */
  private static final long CONNECTION_BYTES = 32 * 1024;

  /** How long clients get to take the status of their calls, and then sockets to close. */
  private static final Duration LAST_WORDS = Duration.ofMillis(500);

  private final HealthStatusManager health = new HealthStatusManager();
  private final SolverService solver;
  private final Admission admission;
  private final Server server;

  /** Who may call, and over what. */
  record Access(
      InetSocketAddress address, @Nullable SslContext tls, Predicate<Metadata> authorized) {}

  Endpoint(
      ServerSettings settings,
      Environment environment,
      Access access,
      Transport transport,
      Meters meters)
      throws IOException {
    // Half of the heap is handed out, an eighth is for connections and a thirty-second for health
    // and reflection. The rest is the collector's room and the server's own objects.
    long heap = environment.heap();
    MemoryPool pool = new MemoryPool(heap / 2);
    int connections = (int) Math.min(Integer.MAX_VALUE, heap / 8 / CONNECTION_BYTES);
    Admission.Room room =
        new Admission.Room(
            pool, new MemoryPool(heap / 32), settings.maxSessions, settings.maxMessageBytes);
    admission = new Admission(room, access.authorized(), transport, meters);
    solver = solver(settings, environment.processors(), pool, meters);
    meters.gauge(
        "handsoff.max.streams", "The cap on open control streams", () -> settings.maxSessions);
    meters.gauge("handsoff.memory.used.bytes", "Memory held for clients", pool::used);
    meters.gauge(
        "handsoff.memory.limit.bytes", "Memory that may be held for clients", pool::capacity);
    setHealth(ServingStatus.NOT_SERVING);

    NettyServerBuilder builder =
        transport
            .serverOn(
                access.address(), environment.keepAlive(), new ConnectionLimit(connections, meters))
            .sslContext(access.tls())
            // Clients then look up the replicas anew. The grace is infinite, which spares streams.
            .maxConnectionAge(settings.maxConnectionAge.toNanos(), TimeUnit.NANOSECONDS)
            .addService(solver.bind())
            .addService(health.getHealthService());
    addReflection(builder);
    admission.guard(builder);
    server = builder.build();
    server.getServices().stream()
        .flatMap(service -> service.getServiceDescriptor().getMethods().stream())
        .forEach(meters::serves);
    server.start();
  }

  int port() {
    return server.getPort();
  }

  void serve() {
    setHealth(ServingStatus.SERVING);
  }

  void dropStalled(Duration patience) {
    admission.dropStalled(patience);
  }

  /** Drains for at most that long, and says whether every call had ended by then. */
  boolean stop(Duration timeout) {
    health.enterTerminalState();
    // GOAWAY goes first, so that a client whose stream ends does not open the next one here.
    server.shutdown();
    admission.drain();
    boolean drained = awaitTermination(timeout);
    if (!drained) {
      // gRPC's own way to end calls reaches clients as CANCELLED, which none of them retries.
      admission.endAll();
      if (!awaitTermination(LAST_WORDS)) {
        server.shutdownNow();
        awaitTermination(LAST_WORDS);
      }
    }
    solver.oneOffs().close();
    solver.streams().close();
    return drained;
  }

  private static SolverService solver(
      ServerSettings settings, int processors, MemoryPool pool, Meters meters) {
    return new SolverService(
        settings.engine,
        settings.limits,
        new ReplyLimit(settings.maxMessageBytes),
        settings.requestTimeout,
        pool,
        ProblemCache.in(pool, Math.min(settings.cacheBytes, pool.capacity() / 2), meters),
        // Long solves leave a processor to the streams.
        Workers.inOrder("solve", Math.max(1, processors - 1), settings.maxQueue, pool, meters),
        // A stream has one request in hand at most, so its place in the queue is sure.
        Workers.inTurns("stream", processors, settings.maxSessions, pool, meters),
        meters);
  }

  @SuppressWarnings("deprecation") // Older tools know only v1alpha.
  private static void addReflection(NettyServerBuilder builder) {
    builder
        .addService(ProtoReflectionServiceV1.newInstance())
        .addService(ProtoReflectionService.newInstance());
  }

  private void setHealth(ServingStatus status) {
    health.setStatus(HealthStatusManager.SERVICE_NAME_ALL_SERVICES, status);
    health.setStatus(SolverServiceGrpc.SERVICE_NAME, status);
  }

  private boolean awaitTermination(Duration timeout) {
    try {
      return server.awaitTermination(timeout.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
