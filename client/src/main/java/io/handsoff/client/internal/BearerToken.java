package io.handsoff.client.internal;

import io.grpc.CallCredentials;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Sends {@code authorization: Bearer ...} with every call. No message ever shows the token. */
public final class BearerToken extends CallCredentials {
  private static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);
  private static final Pattern PRINTABLE = Pattern.compile("[!-~]+");

  private final Supplier<String> token;
  private final Executor executor;

  private BearerToken(Supplier<String> token, Executor executor) {
    this.token = token;
    this.executor = executor;
  }

  public static BearerToken fixed(String token) {
    String checked = checked(token);
    return new BearerToken(() -> checked, Runnable::run);
  }

  /** The supplier is the caller's code and may block, so it never runs on a transport thread. */
  public static BearerToken supplied(Supplier<String> token) {
    return new BearerToken(() -> checked(token.get()), Threads.WORKERS);
  }

  private static String checked(String token) {
    String stripped = token.strip();
    if (!PRINTABLE.matcher(stripped).matches()) {
      throw Failure.invalid("token", "token must be one word of printable ASCII characters");
    }
    return stripped;
  }

  @Override
  public void applyRequestMetadata(RequestInfo request, Executor unused, MetadataApplier applier) {
    executor.execute(
        () -> {
          Metadata headers = new Metadata();
          try {
            headers.put(AUTHORIZATION, "Bearer " + token.get());
          } catch (RuntimeException e) {
            applier.fail(
                Status.UNAUTHENTICATED.withDescription("the token supplier failed").withCause(e));
            return;
          }
          applier.apply(headers);
        });
  }
}
