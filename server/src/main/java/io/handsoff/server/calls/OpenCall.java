package io.handsoff.server.calls;

import io.grpc.ForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.Status;
import io.handsoff.server.capacity.MemoryPool;
import io.handsoff.server.metrics.Meters;
import io.handsoff.server.transport.Transport;
import io.netty.util.concurrent.EventExecutor;
import java.time.Duration;

/**
 * A call that pays the pool for the transport's buffers: a request as it arrives, and replies until
 * they have left. Its own methods belong to its event loop unless they say otherwise. Sending and
 * closing work from any thread, and do nothing once it is closed.
 */
public final class OpenCall<Q, A> extends ForwardingServerCall.SimpleForwardingServerCall<Q, A> {
  /** A message up to this size is covered by the price of the call. */
  public static final int SMALL_BYTES = 1024;

  /** The objects of gRPC, Netty and ours for one call, and a small message in each direction. */
  private static final long CALL_BYTES = 6 * 1024;

  /** What a stream that is not being read may hold: a window of requests, in many small frames. */
  private static final long PAUSED_BYTES = 3L * Transport.WINDOW_BYTES;

  private static final long NOT_WAITING = Long.MIN_VALUE;

  private final CallTracer tracer = CallTracer.current();
  private final EventExecutor loop;
  private final int messageLimit;
  private final Meters meters;
  private final MemoryPool.Lease own;
  private final MemoryPool.Lease arriving;
  private final MemoryPool.Lease unsent;
  private final MemoryPool.Lease paused;
  private long arrivedBytes;
  private boolean headersSent;
  private boolean refused;
  private volatile boolean closed;
  private volatile long waitingSince = System.nanoTime();
  private Runnable onDrain = this::endIfStreaming;

  OpenCall(
      ServerCall<Q, A> call, EventExecutor loop, MemoryPool pool, int messageLimit, Meters meters) {
    super(call);
    this.loop = loop;
    this.messageLimit = messageLimit;
    this.meters = meters;
    own = pool.lease();
    arriving = pool.lease();
    unsent = pool.lease();
    paused = pool.lease();
  }

  public EventExecutor loop() {
    return loop;
  }

  /** Whether nothing more can be sent. For any thread. */
  public boolean isClosed() {
    return closed;
  }

  /** Replaces what a drain does, which by default is to end a stream at once. */
  public void onDrain(Runnable action) {
    onDrain = action;
  }

  /** Sends a reply of that size, which is paid for until {@link #resume} or the call's end. */
  public void reply(A message, int bytes) {
    if (closed) {
      return;
    }
    if (bytes > SMALL_BYTES) {
      unsent.force(bytes);
    }
    if (!headersSent) {
      headersSent = true;
      sendHeaders(new Metadata());
    }
    sendMessage(message);
  }

  /** Pays for what a client can send while the server works. False if the pool cannot. */
  public boolean pauseForWork() {
    return paused.resize(Transport.WINDOW_BYTES, MemoryPool.Priority.STEP);
  }

  /** Pays for a client that is not reading, or drops it. */
  public void pauseForClient() {
    if (closed) {
      return;
    }
    awaitClient();
    if (!paused.resize(PAUSED_BYTES, MemoryPool.Priority.ORDINARY)) {
      refuse(Meters.Rejection.MEMORY, Statuses.NO_MEMORY);
    }
  }

  /** Asks for the next request, now that the replies have left. */
  public void resume() {
    stopWaiting();
    unsent.close();
    paused.close();
    request(1);
  }

  /** Notes that a request has left the transport, and that it is the server's turn. */
  public void requestTaken() {
    arrivedBytes = 0;
    arriving.close();
    stopWaiting();
  }

  public void end(Status status) {
    close(status, new Metadata());
  }

  @Override
  public synchronized void sendHeaders(Metadata headers) {
    if (!closed) {
      super.sendHeaders(headers);
    }
  }

  @Override
  public synchronized void sendMessage(A message) {
    if (!closed) {
      stopWaiting();
      super.sendMessage(message);
    }
  }

  @Override
  public synchronized void close(Status status, Metadata trailers) {
    if (!closed) {
      closed = true;
      awaitClient();
      super.close(status, trailers);
    }
  }

  /** Pays the call's price; in advance for its pauses, if its service will not announce them. */
  boolean payForItself(boolean pausesUnannounced) {
    return own.resize(
        CALL_BYTES + (pausesUnannounced ? PAUSED_BYTES : 0), MemoryPool.Priority.ORDINARY);
  }

  /** Ends the call, and frees its buffers even if the client never takes the status. */
  void refuse(Meters.Rejection reason, Status status) {
    if (refused) {
      return;
    }
    refused = true;
    meters.rejected(reason);
    end(status);
    // This runs after the write of the status, which is already queued.
    loop.execute(tracer::reset);
  }

  void arrived(long bytes) {
    arrivedBytes += bytes;
    if (arrivedBytes <= SMALL_BYTES) {
      return;
    }
    awaitClient();
    MemoryPool.Priority priority =
        arrivedBytes <= Transport.WINDOW_BYTES
                && !getMethodDescriptor().getType().clientSendsOneMessage()
            ? MemoryPool.Priority.STEP
            : MemoryPool.Priority.ORDINARY;
    if (arrivedBytes > messageLimit) {
      refuse(Meters.Rejection.MESSAGE_SIZE, Statuses.tooLarge(messageLimit));
    } else if (!arriving.resize(2 * arrivedBytes, priority)) {
      // Twice: the frames, and the array that they will be copied to.
      refuse(Meters.Rejection.MEMORY, Statuses.NO_MEMORY);
    }
  }

  void messageComplete() {
    // gRPC holds a lone request back until the client half-closes, which it may never do.
    if (!getMethodDescriptor().getType().clientSendsOneMessage()) {
      requestTaken();
    }
  }

  void gone() {
    closed = true;
    waitingSince = NOT_WAITING;
    own.close();
    arriving.close();
    unsent.close();
    paused.close();
  }

  /** For any thread. */
  void drain() {
    loop.execute(() -> onDrain.run());
  }

  /** For any thread. */
  void dropIfStalled(Duration patience) {
    long since = waitingSince;
    if (since != NOT_WAITING && System.nanoTime() - since > patience.toNanos()) {
      loop.execute(
          () -> {
            if (waitingSince == since) {
              refuse(Meters.Rejection.STALLED, Statuses.STALLED);
            }
          });
    }
  }

  private void stopWaiting() {
    if (waitingSince != NOT_WAITING && !closed) {
      waitingSince = NOT_WAITING;
    }
  }

  private void awaitClient() {
    if (waitingSince == NOT_WAITING) {
      waitingSince = System.nanoTime();
    }
  }

  private void endIfStreaming() {
    if (getMethodDescriptor().getType() != MethodDescriptor.MethodType.UNARY) {
      end(Statuses.DRAINING);
    }
  }
}
