package io.handsoff.client;

import org.jspecify.annotations.Nullable;

/** No server could be reached, or the TLS handshake with it failed. */
public final class UnavailableException extends HandsoffException {
  private static final long serialVersionUID = 1;

  UnavailableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
