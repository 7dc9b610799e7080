package io.handsoff.cli.files.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.handsoff.cli.files.source.Size;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A stream of a level 5 MAT-file's elements: each a type, a length, and that many bytes. */
final class MatElements {
  static final int MATRIX = 14;
  static final int COMPRESSED = 15;
  static final int TAG_BYTES = 8;

  /** An element that holds no others. */
  record Part(int type, byte[] bytes) {
    String text() {
      return new String(bytes, ISO_8859_1);
    }
  }

  /** The start of an element that holds others, up to the position {@code end}. */
  record Opening(int type, long end) {}

  private final InputStream in;
  private final ByteOrder order;
  private long position;

  MatElements(InputStream in, ByteOrder order) {
    this.in = in;
    this.order = order;
  }

  long position() {
    return position;
  }

  Opening open() throws IOException {
    ByteBuffer tag = wrap(take(TAG_BYTES));
    return new Opening(tag.getInt(), position + Integer.toUnsignedLong(tag.getInt()));
  }

  /** The next part, which must end by the given position. Room is made only for what is there. */
  Part part(long end) throws IOException {
    byte[] tag = take(TAG_BYTES);
    int type = wrap(tag).getInt();
    int small = type >>> 16;
    if (small > 0 && small <= Integer.BYTES) {
      return new Part(type & 0xFFFF, Arrays.copyOfRange(tag, Integer.BYTES, Integer.BYTES + small));
    }
    int length = wrap(tag).getInt(Integer.BYTES);
    if (length < 0 || length > Math.min(end - position, Size.MAX_BYTES)) {
      throw new EOFException("an element is longer than the one around it");
    }
    Part part = new Part(type, take(length));
    skipTo(position + padding(length));
    return part;
  }

  long[] integers(Part part) {
    ByteBuffer bytes = wrap(part.bytes());
    return IntStream.range(0, bytes.limit() / Integer.BYTES)
        .mapToLong(i -> bytes.getInt(i * Integer.BYTES))
        .toArray();
  }

  void skipTo(long end) throws IOException {
    in.skipNBytes(end - position);
    position = Math.max(position, end);
  }

  /** One array with these parts, as a file would store it. */
  byte[] matrixOf(List<Part> parts) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    parts.forEach(part -> body.writeBytes(stored(part)));
    return stored(new Part(MATRIX, body.toByteArray()));
  }

  private byte[] stored(Part part) {
    int length = part.bytes().length;
    return wrap(new byte[TAG_BYTES + length + padding(length)])
        .putInt(part.type())
        .putInt(length)
        .put(part.bytes())
        .array();
  }

  private static int padding(int length) {
    return Math.floorMod(-length, TAG_BYTES);
  }

  private ByteBuffer wrap(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(order);
  }

  private byte[] take(int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException("the file ends inside an element");
    }
    position += length;
    return bytes;
  }
}
