package io.handsoff.client;

import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import org.jspecify.annotations.Nullable;

/** An immutable value that is a view of one message of the wire contract. */
abstract class Value {
  /** A plant or a plan can have a million numbers, which no log should get. */
  private static final int LONGEST_TEXT = 1000;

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
    String text = summary();
    return getClass().getSimpleName()
        + "{"
        + (text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text)
        + "}";
  }

  String summary() {
    return TextFormat.printer().emittingSingleLine(true).printToString(wire()).strip();
  }
}
