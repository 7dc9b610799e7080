package io.handsoff.client.internal;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.BadRequest;
import io.grpc.Metadata;
import io.grpc.Status;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Why a call failed. The client's public side turns it into the exception of its kind. */
public final class Failure extends RuntimeException {
  /** What a caller can do about it. */
  public enum Kind {
    INVALID,
    UNAUTHENTICATED,
    LATE,
    EXHAUSTED,
    UNAVAILABLE,
    OTHER
  }

  private static final long serialVersionUID = 1;
  private static final Metadata.Key<byte[]> DETAILS =
      Metadata.Key.of("grpc-status-details-bin", Metadata.BINARY_BYTE_MARSHALLER);

  private final Kind kind;
  private final String field;

  private Failure(Kind kind, String field, String message, @Nullable Throwable cause) {
    super(message, cause, /* enableSuppression= */ false, /* writableStackTrace= */ false);
    this.kind = kind;
    this.field = field;
  }

  public Failure(Kind kind, String message, @Nullable Throwable cause) {
    this(kind, "", message, cause);
  }

  static Failure invalid(String field, String message) {
    return new Failure(Kind.INVALID, field, message, null);
  }

  public static Failure brokenContract(String what) {
    return new Failure(Kind.OTHER, "the server broke the contract: " + what, null);
  }

  static Failure of(Status status, Metadata trailers, String server) {
    Throwable cause = status.getCause();
    String detail = Objects.requireNonNullElse(status.getDescription(), status.getCode().name());
    return switch (status.getCode()) {
      case INVALID_ARGUMENT -> invalid(fieldIn(trailers), detail);
      case DEADLINE_EXCEEDED ->
          new Failure(Kind.LATE, server + " did not answer in time: " + detail, cause);
      case RESOURCE_EXHAUSTED -> new Failure(Kind.EXHAUSTED, detail, cause);
      case UNAUTHENTICATED, PERMISSION_DENIED ->
          new Failure(Kind.UNAUTHENTICATED, server + " refused the call: " + detail, cause);
      case UNAVAILABLE -> unavailable(server, detail, cause);
      default ->
          cutOff(status)
              ? unavailable(server, detail, cause)
              : new Failure(
                  Kind.OTHER, server + " failed with " + status.getCode() + ": " + detail, cause);
    };
  }

  public Kind kind() {
    return kind;
  }

  /** The field at fault in an invalid request, or empty. */
  public String field() {
    return field;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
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

  private static Failure unavailable(String server, String detail, @Nullable Throwable cause) {
    // The lines after the first list the handlers of Netty's pipeline.
    String reason = detail.lines().findFirst().orElse("");
    if (cause != null && cause.getMessage() != null) {
      // Netty names the system call that failed, and gRPC adds only that it was I/O.
      String why = cause.getMessage().replaceFirst("^\\w+\\(\\.\\.\\) failed[^:]*: ", "");
      reason = reason.equals("io exception") ? why : reason + " (" + why + ")";
    }
    return new Failure(Kind.UNAVAILABLE, server + " is unavailable: " + reason, cause);
  }

  private static String fieldIn(Metadata trailers) {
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
