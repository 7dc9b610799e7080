package io.handsoff.client;

import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import org.jspecify.annotations.Nullable;

/** An immutable value that is a view of one message of the wire contract. */
abstract class Value {
  abstract Message wire();

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Value that && wire().equals(that.wire());
  }

  @Override
  public final int hashCode() {
    return wire().hashCode();
  }

  @Override
  public final String toString() {
    String fields = TextFormat.printer().emittingSingleLine(true).printToString(wire());
    return getClass().getSimpleName() + "{" + fields.strip() + "}";
  }
}
