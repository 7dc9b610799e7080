package io.handsoff.server.wire;

import com.google.protobuf.Any;
import com.google.rpc.BadRequest;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Rejected;

/** Refusals as the contract words them. */
public final class Refusals {
  /** A status travels in trailers, twice over, and clients drop trailers of more than 8 kB. */
  private static final int LONGEST_DETAIL = 1500;

  private Refusals() {}

  /** The same refusal, with its field named from the enclosing message. */
  public static InvalidRequestException inside(String parent, InvalidRequestException e) {
    return new InvalidRequestException(
        e.field().isEmpty() ? parent : parent + "." + e.field(), e.detail());
  }

  /** INVALID_ARGUMENT, with a BadRequest in its trailers. */
  public static StatusRuntimeException invalidArgument(InvalidRequestException e) {
    String detail = e.detail();
    if (detail.length() > LONGEST_DETAIL) {
      detail = detail.substring(0, LONGEST_DETAIL) + "...";
    }
    BadRequest.FieldViolation.Builder violation =
        BadRequest.FieldViolation.newBuilder().setField(e.field()).setDescription(detail);
    return StatusProto.toStatusRuntimeException(
        com.google.rpc.Status.newBuilder()
            .setCode(Status.Code.INVALID_ARGUMENT.value())
            .setMessage(e.field() + ": " + detail)
            .addDetails(Any.pack(BadRequest.newBuilder().addFieldViolations(violation).build()))
            .build());
  }

  /** The reply to a bad request on a stream that stays open. */
  public static byte[] rejected(InvalidRequestException e) {
    return ControlResponse.newBuilder()
        .setRejected(Rejected.newBuilder().setField(e.field()).setDetail(e.detail()))
        .build()
        .toByteArray();
  }
}
