package io.handsoff.cli.files.data;

import io.handsoff.cli.files.source.Size;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Consumer;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.format.Mat5Tag;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Source;

/** The MAT-file library's reader, kept from spending whatever memory a file asks for. */
final class BoundedMatReader extends Mat5Reader {
  /** About what an array inside a cell or a struct takes before its numbers. */
  private static final int BYTES_PER_ARRAY = 64;

  /** The memory and the depth that are left for one file. */
  static final class Allowance implements BufferAllocator {
    private long bytes = Size.MAX_BYTES;
    private int depth;

    boolean isSpent() {
      return bytes < 0 || depth > Size.MAX_DEPTH;
    }

    private void spend(long amount) {
      bytes -= Math.max(0, amount);
      if (isSpent()) {
        throw new IllegalStateException("the file asks for too much");
      }
    }

    @Override
    public ByteBuffer allocate(int size) {
      spend(size);
      return ByteBuffer.allocate(size);
    }

    @Override
    public void release(ByteBuffer buffer) {
      // Heap buffers are collected.
    }
  }

  private final Allowance allowance;
  private Consumer<BoundedMatReader> selection = child -> {};

  BoundedMatReader(Source source, Allowance allowance) {
    super(source);
    this.allowance = allowance;
    bufferAllocator = allowance;
  }

  /**
   * Unpacks only the wanted variables. Of an object it notes the class and reads no further, since
   * Octave writes false lengths into them.
   */
  void select(EntryFilter wanted, Map<String, String> objects) {
    selection = child -> child.select(wanted, objects);
    filter =
        header -> {
          boolean accepted = wanted.isAccepted(header);
          if (header.getType() != MatlabType.Object) {
            return accepted;
          }
          try {
            byte[] className = new byte[readTagWithExpectedType(Mat5Type.Int8).getNumBytes()];
            source.readBytes(className, 0, className.length);
            objects.put(header.getName(), new String(className, StandardCharsets.US_ASCII));
            return false;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
  }

  @Override
  protected Mat5Reader createChildReader(Source inflated) {
    BoundedMatReader child = new BoundedMatReader(inflated, allowance);
    selection.accept(child);
    child.mcos = mcos;
    return child;
  }

  /** Names and dimensions are read into arrays that do not come from the allocator. */
  @Override
  protected Mat5Tag readTagWithExpectedType(Mat5Type expected) throws IOException {
    Mat5Tag tag = super.readTagWithExpectedType(expected);
    if (expected != Mat5Type.Matrix) {
      allowance.spend(tag.getNumBytes());
    }
    return tag;
  }

  @Override
  protected Array readNestedArray() throws IOException {
    allowance.depth++;
    allowance.spend(BYTES_PER_ARRAY);
    Array array = super.readNestedArray();
    allowance.depth--;
    return array;
  }

  @Override
  protected Array readCell(EntryHeader header) throws IOException {
    allowance.spend((long) header.getNumElements() * Long.BYTES);
    return super.readCell(header);
  }

  @Override
  protected Array[][] readValues(EntryHeader header, int fields, String[] names)
      throws IOException {
    allowance.spend((long) header.getNumElements() * fields * Long.BYTES);
    return super.readValues(header, fields, names);
  }
}
