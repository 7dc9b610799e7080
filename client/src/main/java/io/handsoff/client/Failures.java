package io.handsoff.client;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.BadRequest;
import io.grpc.Metadata;
import io.grpc.Status;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns the status of a failed call into a typed exception. */
final class Failures {
  private static final Metadata.Key<byte[]> DETAILS =
      Metadata.Key.of("grpc-status-details-bin", Metadata.BINARY_BYTE_MARSHALLER);

  private Failures() {}

  static HandsoffException of(Status status, Metadata trailers, String server) {
    Throwable cause = status.getCause();
    String detail = Objects.requireNonNullElse(status.getDescription(), status.getCode().name());
    return switch (status.getCode()) {
      case INVALID_ARGUMENT -> new InvalidRequestException(field(trailers), detail);
      case DEADLINE_EXCEEDED ->
          new DeadlineExceededException(server + " did not answer in time: " + detail, cause);
      case RESOURCE_EXHAUSTED -> new ResourceExhaustedException(detail, cause);
      case UNAUTHENTICATED, PERMISSION_DENIED ->
          new AuthenticationException(server + " refused the call: " + detail, cause);
      case UNAVAILABLE -> unavailable(server, detail, cause);
      default ->
          cutOff(status)
              ? unavailable(server, detail, cause)
              : new HandsoffException(
                  server + " failed with " + status.getCode() + ": " + detail, cause);
    };
  }

  static HandsoffException brokenContract(String what) {
    return new HandsoffException("the server broke the contract: " + what, null);
  }

  /**
   * Whether the transport ended the call, and not the service. A connection that breaks under a
   * write is UNKNOWN, with the cause. A reset or a GOAWAY, as from a proxy or a server that is
   * stopped by force, is CANCELLED or INTERNAL, and only gRPC's wording tells it apart.
   */
  private static boolean cutOff(Status status) {
    return status.getCause() instanceof IOException
        || String.valueOf(status.getDescription()).contains("HTTP/2 error code");
  }

  private static UnavailableException unavailable(
      String server, String detail, @Nullable Throwable cause) {
    // The lines after the first list the handlers of Netty's pipeline.
    String reason = detail.lines().findFirst().orElse("");
    if (cause != null && cause.getMessage() != null) {
      // Netty names the system call that failed, and gRPC adds only that it was I/O.
      String why = cause.getMessage().replaceFirst("^\\w+\\(\\.\\.\\) failed[^:]*: ", "");
      reason = reason.equals("io exception") ? why : reason + " (" + why + ")";
    }
    return new UnavailableException(server + " is unavailable: " + reason, cause);
  }

  private static String field(Metadata trailers) {
    byte[] details = trailers.get(DETAILS);
    if (details == null) {
      return "";
    }
    try {
      for (Any detail : com.google.rpc.Status.parseFrom(details).getDetailsList()) {
        if (detail.is(BadRequest.class)) {
          return detail.unpack(BadRequest.class).getFieldViolationsList().stream()
              .map(BadRequest.FieldViolation::getField)
              .findFirst()
              .orElse("");
        }
      }
      return "";
    } catch (InvalidProtocolBufferException e) {
      return "";
    }
  }
}
