package io.handsoff.client;

import io.handsoff.client.internal.Failure;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call failed. The subclasses are the failures that a caller can do something about. */
public sealed class HandsoffException extends RuntimeException
    permits AuthenticationException,
        DeadlineExceededException,
        InvalidRequestException,
        ResourceExhaustedException,
        UnavailableException {
  private static final long serialVersionUID = 1;

  HandsoffException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** What callers get for a failure of the transport. */
  static HandsoffException of(Failure failure) {
    String message = failure.getMessage();
    Throwable cause = failure.getCause();
    return switch (failure.kind()) {
      case INVALID -> new InvalidRequestException(failure.field(), message);
      case UNAUTHENTICATED -> new AuthenticationException(message, cause);
      case LATE -> new DeadlineExceededException(message, cause);
      case EXHAUSTED -> new ResourceExhaustedException(message, cause);
      case UNAVAILABLE -> new UnavailableException(message, cause);
      case OTHER -> new HandsoffException(message, cause);
    };
  }

  /** Runs something of the transport's on the caller's thread. */
  static <T> T from(Supplier<T> transport) {
    try {
      return transport.get();
    } catch (Failure failure) {
      throw of(failure);
    }
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
