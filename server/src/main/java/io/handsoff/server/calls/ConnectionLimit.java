package io.handsoff.server.calls;

import io.handsoff.server.metrics.Meters;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Closes new connections while too many are open, since each costs memory without any call. It sits
 * on the listening socket and acts before the server has said a word: a gRPC client backs off only
 * from a connection that never became ready, and sends no call over one.
 */
public final class ConnectionLimit extends ChannelInboundHandlerAdapter {
  private final AtomicInteger open = new AtomicInteger();
  private final int limit;
  private final Meters meters;

  public ConnectionLimit(int limit, Meters meters) {
    this.limit = limit;
    this.meters = meters;
    meters.gauge("handsoff.open.connections", "Open gRPC connections", open::get);
  }

  @Override
  public void channelRead(ChannelHandlerContext listener, Object accepted) {
    Channel connection = (Channel) accepted;
    if (open.get() >= limit) {
      meters.rejected(Meters.Rejection.CONNECTIONS);
      // It has no event loop yet, which an ordinary close would need.
      connection.unsafe().closeForcibly();
      return;
    }
    open.incrementAndGet();
    connection.closeFuture().addListener(closed -> open.decrementAndGet());
    listener.fireChannelRead(connection);
  }
}
