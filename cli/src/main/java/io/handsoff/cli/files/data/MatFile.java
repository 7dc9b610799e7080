package io.handsoff.cli.files.data;

import io.handsoff.cli.files.data.MatElements.Opening;
import io.handsoff.cli.files.data.MatElements.Part;
import io.handsoff.cli.files.numbers.Data;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;

/**
 * A variable, or a field of a struct, in a level 5 MAT-file: MATLAB's -v6 and -v7. A workspace may
 * hold far more than the model, and things that the library fails on. So the file is searched here
 * by its headers alone, and the library gets only the one array.
 */
final class MatFile {
  private static final int HEADER_BYTES = 128;

  /** Where the header gives the address of the data behind objects, which is no variable. */
  private static final int SUBSYSTEM_OFFSET = 116;

  // The classes of arrays. Those from SPARSE to UINT64 are numeric.
  private static final int CELL = 1;
  private static final int STRUCT = 2;
  private static final int OBJECT = 3;
  private static final int TEXT = 4;
  private static final int SPARSE = 5;
  private static final int UINT64 = 15;
  private static final int OPAQUE = 17;

  private final Variable variable;
  private final byte[] header;
  private final ByteOrder order;

  /** The class of each array, by its name. The fields of a struct stand in its place, as sys.A. */
  private final Map<String, Integer> classes = new TreeMap<>();

  private final Map<String, String> objects = new LinkedHashMap<>();

  // Of the array that is asked for; without a name, of the first. It is stored only if it may fit.
  private long[] dimensions = {0};
  private byte[] stored = new byte[0];

  private MatFile(Variable variable, byte[] header) {
    this.variable = variable;
    this.header = header;
    order = header[HEADER_BYTES - 1] == 'M' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
  }

  static Data read(Variable variable, byte[] header) throws IOException, ProblemFileException {
    try (SeekableByteChannel file = Files.newByteChannel(variable.path())) {
      try {
        MatFile reader = new MatFile(variable, header);
        reader.search(file);
        return reader.numbers();
      } catch (IOException | RuntimeException e) {
        // The library trusts the array's lengths and types, and fails in many ways on false ones.
        throw variable.refuseFile("damaged, or stored in a rare way; save full(double(M)) again");
      }
    }
  }

  private void search(SeekableByteChannel file) throws IOException, ProblemFileException {
    long subsystem = ByteBuffer.wrap(header).order(order).getLong(SUBSYSTEM_OFFSET);
    for (long start = HEADER_BYTES; start < file.size(); ) {
      InputStream in = new BufferedInputStream(Channels.newInputStream(file.position(start)));
      MatElements elements = new MatElements(in, order);
      Opening element = elements.open();
      if (start + element.end() > file.size()) {
        throw new EOFException("the file ends inside a variable");
      }
      if (start != subsystem && element.type() == MatElements.COMPRESSED) {
        searchPacked(in);
      } else if (start != subsystem) {
        visit(elements, element, "", 0);
      }
      start += element.end();
    }
  }

  private void searchPacked(InputStream packed) throws IOException, ProblemFileException {
    Inflater inflater = new Inflater();
    try {
      InputStream in = new InflaterInputStream(packed, inflater);
      MatElements elements = new MatElements(in, order);
      if (visit(elements, elements.open(), "", 0) && stored.length > 0) {
        // The checksum stands at the end.
        in.transferTo(OutputStream.nullOutputStream());
      }
    } finally {
      inflater.end();
    }
  }

  /**
   * Notes an array, and tells whether it is or holds the one that is asked for.
   *
   * @param field its name, unless it is a variable, which has its own
   */
  private boolean visit(MatElements in, Opening array, String field, int depth)
      throws IOException, ProblemFileException {
    if (array.type() != MatElements.MATRIX) {
      throw new IOException("an element is no array");
    }
    if (depth > Size.MAX_DEPTH || classes.size() > Size.MAX_VARIABLES) {
      throw variable.tooLarge();
    }
    long end = array.end();
    if (end == in.position()) {
      // MATLAB stores an empty field without a header.
      classes.put(field, SPARSE);
      return field.equals(variable.name());
    }
    Part flags = in.part(end);
    int type = (int) in.integers(flags)[0] & 0xFF;
    Part size = type == OPAQUE ? new Part(0, new byte[0]) : in.part(end);
    Part label = in.part(end);
    String name = depth == 0 ? label.text() : field;
    if (type == STRUCT
        && isOnTheWay(name)
        && Arrays.stream(in.integers(size)).allMatch(n -> n == 1)) {
      return visitFields(in, end, name, depth);
    }
    if (type == OPAQUE) {
      // The name of its object system comes before that of its class.
      in.part(end);
    }
    if (type == OPAQUE || type == OBJECT) {
      objects.put(name, in.part(end).text());
    }
    boolean wanted = variable.name().isEmpty() ? classes.isEmpty() : name.equals(variable.name());
    classes.put(name, type);
    if (wanted && isNumeric(type)) {
      dimensions = in.integers(size);
      stored =
          end - in.position() > Size.MAX_BYTES
              ? new byte[0]
              : rest(in, end, List.of(flags, size, label));
    }
    return wanted;
  }

  /** Whether a struct may hold what is asked for, or is itself asked for. */
  private boolean isOnTheWay(String name) {
    String asked = variable.name();
    return asked.isEmpty()
        ? classes.isEmpty()
        : (asked + ".").startsWith(name + ".") || name.startsWith(asked + ".");
  }

  private boolean visitFields(MatElements in, long end, String struct, int depth)
      throws IOException, ProblemFileException {
    int length = (int) Math.max(1, in.integers(in.part(end))[0]);
    String names = in.part(end).text();
    boolean found = false;
    // Without a name the other fields count, for there must be none.
    for (int at = 0; at < names.length() && (!found || variable.name().isEmpty()); at += length) {
      String name = names.substring(at, at + length).replaceFirst("(?s)\0.*", "");
      Opening field = in.open();
      found |= visit(in, field, struct + "." + name, depth + 1);
      in.skipTo(field.end());
    }
    return found;
  }

  private static byte[] rest(MatElements in, long end, List<Part> head) throws IOException {
    List<Part> parts = new ArrayList<>(head);
    // A sparse complex array has the most: rows, columns, and real and imaginary parts.
    for (int i = 0; i < 4 && in.position() < end; i++) {
      parts.add(in.part(end));
    }
    return in.matrixOf(parts);
  }

  private static boolean isNumeric(int type) {
    return type >= SPARSE && type <= UINT64;
  }

  private Data numbers() throws IOException, ProblemFileException {
    int type = Objects.requireNonNull(classes.get(variable.chooseFrom(classes.keySet(), objects)));
    if (!isNumeric(type)) {
      throw variable.notNumeric(
          switch (type) {
            case CELL -> "a cell array";
            case STRUCT -> "an array of structs";
            case TEXT -> "text";
            default -> "a function or an object";
          });
    }
    variable.checkDimensions(dimensions);
    if (stored.length == 0) {
      throw variable.tooLarge();
    }
    ByteBuffer file = ByteBuffer.allocate(HEADER_BYTES + stored.length).put(header).put(stored);
    try (Source source = Sources.wrap(file.putLong(SUBSYSTEM_OFFSET, 0).array())) {
      return numbers(Mat5.newReader(source).readMat().getMatrix(0));
    }
  }

  private Data numbers(Matrix matrix) throws ProblemFileException {
    if (matrix.isComplex()) {
      throw variable.complex();
    }
    double[] values = new double[matrix.getNumElements()];
    if (matrix instanceof Sparse sparse) {
      int height = sparse.getNumRows();
      sparse.forEach(
          (row, column, real, imaginary) ->
              values[Objects.checkIndex(row, height) + height * column] += real);
    } else {
      for (int k = 0; k < values.length; k++) {
        double value = matrix.getDouble(k);
        // The library reads the top bit of a uint64 as a sign.
        values[k] = value < 0 && matrix.getType() == MatlabType.UInt64 ? value + 0x1p64 : value;
      }
    }
    return Variable.array(dimensions, values, false, variable.place());
  }
}
