package io.handsoff.server.rpc;

import io.grpc.ServerCall;
import io.grpc.Status;
import io.handsoff.server.calls.OpenCall;
import io.handsoff.server.calls.Statuses;
import io.handsoff.server.capacity.Allowance;
import io.handsoff.server.capacity.Job;
import io.handsoff.server.capacity.MemoryPool;
import io.handsoff.server.capacity.Stopped;
import io.handsoff.server.capacity.Workers;
import io.handsoff.server.metrics.Meters;
import io.handsoff.server.wire.Refusals;
import io.handsoff.solver.loop.Unfinished;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.v1.ControlRequest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The transport side of Control. It takes one request at a time, and asks for the next only when
 * the reply has left, so a client that does not read is soon unable to send.
 */
final class ControlStream extends ServerCall.Listener<byte[]> {
  /** For the answer to a request that was stopped. Only a very large one takes any of it. */
  private static final Duration LAST_RESORT = Duration.ofSeconds(30);

  private final SolverService service;
  private final OpenCall<byte[], byte[]> call;
  private @Nullable Session session;
  private Workers.@Nullable Ticket ticket;
  private @Nullable CarryOn carryOn;
  private boolean busy;
  private boolean unread;
  private boolean gone;

  /** The status to end with once the request in hand has been answered. */
  private @Nullable Status ending;

  ControlStream(SolverService service, OpenCall<byte[], byte[]> call) {
    this.service = service;
    this.call = call;
  }

  ServerCall.Listener<byte[]> start() {
    call.setOnReadyThreshold(OpenCall.SMALL_BYTES);
    call.onDrain(() -> endBetweenSteps(Statuses.DRAINING));
    call.request(1);
    return this;
  }

  @Override
  public void onMessage(byte[] encoded) {
    if (call.isClosed()) {
      return;
    }
    busy = true;
    run(new Turn(encoded));
  }

  private void run(Turn turn) {
    Workers.Ticket waiting = service.streams().run(turn, call.loop());
    if (waiting != null) {
      ticket = waiting;
    }
  }

  @Override
  public void onReady() {
    if (unread && call.isReady()) {
      unread = false;
      call.resume();
    }
  }

  @Override
  public void onHalfClose() {
    if (session == null && !busy && !call.isClosed()) {
      Failures.end(call, notOpened(), service.meters());
    } else {
      endBetweenSteps(Status.OK);
    }
  }

  @Override
  public void onCancel() {
    if (busy && ticket != null) {
      ticket.review();
    }
    onComplete();
  }

  @Override
  public void onComplete() {
    gone = true;
    if (carryOn != null) {
      carryOn.keepOnlyFor(null);
    }
    releaseIfIdle();
  }

  private void endBetweenSteps(Status status) {
    if (!busy) {
      call.end(status);
    } else if (ending == null) {
      ending = status;
    }
  }

  private void releaseIfIdle() {
    if (gone && !busy && session != null) {
      session.close();
      session = null;
    }
  }

  /** Between steps, has the workers finish what a step out of time has left, one plan at a time. */
  private void carryOn(Session open) {
    Unfinished work = open.unfinished();
    if (carryOn != null) {
      carryOn.keepOnlyFor(work);
    } else if (work != null && work.claim()) {
      carryOn = new CarryOn(work, service.timeout(), () -> carryOn = null);
      service.streams().run(carryOn, call.loop());
    }
  }

  private void proceed() {
    if (ending != null) {
      call.end(ending);
    } else if (session != null && !session.payForGrowth()) {
      Failures.end(call, new Stopped(Stopped.Reason.MEMORY), service.meters());
    } else if (call.isReady()) {
      call.resume();
    } else {
      unread = true;
      // The write is queued on this loop. What is unsent after it is held up by the client.
      call.loop().execute(this::pauseIfUnread);
    }
  }

  private void pauseIfUnread() {
    if (unread) {
      call.pauseForClient();
    }
  }

  private static InvalidRequestException notOpened() {
    return new InvalidRequestException("open", "is missing; the first request must be an Open");
  }

  private static InvalidRequestException outOfPlace(ControlRequest request) {
    return request.hasOpen()
        ? new InvalidRequestException("open", "came twice; open another stream for another problem")
        : new InvalidRequestException(
            "request", "is empty; send a measurement, a retarget or a revise");
  }

  /** One request and its reply. */
  private final class Turn implements Job {
    private final Request<ControlRequest> request;

    /** Until the request is decoded, its first field tells. */
    private boolean isStep;

    private final @Nullable Session current = session;
    private @Nullable Session opened;

    /** Why its work was stopped. It is then run once more, to make do without that work. */
    private @Nullable Status stopped;

    private long stoppedAt;

    Turn(byte[] encoded) {
      isStep = encoded.length > 0 && encoded[0] >> 3 == ControlRequest.MEASUREMENT_FIELD_NUMBER;
      request =
          new Request<>(
              encoded, ControlRequest.getDescriptor(), ControlRequest.parser(), service.pool());
    }

    @Override
    public byte[] attempt(Allowance allowance) {
      ControlRequest message = request.decode(allowance, priority());
      if (current == null) {
        if (!message.hasOpen()) {
          throw notOpened();
        }
        opened = Session.open(service, message.getOpen(), allowance);
        return opened.ready();
      }
      isStep = message.hasMeasurement();
      Status why = stopped;
      return switch (message.getKindCase()) {
        case MEASUREMENT ->
            why == null
                ? current.step(message.getMeasurement(), request, allowance)
                : current.withoutSolving(message.getMeasurement(), request, why, allowance);
        case RETARGET ->
            why == null
                ? current.retarget(message.getRetarget(), allowance)
                : notCarriedOut("retarget", why);
        case REVISE ->
            why == null
                ? current.revise(message.getRevise(), allowance)
                : notCarriedOut("revise", why);
        case OPEN, KIND_NOT_SET -> throw outOfPlace(message);
      };
    }

    @Override
    public void done(byte[] reply) {
      if (opened != null) {
        session = opened;
      }
      call.reply(reply, reply.length);
      finish();
    }

    @Override
    public void failed(Throwable cause) {
      if (current != null && !call.isClosed()) {
        if (cause instanceof InvalidRequestException invalid && !concernsOpen(invalid)) {
          service.meters().rejected(Meters.Rejection.INVALID);
          done(Refusals.rejected(invalid));
          return;
        }
        if (cause instanceof Stopped stop && stopped == null) {
          stopped = Failures.countAndWord(stop, service.meters());
          stoppedAt = System.nanoTime();
          run(this);
          return;
        }
      }
      end(cause);
    }

    @Override
    public long deadline() {
      if (stopped != null) {
        return stoppedAt + LAST_RESORT.toNanos();
      }
      return request.arrival()
          + (isStep && current != null ? current.stepNanos() : service.timeout().toNanos());
    }

    @Override
    public boolean cancelled() {
      return call.isClosed();
    }

    @Override
    public MemoryPool.Priority priority() {
      return current == null ? MemoryPool.Priority.ORDINARY : MemoryPool.Priority.STEP;
    }

    @Override
    public boolean prepareToWait() {
      return call.pauseForWork();
    }

    private static byte[] notCarriedOut(String field, Status why) {
      return Refusals.rejected(
          new InvalidRequestException(field, "was not carried out: " + why.getDescription()));
    }

    private void end(Throwable cause) {
      Failures.end(call, cause, service.meters());
      finish();
    }

    private void finish() {
      request.close();
      busy = false;
      ticket = null;
      if (call.isClosed()) {
        releaseIfIdle();
      } else {
        if (session != null) {
          carryOn(session);
        }
        proceed();
      }
    }

    private static boolean concernsOpen(InvalidRequestException e) {
      return e.field().equals("open") || e.field().startsWith("open.");
    }
  }
}
