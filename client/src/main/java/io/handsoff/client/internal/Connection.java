package io.handsoff.client.internal;

import io.grpc.CallOptions;
import io.grpc.ChannelCredentials;
import io.grpc.ClientCall;
import io.grpc.ConnectivityState;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The channel to the replicas, which calls and sessions share. Its listeners run on the transport's
 * threads, so they must neither block nor run the caller's code. Thread-safe.
 */
public final class Connection {
  /** The server's limit on a message, where gRPC's own default is 4 MiB. */
  private static final int LARGEST_REPLY = 16 << 20;

  /** The server drops a client that pings more often than every 5 s. */
  private static final int PING_SECONDS = 15;

  private static final int PING_TIMEOUT_SECONDS = 10;

  /** After this a silent replica gets a new connection, which is used only once it answers. */
  private static final long SHUN_NANOS = Duration.ofSeconds(5).toNanos();

  /** Calls that keep failing wait this long for a new connection before another is tried. */
  private static final Duration SLOW_DIAL = Duration.ofSeconds(1);

  private final String name;
  private final Replicas replicas;
  private final Dialler dialler;
  private final NetworkThread network = new NetworkThread();
  private final ManagedChannel channel;
  private final CallOptions options;

  /** What closes each open session. */
  private final Set<Runnable> sessions = ConcurrentHashMap.newKeySet();

  private final Throttle redials = new Throttle(Duration.ofMillis(30));
  private final Throttle restarts = new Throttle(Duration.ofSeconds(1));
  private volatile boolean closed;

  public Connection(
      List<Address> addresses,
      @Nullable Address serverName,
      @Nullable Tls tls,
      @Nullable BearerToken token) {
    this.name = addresses.stream().map(Address::toString).collect(Collectors.joining(","));
    this.replicas = new Replicas(addresses, serverName);
    this.dialler = new Dialler(tls == null ? () -> {} : tls::reload);
    this.options = CallOptions.DEFAULT.withCallCredentials(token);
    ChannelCredentials credentials =
        tls == null ? InsecureChannelCredentials.create() : tls.credentials();
    this.channel =
        network
            .carry(replicas.channel(credentials), dialler)
            .defaultLoadBalancingPolicy("round_robin")
            .directExecutor()
            .disableRetry()
            .maxInboundMessageSize(LARGEST_REPLY)
            .keepAliveTime(PING_SECONDS, TimeUnit.SECONDS)
            .keepAliveTimeout(PING_TIMEOUT_SECONDS, TimeUnit.SECONDS)
            .build();
    channel.getState(/* requestConnection= */ true);
  }

  CallOptions options() {
    return options;
  }

  <Q, R> ClientCall<Q, R> newCall(MethodDescriptor<Q, R> method, CallOptions callOptions) {
    return channel.newCall(method, callOptions);
  }

  Tries tries() {
    return new Tries(dialler);
  }

  Failure failure(Status status, Metadata trailers) {
    return Failure.of(status, trailers, name);
  }

  public Failure silence(long nanos) {
    String seconds =
        BigDecimal.valueOf(nanos, 9).round(new MathContext(3)).stripTrailingZeros().toPlainString();
    return new Failure(Failure.Kind.LATE, name + " did not answer within " + seconds + " s", null);
  }

  /**
   * A call failed: dials the replicas that are down now. Left alone, gRPC would ignore a restarted
   * replica for up to two minutes.
   */
  void redial() {
    if (!redials.pass()) {
      return;
    }
    Threads.WORKERS.execute(
        () -> {
          if (is(ConnectivityState.TRANSIENT_FAILURE)) {
            replicas.pardonAll();
            if (dialler.unansweredFor(SLOW_DIAL)) {
              restart();
            }
          }
          channel.resetConnectBackoff();
        });
  }

  /**
   * Keeps new calls away from a replica that has gone silent. Running calls are left alone.
   *
   * @param replica null if the silent call never had a connection
   */
  void avoid(@Nullable Replica replica) {
    if (replica == null) {
      if (is(ConnectivityState.CONNECTING) && dialler.unansweredFor(Duration.ZERO)) {
        restart();
      }
    } else if (replicas.shun(replica)) {
      Threads.after(SHUN_NANOS, () -> replicas.pardon(replica));
    } else {
      restart();
    }
  }

  /** An address may be a load balancer, where a new connection finds another replica. */
  private void restart() {
    if (restarts.pass()) {
      replicas.pardonAll();
      channel.enterIdle();
    }
  }

  private boolean is(ConnectivityState state) {
    return channel.getState(/* requestConnection= */ false) == state;
  }

  public void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the client is closed");
    }
  }

  public boolean isClosed() {
    return closed;
  }

  public void adopt(Runnable closeSession) {
    sessions.add(closeSession);
    if (closed) {
      closeSession.run();
    }
  }

  public void release(Runnable closeSession) {
    sessions.remove(closeSession);
  }

  public void close() {
    closed = true;
    sessions.forEach(Runnable::run);
    network.endAfter(channel.shutdownNow());
  }

  /** Lets one of many sessions that fail together act for them all. */
  private static final class Throttle {
    private final long interval;
    private final AtomicLong next = new AtomicLong(System.nanoTime());

    Throttle(Duration interval) {
      this.interval = interval.toNanos();
    }

    boolean pass() {
      long now = System.nanoTime();
      long due = next.get();
      return now - due >= 0 && next.compareAndSet(due, now + interval);
    }
  }
}
