package io.handsoff.cli.files.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.TreeMap;

/**
 * A variable in a level 4 MAT-file, MATLAB's -v4, which the MAT-file library does not read. Each
 * variable is five integers, a name, and the numbers column after column.
 */
final class Mat4File {
  private static final int HEADER_BYTES = 5 * Integer.BYTES;
  private static final int MAX_NAME_BYTES = 256;

  /** The bytes of a double, a single, an int32, an int16, a uint16 and a uint8. */
  private static final int[] WIDTHS = {8, 4, 4, 2, 2, 1};

  private static final int TEXT = 1;
  private static final int SPARSE = 2;

  /**
   * @param type four decimal digits: the byte order, a zero, the precision, and the kind
   */
  private record Header(
      ByteOrder order, int type, int rows, int columns, int imaginary, int nameBytes) {
    static Header of(byte[] bytes) {
      // The type is below 2000, so its upper two bytes are zero.
      boolean little = bytes[2] == 0 && bytes[3] == 0;
      ByteBuffer in =
          ByteBuffer.wrap(bytes).order(little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
      return new Header(
          in.order(), in.getInt(), in.getInt(), in.getInt(), in.getInt(), in.getInt());
    }

    boolean isValid() {
      return type >= 0
          && type / 100 == (order.equals(ByteOrder.BIG_ENDIAN) ? 10 : 0)
          && precision() < WIDTHS.length
          && kind() <= SPARSE
          && rows >= 0
          && columns >= 0
          && (imaginary == 0 || imaginary == 1)
          && nameBytes > 1
          && nameBytes <= MAX_NAME_BYTES;
    }

    int precision() {
      return type / 10 % 10;
    }

    int kind() {
      return type % 10;
    }

    /** A double, since a false header can overflow a long. */
    double dataBytes() {
      return (double) rows * columns * WIDTHS[precision()] * (1 + imaginary);
    }
  }

  private record Entry(Header header, long start) {}

  private Mat4File() {}

  /** The format has no signature, but no text opens with a valid header. */
  static boolean recognises(byte[] start) {
    return start.length >= HEADER_BYTES && Header.of(start).isValid();
  }

  static Numbers read(Variable variable) throws IOException, ProblemFileException {
    try (RandomAccessFile file = new RandomAccessFile(variable.path().toFile(), "r")) {
      Map<String, Entry> entries = entries(file, variable);
      Entry entry = requireNonNull(entries.get(variable.chooseFrom(entries.keySet())));
      Header header = entry.header();
      if (header.kind() == TEXT) {
        throw variable.notNumeric("text");
      }
      if (header.imaginary() == 1 || (header.kind() == SPARSE && header.columns() == 4)) {
        throw variable.complex();
      }
      variable.checkDimensions(header.rows(), header.columns());
      file.seek(entry.start());
      ByteBuffer data = ByteBuffer.wrap(take(file, (int) header.dataBytes(), variable));
      data.order(header.order());
      double[][] values = new double[header.rows()][header.columns()];
      for (int j = 0; j < header.columns(); j++) {
        for (double[] row : values) {
          row[j] = next(data, header.precision());
        }
      }
      return Numbers.of(
          header.kind() == SPARSE ? expand(values, variable) : values, variable.place());
    }
  }

  private static Map<String, Entry> entries(RandomAccessFile file, Variable variable)
      throws IOException, ProblemFileException {
    Map<String, Entry> entries = new TreeMap<>();
    for (int count = 1; file.getFilePointer() < file.length(); count++) {
      Header header = Header.of(take(file, HEADER_BYTES, variable));
      if (!header.isValid()) {
        throw variable.damaged();
      }
      if (count > Size.MAX_VARIABLES) {
        throw variable.tooLarge();
      }
      String name = new String(take(file, header.nameBytes(), variable), ISO_8859_1);
      long start = file.getFilePointer();
      if (header.dataBytes() > file.length() - start) {
        throw variable.damaged();
      }
      // Of two with one name, MATLAB loads the later.
      entries.put(name.replaceFirst("(?s)\0.*", ""), new Entry(header, start));
      file.seek(start + (long) header.dataBytes());
    }
    return entries;
  }

  /** A sparse matrix is stored as rows of row, column and value. The last row gives the size. */
  private static double[][] expand(double[][] entries, Variable variable)
      throws ProblemFileException {
    double[] size = entries[entries.length - 1];
    if (size.length != 3) {
      throw variable.damaged();
    }
    variable.checkDimensions((long) size[0], (long) size[1]);
    double[][] values = new double[(int) size[0]][(int) size[1]];
    for (double[] entry : entries) {
      int i = (int) entry[0];
      int j = (int) entry[1];
      if (i != entry[0] || j != entry[1] || i < 1 || j < 1 || i > size[0] || j > size[1]) {
        throw variable.damaged();
      }
      values[i - 1][j - 1] += entry[2];
    }
    return values;
  }

  private static byte[] take(RandomAccessFile file, int length, Variable variable)
      throws IOException, ProblemFileException {
    if (length > file.length() - file.getFilePointer()) {
      throw variable.damaged();
    }
    byte[] bytes = new byte[length];
    file.readFully(bytes);
    return bytes;
  }

  private static double next(ByteBuffer data, int precision) {
    return switch (precision) {
      case 0 -> data.getDouble();
      case 1 -> data.getFloat();
      case 2 -> data.getInt();
      case 3 -> data.getShort();
      case 4 -> Short.toUnsignedInt(data.getShort());
      default -> Byte.toUnsignedInt(data.get());
    };
  }
}
