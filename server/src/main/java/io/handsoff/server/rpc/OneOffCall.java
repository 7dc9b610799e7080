package io.handsoff.server.rpc;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.ServerCall;
import io.grpc.Status;
import io.handsoff.server.calls.OpenCall;
import io.handsoff.server.capacity.Allowance;
import io.handsoff.server.capacity.Job;
import io.handsoff.server.capacity.MemoryPool;
import io.handsoff.server.capacity.ProblemCache;
import io.handsoff.server.capacity.Stopped;
import io.handsoff.server.capacity.Workers;
import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.problem.InvalidRequestException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A call with one request about one problem, and the job that answers it. */
abstract class OneOffCall<M extends Message> extends ServerCall.Listener<byte[]> implements Job {
  final SolverService service;
  private final OpenCall<byte[], byte[]> call;
  private final Descriptor type;
  private final Parser<M> parser;
  private final @Nullable Deadline clientDeadline = Context.current().getDeadline();
  private @Nullable Request<M> request;
  private ProblemCache.@Nullable Entry entry;
  private Workers.@Nullable Ticket ticket;
  private long deadline;
  private boolean started;

  OneOffCall(
      SolverService service, OpenCall<byte[], byte[]> call, Descriptor type, Parser<M> parser) {
    this.service = service;
    this.call = call;
    this.type = type;
    this.parser = parser;
  }

  abstract io.handsoff.v1.Problem problemOf(M message);

  abstract byte[] answer(M message, PreparedProblem problem, Allowance allowance);

  /** Hears, on the event loop, that the reply is about to be sent. */
  void answered() {}

  /** Hears, on the event loop, that the time ran out. */
  void timedOut() {}

  final ServerCall.Listener<byte[]> start() {
    // Two, so that gRPC sees and refuses a second request rather than buffer it.
    call.request(2);
    return this;
  }

  final long nanosSinceArrival() {
    return Objects.requireNonNull(request).nanosSinceArrival();
  }

  @Override
  public final void onMessage(byte[] encoded) {
    request = new Request<>(encoded, type, parser, service.pool());
  }

  @Override
  public final void onHalfClose() {
    if (call.isClosed()) {
      return;
    }
    if (request == null) {
      Failures.end(
          call,
          new InvalidRequestException("request", "is missing; this method takes one"),
          service.meters());
      return;
    }
    started = true;
    call.requestTaken();
    deadline =
        clientDeadline == null
            ? request.arrival() + service.timeout().toNanos()
            : System.nanoTime() + clientDeadline.timeRemaining(TimeUnit.NANOSECONDS);
    ticket = service.oneOffs().run(this, call.loop());
  }

  @Override
  public final void onCancel() {
    if (ticket != null) {
      ticket.review();
    }
    onComplete();
  }

  @Override
  public final void onComplete() {
    if (!started) {
      release();
    }
  }

  @Override
  public final byte[] attempt(Allowance allowance) {
    M message = Objects.requireNonNull(request).decode(allowance, priority());
    if (entry == null) {
      entry = service.acquire(problemOf(message), ProblemCache.Retention.KEEP, allowance);
    }
    return answer(message, entry.problem(), allowance);
  }

  @Override
  public final void done(byte[] reply) {
    answered();
    call.reply(reply, reply.length);
    call.end(Status.OK);
    release();
  }

  @Override
  public final void failed(Throwable cause) {
    if (cause instanceof Stopped stopped && stopped.isTimeout(clientDeadline)) {
      timedOut();
    }
    Failures.end(call, cause, service.meters());
    release();
  }

  @Override
  public final long deadline() {
    return deadline;
  }

  @Override
  public final boolean cancelled() {
    return call.isClosed();
  }

  @Override
  public final MemoryPool.Priority priority() {
    return MemoryPool.Priority.ORDINARY;
  }

  @Override
  public final boolean prepareToWait() {
    return true;
  }

  /** Lets go of everything large, since the call lives on until its client has read the reply. */
  private void release() {
    if (request != null) {
      request.close();
      request = null;
    }
    if (entry != null) {
      entry.close();
      entry = null;
    }
  }
}
