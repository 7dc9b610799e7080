package io.handsoff.server.transport;

import io.grpc.Codec;
import io.grpc.DecompressorRegistry;
import io.grpc.ManagedChannel;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.NettyServerBuilder;
import io.netty.channel.ChannelHandler;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** One event loop per processor, on epoll where there is one. Handlers run on these loops. */
public final class Transport implements AutoCloseable {
  /**
   * The HTTP/2 window: what a client can send on a stream that the server is not reading. It is
   * small, since every paused stream may hold that much. {@link Windows} lifts it for a large
   * request.
   */
  public static final int WINDOW_BYTES = 64 * 1024;

  /** A silent peer is pinged after this long, and dropped after as long again. */
  public static final Duration KEEP_ALIVE = Duration.ofSeconds(20);

  /** Below the shortest ping interval that gRPC's Java and Go clients allow, which is 10 s. */
  private static final Duration SHORTEST_CLIENT_PING = Duration.ofSeconds(5);

  private final boolean epoll = Epoll.isAvailable();
  private final EventLoopGroup loops =
      new MultiThreadIoEventLoopGroup(
          Runtime.getRuntime().availableProcessors(),
          new DefaultThreadFactory("handsoff-loop", true),
          epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());

  /** A server on these loops, to which the caller adds its services. */
  public NettyServerBuilder serverOn(InetSocketAddress address) {
    return serverOn(address, KEEP_ALIVE);
  }

  /**
   * The same, with another interval for pinging silent peers.
   *
   * @param gates read each accepted connection before gRPC does
   */
  public NettyServerBuilder serverOn(
      InetSocketAddress address, Duration keepAlive, ChannelHandler... gates) {
    return NettyServerBuilder.forAddress(address)
        .channelFactory(() -> listener(gates))
        .bossEventLoopGroup(loops)
        .workerEventLoopGroup(loops)
        .directExecutor()
        .handshakeTimeout(KEEP_ALIVE.toSeconds(), TimeUnit.SECONDS)
        .flowControlWindow(WINDOW_BYTES)
        // A compressed message would swell on the event loop, after its size had been accepted.
        .decompressorRegistry(DecompressorRegistry.emptyInstance().with(Codec.Identity.NONE, false))
        .keepAliveTime(keepAlive.toNanos(), TimeUnit.NANOSECONDS)
        .keepAliveTimeout(keepAlive.toNanos(), TimeUnit.NANOSECONDS)
        .permitKeepAliveTime(SHORTEST_CLIENT_PING.toNanos(), TimeUnit.NANOSECONDS)
        .permitKeepAliveWithoutCalls(true);
  }

  private ServerChannel listener(ChannelHandler... gates) {
    ServerChannel listener = epoll ? new EpollServerSocketChannel() : new NioServerSocketChannel();
    listener.pipeline().addLast(gates).addLast(Windows.ofEachConnection());
    return listener;
  }

  /** A plaintext channel on these loops, straight to that address. */
  public ManagedChannel channelTo(InetSocketAddress address) {
    return NettyChannelBuilder.forAddress(address)
        .channelType(epoll ? EpollSocketChannel.class : NioSocketChannel.class)
        .eventLoopGroup(loops)
        .directExecutor()
        .usePlaintext()
        .build();
  }

  /** The loop on which the calling handler runs. */
  public EventExecutor currentLoop() {
    for (EventExecutor loop : loops) {
      if (loop.inEventLoop()) {
        return loop;
      }
    }
    throw new IllegalStateException(Thread.currentThread().getName() + " is no event loop");
  }

  /** "epoll" or "nio". */
  public String name() {
    return epoll ? "epoll" : "nio";
  }

  @Override
  public void close() {
    loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(1, TimeUnit.SECONDS);
  }
}
