package io.handsoff.client;

import org.jspecify.annotations.Nullable;

/** The server wants a token, or does not accept the one that it was given. */
public final class AuthenticationException extends HandsoffException {
  private static final long serialVersionUID = 1;

  AuthenticationException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
