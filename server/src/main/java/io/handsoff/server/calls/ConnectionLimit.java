package io.handsoff.server.calls;

import io.grpc.Attributes;
import io.grpc.ServerTransportFilter;
import io.grpc.Status;
import io.handsoff.server.metrics.Meters;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Closes new connections while too many are open, since each costs memory without any call. */
public final class ConnectionLimit extends ServerTransportFilter {
  private static final Attributes.Key<Boolean> COUNTED = Attributes.Key.create("handsoff-counted");

  private final AtomicInteger open = new AtomicInteger();
  private final int limit;
  private final Meters meters;

  public ConnectionLimit(int limit, Meters meters) {
    this.limit = limit;
    this.meters = meters;
    meters.gauge("handsoff.open.connections", "Open gRPC connections", open::get);
  }

  @Override
  public Attributes transportReady(Attributes attributes) {
    if (open.incrementAndGet() > limit) {
      open.decrementAndGet();
      meters.rejected(Meters.Rejection.CONNECTIONS);
      throw Status.RESOURCE_EXHAUSTED
          .withDescription("the server has its " + limit + " connections open")
          .asRuntimeException();
    }
    return attributes.toBuilder().set(COUNTED, true).build();
  }

  @Override
  public void transportTerminated(@Nullable Attributes attributes) {
    if (attributes != null && attributes.get(COUNTED) != null) {
      open.decrementAndGet();
    }
  }
}
