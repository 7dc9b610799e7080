package io.handsoff.client.internal;

import io.grpc.Attributes;
import io.grpc.ClientTransportFilter;
import io.grpc.Grpc;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import java.net.SocketAddress;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Governs the making of connections, where gRPC has two gaps: it waits for ever for a peer's first
 * word, and it redials without a pause a peer that greets it and hangs up. Thread-safe.
 */
final class Dialler extends ClientTransportFilter {
  /** For TCP, TLS and the peer's HTTP/2 settings together. */
  private static final int GREETING_SECONDS = 5;

  /** Connections to one address that follow each other sooner than this are paced. */
  private static final long STREAK_NANOS = Duration.ofSeconds(1).toNanos();

  /** How many connections an address has accepted in quick succession, and when the last. */
  private record Streak(int length, long last) {}

  private final Runnable beforeEach;
  private final Set<Dial> open = ConcurrentHashMap.newKeySet();

  /** Confined to the network thread. */
  private final Map<Replica, Streak> streaks = new HashMap<>();

  /** The task runs before each connection is made, and may block. */
  Dialler(Runnable beforeEach) {
    this.beforeEach = beforeEach;
  }

  /** Takes charge of a socket that gRPC is about to connect. */
  Channel govern(Channel socket) {
    socket.pipeline().addFirst(new Governor());
    return socket;
  }

  /** Whether some connection has been in the making for at least that long. */
  boolean unansweredFor(Duration time) {
    long now = System.nanoTime();
    return open.stream().anyMatch(dial -> !dial.greeted && now - dial.start >= time.toNanos());
  }

  /** Whether a connection is open, or in the making, to a replica other than these. */
  boolean reachesBeyond(Set<Replica> replicas) {
    return open.stream().anyMatch(dial -> !replicas.contains(dial.peer));
  }

  @Override
  public Attributes transportReady(Attributes transport) {
    for (Dial dial : open) {
      if (dial.carries(transport)) {
        dial.greeted = true;
        return transport.toBuilder().set(Replica.DIALLED, dial.peer).build();
      }
    }
    return transport;
  }

  private final class Governor extends ChannelOutboundHandlerAdapter {
    @Override
    public void connect(
        ChannelHandlerContext socket,
        SocketAddress peer,
        @Nullable SocketAddress local,
        ChannelPromise connected) {
      new Dial(socket, (Replica) peer, connected).begin();
    }
  }

  /** One connection, from the wish for it to its end. Runs on the network thread. */
  @SuppressWarnings("FutureReturnValueIgnored") // gRPC hears of each outcome through the socket.
  private final class Dial {
    private final ChannelHandlerContext socket;
    private final Replica peer;
    private final ChannelPromise connected;
    private final long start = System.nanoTime();
    private volatile boolean greeted;

    Dial(ChannelHandlerContext socket, Replica peer, ChannelPromise connected) {
      this.socket = socket;
      this.peer = peer;
      this.connected = connected;
    }

    void begin() {
      streaks.values().removeIf(streak -> start - streak.last() > STREAK_NANOS);
      Streak before = streaks.getOrDefault(peer, new Streak(0, start));
      long pause = Math.max(0, before.last() - start + Backoff.pause(before.length()));
      Future<?> limit =
          socket
              .executor()
              .schedule(
                  this::endUnlessGreeted,
                  pause + TimeUnit.SECONDS.toNanos(GREETING_SECONDS),
                  TimeUnit.NANOSECONDS);
      open.add(this);
      connected.addListener(
          done -> {
            if (done.isSuccess()) {
              streaks.put(peer, new Streak(before.length() + 1, System.nanoTime()));
            }
          });
      socket
          .channel()
          .closeFuture()
          .addListener(
              closed -> {
                limit.cancel(false);
                open.remove(this);
              });
      Threads.after(pause, () -> Threads.WORKERS.execute(this::connect));
    }

    /** On a worker. */
    private void connect() {
      beforeEach.run();
      if (socket.channel().isOpen()) {
        socket.connect(peer.address(), connected);
      }
    }

    /** Whether gRPC's connection is this socket, by both of its ends as the kernel has them. */
    boolean carries(Attributes transport) {
      Channel channel = socket.channel();
      return connected.isSuccess()
          && Objects.equals(channel.localAddress(), transport.get(Grpc.TRANSPORT_ATTR_LOCAL_ADDR))
          && Objects.equals(
              channel.remoteAddress(), transport.get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR));
    }

    private void endUnlessGreeted() {
      if (!greeted) {
        socket.fireExceptionCaught(
            new SocketTimeoutException(
                "a new connection had no answer within " + GREETING_SECONDS + " s"));
        socket.close();
      }
    }
  }
}
