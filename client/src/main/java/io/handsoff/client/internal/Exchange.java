package io.handsoff.client.internal;

import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;

/** One request of a control stream, and what to do with its reply. */
public interface Exchange {
  /** The request, which is sent again on the next stream if its own is lost. */
  ControlRequest request();

  /**
   * Takes the reply, which may be late.
   *
   * @throws Failure if it is no answer to this request, so the stream cannot be trusted
   */
  void answer(ControlResponse reply);

  /** Whether the loss of the stream under this request is its answer, so that it is not resent. */
  default boolean endsWithItsStream(Failure cause) {
    return false;
  }

  /** Whether sending the request has lost its point. */
  default boolean obsolete() {
    return false;
  }
}
