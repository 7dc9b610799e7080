package io.handsoff.client.internal;

import io.grpc.ManagedChannel;
import io.grpc.netty.NettyChannelBuilder;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/**
 * The event loop of one client, which ends with it. gRPC's shared loops outlive their last channel,
 * and a JVM waits 0.3 s at its exit for a thread that is still polling. Netty's groups of loops are
 * worse: their end starts a thread that keeps the JVM alive for a second. Netty 4.1 leaves no
 * choice.
 */
final class NetworkThread {
  /** Closing takes a millisecond or two, unless a caller's continuation blocks the loop. */
  private static final long PATIENCE_SECONDS = 1;

  private final boolean epoll = Epoll.isAvailable();
  private final EventLoop loop = newLoop(epoll);

  NettyChannelBuilder carry(NettyChannelBuilder channel, Dialler dialler) {
    return channel
        .eventLoopGroup(loop)
        .channelFactory(() -> dialler.govern(newSocket()))
        .addTransportFilter(dialler);
  }

  /** Ends once a channel that was shut down has failed its calls, which takes this thread. */
  void endAfter(ManagedChannel channel) {
    Threads.WORKERS.execute(() -> awaitThenEnd(channel));
    if (!loop.inEventLoop()) {
      loop.terminationFuture().awaitUninterruptibly(PATIENCE_SECONDS, TimeUnit.SECONDS);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It is the loop's termination future.
  private void awaitThenEnd(ManagedChannel channel) {
    try {
      channel.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    loop.shutdownGracefully(0, PATIENCE_SECONDS, TimeUnit.SECONDS);
  }

  private Channel newSocket() {
    return epoll ? new EpollSocketChannel() : new NioSocketChannel();
  }

  @SuppressWarnings("deprecation") // Netty 4.1 has only these groups.
  private static EventLoop newLoop(boolean epoll) {
    ThreadFactory thread = new DefaultThreadFactory("handsoff-client-network", /* daemon= */ true);
    try {
      return Netty42.loneLoop(epoll, thread);
    } catch (NoClassDefFoundError e) {
      EventLoopGroup group =
          epoll
              ? new io.netty.channel.epoll.EpollEventLoopGroup(1, thread)
              : new io.netty.channel.nio.NioEventLoopGroup(1, thread);
      return group.next();
    }
  }

  /** All that needs Netty 4.2, in a class of its own so that the rest loads without it. */
  private static final class Netty42 {
    static EventLoop loneLoop(boolean epoll, ThreadFactory thread) {
      return new SingleThreadIoEventLoop(
          null, thread, epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
    }
  }
}
