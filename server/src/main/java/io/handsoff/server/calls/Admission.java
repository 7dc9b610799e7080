package io.handsoff.server.calls;

import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.netty.NettyServerBuilder;
import io.handsoff.server.capacity.MemoryPool;
import io.handsoff.server.metrics.Meters;
import io.handsoff.server.transport.Transport;
import io.handsoff.v1.SolverServiceGrpc;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/**
 * Lets calls in or turns them away, and keeps the list of open ones. It must be the server's only
 * interceptor, since handlers take their call for an {@link OpenCall}.
 */
public final class Admission implements ServerInterceptor {
  /** Health and reflection requests hold one name. */
  private static final int SIDE_MESSAGE_BYTES = 2048;

  /**
   * What is shared out.
   *
   * @param sidePool for health and reflection, which a full solver must not silence, and which must
   *     not let callers without a token fill the solver's pool
   */
  public record Room(MemoryPool pool, MemoryPool sidePool, int sessions, int messageBytes) {}

  private final Set<OpenCall<?, ?>> open = ConcurrentHashMap.newKeySet();
  private final AtomicInteger sessions = new AtomicInteger();
  private final Room room;
  private final Predicate<Metadata> authorized;
  private final Transport transport;
  private final Meters meters;
  private volatile boolean draining;
  private volatile boolean stopping;

  public Admission(Room room, Predicate<Metadata> authorized, Transport transport, Meters meters) {
    this.room = room;
    this.authorized = authorized;
    this.transport = transport;
    this.meters = meters;
    meters.gauge("handsoff.open.streams", "Open control streams", sessions::get);
  }

  /** Puts a server's calls under this admission. */
  public void guard(NettyServerBuilder server) {
    // An open call checks the size as the bytes come. gRPC's own check would reset a stream without
    // saying why.
    server
        .intercept(this)
        .addStreamTracerFactory(CallTracer.FACTORY)
        .maxInboundMessageSize(Integer.MAX_VALUE);
  }

  @Override
  public <Q, A> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, A> raw, Metadata headers, ServerCallHandler<Q, A> next) {
    MethodDescriptor<Q, A> method = raw.getMethodDescriptor();
    boolean solver = SolverServiceGrpc.SERVICE_NAME.equals(method.getServiceName());
    boolean session = solver && method.getType() == MethodDescriptor.MethodType.BIDI_STREAMING;
    OpenCall<Q, A> call =
        solver
            ? new OpenCall<>(raw, transport.currentLoop(), room.pool(), room.messageBytes(), meters)
            : new OpenCall<>(
                raw, transport.currentLoop(), room.sidePool(), SIDE_MESSAGE_BYTES, meters);
    meters.callStarted(method);
    open.add(call);
    boolean permitted =
        HealthGrpc.SERVICE_NAME.equals(method.getServiceName()) || authorized.test(headers);
    boolean seated = permitted && session && takeSeat();
    CallTracer.current()
        .follow(
            call,
            status -> {
              open.remove(call);
              if (seated) {
                sessions.decrementAndGet();
              }
              meters.callEnded(method, Statuses.counted(status));
            });
    if (!permitted) {
      call.refuse(Meters.Rejection.UNAUTHENTICATED, Statuses.UNAUTHENTICATED);
    } else if (stopping || (draining && method.getType() != MethodDescriptor.MethodType.UNARY)) {
      call.end(Statuses.DRAINING);
    } else if (session && !seated) {
      call.refuse(Meters.Rejection.SESSIONS, Statuses.tooManySessions(room.sessions()));
    } else if (!call.payForItself(!solver && !method.getType().clientSendsOneMessage())) {
      call.refuse(Meters.Rejection.MEMORY, Statuses.NO_MEMORY);
    } else {
      return next.startCall(call, headers);
    }
    return new ServerCall.Listener<>() {};
  }

  /** Ends every stream at its next chance, and lets no new one in. */
  public void drain() {
    draining = true;
    open.forEach(OpenCall::drain);
  }

  /** Ends every call now, with the status that sends its client to another replica. */
  public void endAll() {
    stopping = true;
    open.forEach(call -> call.loop().execute(() -> call.end(Statuses.DRAINING)));
  }

  /** Ends the calls that have waited that long for their client to send or to read. */
  public void dropStalled(Duration patience) {
    open.forEach(call -> call.dropIfStalled(patience));
  }

  private boolean takeSeat() {
    return sessions.getAndUpdate(taken -> Math.min(taken + 1, room.sessions())) < room.sessions();
  }
}
