package io.handsoff.server.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.WireFormat;
import io.handsoff.solver.problem.InvalidRequestException;
import java.io.IOException;

/**
 * Reads an encoded message against its schema without building it. Parsing comes second for two
 * reasons: it keeps quiet about what it does not know, and it can make 60 bytes of heap out of one.
 */
public final class WireCheck {
  /** A parsed message with its list, and the array that the solver gets in its place. */
  private static final long BYTES_PER_MESSAGE = 128;

  /** The encoding, a list with room to grow, the solver's array, and the cache's key. */
  private static final long COPIES = 5;

  private WireCheck() {}

  /**
   * The heap needed to decode a message and hand it to the solver.
   *
   * @throws InvalidRequestException if it is malformed, or has an unknown field or enum value
   */
  public static long weigh(byte[] encoded, Descriptor type) {
    try {
      long messages = check(CodedInputStream.newInstance(encoded), type);
      return COPIES * encoded.length + BYTES_PER_MESSAGE * messages;
    } catch (InvalidRequestException e) {
      throw e.field().isEmpty() ? new InvalidRequestException("request", e.detail()) : e;
    } catch (IOException e) {
      throw malformed(type);
    }
  }

  /** The refusal of bytes that are no such message. */
  public static InvalidRequestException malformed(Descriptor type) {
    return new InvalidRequestException(
        "request",
        "is not a well-formed " + type.getFullName() + "; send it through generated stubs");
  }

  /** Returns the number of messages. The schema has no cycle, so the depth is bounded. */
  private static long check(CodedInputStream in, Descriptor type) throws IOException {
    long messages = 1;
    int[] rows = null;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      int number = WireFormat.getTagFieldNumber(tag);
      FieldDescriptor field = type.findFieldByNumber(number);
      if (field == null || !fits(field, WireFormat.getTagWireType(tag))) {
        throw unknown("", "has a field number " + number + " that", type);
      }
      switch (field.getType()) {
        case MESSAGE -> {
          if (field.isRepeated() && rows == null) {
            rows = new int[type.getFields().size()];
          }
          int row = field.isRepeated() && rows != null ? rows[field.getIndex()]++ : -1;
          messages += checkNested(in, field, row);
        }
        case ENUM -> {
          int value = in.readEnum();
          if (field.getEnumType().findValueByNumber(value) == null) {
            throw unknown(field.getName(), "is " + value + ", a value that", type);
          }
        }
        default -> in.skipField(tag);
      }
    }
    return messages;
  }

  private static long checkNested(CodedInputStream in, FieldDescriptor field, int row)
      throws IOException {
    int outerLimit = in.pushLimit(in.readRawVarint32());
    try {
      return check(in, field.getMessageType());
    } catch (InvalidRequestException e) {
      throw Refusals.inside(row < 0 ? field.getName() : field.getName() + "[" + row + "]", e);
    } finally {
      in.popLimit(outerLimit);
    }
  }

  /** The parser takes a known number with another wire type for an unknown field. */
  private static boolean fits(FieldDescriptor field, int wireType) {
    return wireType == field.getLiteType().getWireType()
        || (field.isPackable() && wireType == WireFormat.WIRETYPE_LENGTH_DELIMITED);
  }

  private static InvalidRequestException unknown(String field, String what, Descriptor type) {
    return new InvalidRequestException(
        field,
        what
            + " this server does not know in "
            + type.getFullName()
            + "; ignoring it could solve another problem, so leave it out or upgrade the server");
  }
}
