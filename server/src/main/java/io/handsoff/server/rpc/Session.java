package io.handsoff.server.rpc;

import io.grpc.Status;
import io.handsoff.server.capacity.Allowance;
import io.handsoff.server.capacity.LaneHint;
import io.handsoff.server.capacity.MemoryPool;
import io.handsoff.server.capacity.ProblemCache;
import io.handsoff.server.capacity.Stopped;
import io.handsoff.server.metrics.Meters;
import io.handsoff.server.wire.Refusals;
import io.handsoff.server.wire.Replies;
import io.handsoff.server.wire.Requests;
import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.loop.Unfinished;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Options;
import io.handsoff.v1.Measurement;
import io.handsoff.v1.Open;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The solver side of an open stream: its controller, and the memory held for it. */
final class Session implements AutoCloseable {
  /** Far beyond any step, and far from overflow when added to a clock. */
  private static final double LONGEST_STEP_SECONDS = 1e9;

  /** Memory is paid for in such units, so that most steps leave the shared pool alone. */
  private static final long GRAIN_BYTES = 4096;

  private final SolverService service;
  private final Controller controller;
  private final MemoryPool.Lease lease;
  private final EngineKind engine;
  private final long commandBytes;
  private final long commandRows;
  private final long estimateRows;
  private final long stepNanos;
  private final LaneHint lane = new LaneHint();
  private ProblemCache.Entry entry;

  private Session(SolverService service, Open open, ProblemCache.Entry entry, Allowance allowance) {
    Options options = Requests.options(open.getOptions(), service.engine());
    LoopSettings loop = Requests.loop(open);
    this.entry = entry;
    this.service = service;
    engine = options.engine();
    estimateRows = loop.sensors() == null ? 0 : entry.problem().states() + entry.problem().inputs();
    commandRows = loop.lookahead() + estimateRows;
    stepNanos = stepNanos(open.getStepBudget(), service.timeout());
    controller = entry.problem().open(options, loop, allowance);
    commandBytes = service.replyLimit().checkCommands(entry.problem(), loop);
    allowance.release();
    lease = service.pool().lease();
    if (!lease.resize(bytes(), MemoryPool.Priority.ORDINARY)) {
      throw new Stopped(Stopped.Reason.MEMORY);
    }
  }

  static Session open(SolverService service, Open open, Allowance allowance) {
    try {
      ProblemCache.Entry entry =
          service.acquire(open.getProblem(), ProblemCache.Retention.KEEP, allowance);
      try {
        return new Session(service, open, entry, allowance);
      } catch (RuntimeException | Error e) {
        entry.close();
        throw e;
      }
    } catch (InvalidRequestException e) {
      throw Refusals.inside("open", e);
    }
  }

  long stepNanos() {
    return stepNanos;
  }

  byte[] ready() {
    return Replies.ready(controller);
  }

  byte[] step(Measurement measurement, Request<?> request, Allowance allowance) {
    lane.apply(allowance);
    Replies.payForCommand(commandBytes, commandRows, allowance);
    try {
      Command command = controller.step(Requests.measurement(measurement), allowance);
      lane.learn(allowance);
      return reply(command, command.detail(), request);
    } catch (InvalidRequestException e) {
      throw Refusals.inside("measurement", e);
    }
  }

  /** The command for a step that was stopped, for the reason that the status gives. */
  byte[] withoutSolving(
      Measurement measurement, Request<?> request, Status why, Allowance allowance) {
    Replies.payForCommand(Double.BYTES * estimateRows * estimateRows, estimateRows, allowance);
    try {
      Command command = controller.outOfTime(Requests.measurement(measurement), allowance);
      String detail =
          why.getCode() == Status.Code.DEADLINE_EXCEEDED || command.outcome().hasPlan()
              ? command.detail()
              : "this step was not solved: " + why.getDescription();
      return reply(command, detail, request);
    } catch (InvalidRequestException e) {
      throw Refusals.inside("measurement", e);
    }
  }

  byte[] retarget(io.handsoff.v1.Target target, Allowance allowance) {
    try {
      controller.retarget(Requests.target(target), allowance);
    } catch (InvalidRequestException e) {
      throw new InvalidRequestException(
          e.field().replaceFirst("^(problem\\.)?target", "retarget"), e.detail());
    }
    return ready();
  }

  /** Goes on with another problem. A new forecast at every step leaves nothing in the cache. */
  byte[] revise(io.handsoff.v1.Problem problem, Allowance allowance) {
    try {
      ProblemCache.Entry unused = service.acquire(problem, ProblemCache.Retention.DROP, allowance);
      try {
        unused.problem().takeOver(controller, allowance);
        ProblemCache.Entry earlier = entry;
        entry = unused;
        unused = earlier;
      } finally {
        unused.close();
      }
    } catch (InvalidRequestException e) {
      throw new InvalidRequestException(e.field().replaceFirst("^problem", "revise"), e.detail());
    }
    return ready();
  }

  /** The planning that steps out of time have left, if any. */
  @Nullable Unfinished unfinished() {
    return controller.unfinished();
  }

  /** Pays for the current plan and for the problem's table. False if the pool cannot. */
  boolean payForGrowth() {
    return entry.payForGrowth() && lease.resize(bytes(), MemoryPool.Priority.STEP);
  }

  @Override
  public void close() {
    lease.close();
    entry.close();
  }

  private byte[] reply(Command command, String detail, Request<?> request) {
    long nanos = request.nanosSinceArrival();
    Meters meters = service.meters();
    meters.answered(Meters.Rpc.CONTROL, engine, command.outcome(), command.stats(), nanos);
    command.innovation().ifPresent(meters::innovation);
    command.proximity().ifPresent(meters::proximity);
    if (command.warm()) {
      meters.warmStep();
    }
    return Replies.command(command, detail, nanos);
  }

  private long bytes() {
    return (controller.bytes() / GRAIN_BYTES + 1) * GRAIN_BYTES;
  }

  private static long stepNanos(double seconds, Duration serverLimit) {
    if (!Double.isFinite(seconds) || seconds < 0) {
      throw new InvalidRequestException(
          "step_budget",
          "is " + seconds + "; give a number of seconds, or 0 for the server's limit");
    }
    return seconds == 0
        ? serverLimit.toNanos()
        : (long) (1e9 * Math.min(seconds, LONGEST_STEP_SECONDS));
  }
}
