package io.handsoff.client;

import org.jspecify.annotations.Nullable;

/** The server is full, or a message is too large for the transport. */
public final class ResourceExhaustedException extends HandsoffException {
  private static final long serialVersionUID = 1;

  ResourceExhaustedException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
