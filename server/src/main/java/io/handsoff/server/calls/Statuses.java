package io.handsoff.server.calls;

import io.grpc.Status;
import io.netty.handler.codec.http2.Http2Exception;
import java.io.IOException;
import java.util.Objects;

/** The ways in which a call ends that are no fault of its content. */
public final class Statuses {
  public static final Status DRAINING =
      Status.UNAVAILABLE.withDescription("the server is shutting down; reconnect to another");
  public static final Status NO_MEMORY =
      Status.RESOURCE_EXHAUSTED.withDescription(
          "the server has no memory free for this request; retry later, ask for less, or give the"
              + " server a larger heap");
  public static final Status QUEUE_FULL =
      Status.RESOURCE_EXHAUSTED.withDescription(
          "the server's queue is full; retry later, or add replicas");
  public static final Status OUT_OF_TIME =
      Status.DEADLINE_EXCEEDED.withDescription(
          "the work was stopped at the deadline, or at the server's --request-timeout if the call"
              + " set none");
  static final Status UNAUTHENTICATED =
      Status.UNAUTHENTICATED.withDescription("send a valid token as 'authorization: Bearer TOKEN'");
  static final Status STALLED =
      Status.RESOURCE_EXHAUSTED.withDescription(
          "the client left a request unfinished or a reply unread for too long");

  private Statuses() {}

  /**
   * The code under which a call's end is counted. gRPC reports a client that has gone as UNKNOWN,
   * INTERNAL or UNAVAILABLE, by what first noticed it, and none of those is the server's doing.
   */
  static Status.Code counted(Status end) {
    Throwable cause = end.getCause();
    boolean clientLeft =
        cause instanceof IOException
            || cause instanceof Http2Exception
            || (end.getCode() == Status.Code.UNAVAILABLE
                && !Objects.equals(end.getDescription(), DRAINING.getDescription()));
    return clientLeft ? Status.Code.CANCELLED : end.getCode();
  }

  static Status tooManySessions(int limit) {
    return Status.RESOURCE_EXHAUSTED.withDescription(
        "the server has its "
            + limit
            + " streams open; use another replica, or raise --max-sessions");
  }

  static Status tooLarge(int limit) {
    return Status.RESOURCE_EXHAUSTED.withDescription(
        "the request is larger than the " + limit + " bytes that a message may have");
  }
}
