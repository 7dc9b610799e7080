package io.handsoff.client;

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

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
