package io.handsoff.server.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http2.Http2Connection;
import io.netty.handler.codec.http2.Http2ConnectionDecoder;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameListenerDecorator;
import io.netty.handler.codec.http2.Http2LocalFlowController;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2Stream;

/**
 * The HTTP/2 windows of one connection. gRPC has one size for the connection and all its streams.
 * Here a stream's stays small, since a client can fill it while the server is not reading. But once
 * the server is reading a message, and paying for it as it arrives, the client may send all the
 * rest: a large request then costs one round trip more, and not one for each window.
 */
final class Windows extends Http2FrameListenerDecorator {
  /** The connection's window, which holds no memory, and the most that a stream gets at once. */
  private static final int WIDE_BYTES = 16 << 20;

  private final Http2Connection connection;
  private final Http2LocalFlowController flow;
  private final Http2Connection.PropertyKey messages;

  private Windows(Http2ConnectionDecoder decoder) {
    super(decoder.frameListener());
    connection = decoder.connection();
    flow = decoder.flowController();
    messages = connection.newKey();
  }

  /** A handler for the listening socket, which gives each connection its windows. */
  static ChannelInboundHandlerAdapter ofEachConnection() {
    return new ChannelInboundHandlerAdapter() {
      @Override
      public void channelRead(ChannelHandlerContext listener, Object accepted) {
        ((Channel) accepted).pipeline().addFirst(new Installer());
        listener.fireChannelRead(accepted);
      }
    };
  }

  @Override
  public void onSettingsRead(ChannelHandlerContext socket, Http2Settings settings)
      throws Http2Exception {
    super.onSettingsRead(socket, settings);
    Http2Stream whole = connection.connectionStream();
    flow.incrementWindowSize(whole, WIDE_BYTES - flow.initialWindowSize(whole));
  }

  @Override
  public int onDataRead(
      ChannelHandlerContext socket, int id, ByteBuf data, int padding, boolean last)
      throws Http2Exception {
    Http2Stream stream = connection.stream(id);
    if (stream.getProperty(messages) == null) {
      stream.setProperty(messages, new Messages());
    }
    long owed = stream.<Messages>getProperty(messages).owedAfter(data);
    // A frame is a slice of what one read brought. Kept as it is, it would hold on to the frames of
    // other streams, for which nobody pays once those have been refused.
    ByteBuf own = data.copy();
    int processed;
    try {
      processed = super.onDataRead(socket, id, own, padding, last);
    } finally {
      own.release();
    }
    int rest = (int) Math.min(owed, WIDE_BYTES);
    boolean reading = !last && stream.state().remoteSideOpen() && flow.unconsumedBytes(stream) == 0;
    if (reading && flow.windowSize(stream) < rest) {
      // The first call tells the client. The second makes that an exception, and not the rule.
      flow.incrementWindowSize(stream, rest);
      flow.incrementWindowSize(stream, -rest);
    }
    return processed;
  }

  /** Follows gRPC's framing on one stream: a flag, four bytes of length, and so many bytes. */
  private static final class Messages {
    private static final int PREFIX_BYTES = 5;

    private int prefixRead;
    private int length;
    private long owed;

    /** How much of the current message is still to come after this frame. */
    long owedAfter(ByteBuf frame) {
      for (int at = frame.readerIndex(); at < frame.writerIndex(); ) {
        if (owed > 0) {
          int taken = (int) Math.min(owed, frame.writerIndex() - at);
          owed -= taken;
          at += taken;
        } else {
          length = length << Byte.SIZE | frame.getUnsignedByte(at++);
          prefixRead = (prefixRead + 1) % PREFIX_BYTES;
          owed = prefixRead == 0 ? Integer.toUnsignedLong(length) : 0;
        }
      }
      return owed;
    }
  }

  /** Waits for HTTP/2 to begin, after TLS if any. The server then writes before it reads. */
  private static final class Installer extends ChannelOutboundHandlerAdapter {
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // It is the promise.
    public void write(ChannelHandlerContext socket, Object bytes, ChannelPromise written) {
      Http2ConnectionHandler http2 = socket.pipeline().get(Http2ConnectionHandler.class);
      socket.write(bytes, written);
      if (http2 != null) {
        http2.decoder().frameListener(new Windows(http2.decoder()));
        socket.pipeline().remove(this);
      }
    }
  }
}
