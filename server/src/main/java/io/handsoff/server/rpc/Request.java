package io.handsoff.server.rpc;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import io.handsoff.server.calls.OpenCall;
import io.handsoff.server.capacity.MemoryPool;
import io.handsoff.server.capacity.Stopped;
import io.handsoff.server.wire.WireCheck;
import io.handsoff.solver.numerics.Budget;
import org.jspecify.annotations.Nullable;

/** One request from its arrival to its reply, with the memory that it holds meanwhile. */
final class Request<M extends Message> implements AutoCloseable {
  /** Checking, parsing and copying a message of many short rows. */
  private static final long OPERATIONS_PER_BYTE = 16;

  /** Not taken from the pool: such requests are either being worked on or in a bounded queue. */
  private static final long FREE_BYTES = 16 * 1024;

  private final long arrival = System.nanoTime();
  private final byte[] encoded;
  private final Descriptor type;
  private final Parser<M> parser;
  private final MemoryPool.Lease lease;
  private @Nullable M message;

  Request(byte[] encoded, Descriptor type, Parser<M> parser, MemoryPool pool) {
    this.encoded = encoded;
    this.type = type;
    this.parser = parser;
    lease = pool.lease();
    if (encoded.length > OpenCall.SMALL_BYTES) {
      lease.force(encoded.length);
    }
  }

  /** When it had arrived in full, by {@link System#nanoTime}. */
  long arrival() {
    return arrival;
  }

  long nanosSinceArrival() {
    return System.nanoTime() - arrival;
  }

  /** The message, decoded by the first attempt that can afford to. */
  M decode(Budget budget, MemoryPool.Priority priority) {
    if (message == null) {
      if (encoded.length > OpenCall.SMALL_BYTES) {
        budget.spend(OPERATIONS_PER_BYTE * encoded.length);
      }
      long weight = WireCheck.weigh(encoded, type);
      if (weight > FREE_BYTES && !lease.resize(weight, priority)) {
        throw new Stopped(Stopped.Reason.MEMORY);
      }
      try {
        message = parser.parseFrom(encoded);
      } catch (InvalidProtocolBufferException e) {
        throw WireCheck.malformed(type);
      }
    }
    return message;
  }

  @Override
  public void close() {
    lease.close();
  }
}
