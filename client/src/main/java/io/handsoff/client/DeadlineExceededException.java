package io.handsoff.client;

import org.jspecify.annotations.Nullable;

/** No answer came in the time allowed. */
public final class DeadlineExceededException extends HandsoffException {
  private static final long serialVersionUID = 1;

  DeadlineExceededException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
