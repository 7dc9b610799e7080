package io.handsoff.server.rpc;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.handsoff.server.calls.OpenCall;
import io.handsoff.server.calls.Statuses;
import io.handsoff.server.capacity.Stopped;
import io.handsoff.server.metrics.Meters;
import io.handsoff.server.wire.Refusals;
import io.handsoff.solver.problem.InvalidRequestException;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Ends a call for what its job threw. */
final class Failures {
  private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

  private Failures() {}

  static void end(OpenCall<?, ?> call, Throwable cause, Meters meters) {
    if (cause instanceof InvalidRequestException invalid) {
      meters.rejected(Meters.Rejection.INVALID);
      StatusRuntimeException refusal = Refusals.invalidArgument(invalid);
      call.close(refusal.getStatus(), Objects.requireNonNull(refusal.getTrailers()));
    } else if (cause instanceof Stopped stopped) {
      call.end(countAndWord(stopped, meters));
    } else {
      LOG.error("{} failed", call.getMethodDescriptor().getBareMethodName(), cause);
      call.end(Status.INTERNAL.withDescription("a fault in the server; its log has the details"));
    }
  }

  /** The status for a stop. One for lack of room counts as a rejection. */
  static Status countAndWord(Stopped stopped, Meters meters) {
    return switch (stopped.reason()) {
      case MEMORY -> {
        meters.rejected(Meters.Rejection.MEMORY);
        yield Statuses.NO_MEMORY;
      }
      case QUEUE -> {
        meters.rejected(Meters.Rejection.QUEUE);
        yield Statuses.QUEUE_FULL;
      }
      case TIME, OUTGROWN -> Statuses.OUT_OF_TIME;
      case CANCELLED -> Status.CANCELLED;
    };
  }
}
