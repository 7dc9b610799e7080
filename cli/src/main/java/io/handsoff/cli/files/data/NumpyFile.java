package io.handsoff.cli.files.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.handsoff.cli.files.numbers.Data;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.source.ProblemFileException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/**
 * NumPy's .npy, versions 1 to 3, and .npz, a zip archive of them. The format is a short header and
 * the raw numbers; the libraries that read it bring Kotlin or native code.
 */
final class NumpyFile {
  static final String MAGIC = "\u0093NUMPY";

  /** The limit of NumPy's own reader. */
  private static final int MAX_HEADER_BYTES = 10_000;

  private static final Pattern TYPE =
      Pattern.compile("'descr':\\s*+'([<>|])(f[248]|[iu][1248]|b1)'");
  private static final Pattern ORDER = Pattern.compile("'fortran_order':\\s*+(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile("'shape':\\s*+\\(((?:\\d{1,18}+L?+(?:,\\s*+|(?=\\)))){0,64}+)\\)");

  private NumpyFile() {}

  static Data read(Variable variable) throws IOException, ProblemFileException {
    variable.checkUnnamed();
    try (InputStream in = Files.newInputStream(variable.path())) {
      return array(in, variable);
    }
  }

  static Data readArchive(Variable variable) throws IOException, ProblemFileException {
    try (ZipFile zip = new ZipFile(variable.path().toFile())) {
      Map<String, ZipEntry> entries = new TreeMap<>();
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().endsWith(".npy")) {
          entries.put(entry.getName().replaceFirst("\\.npy$", ""), entry);
        }
      }
      if (entries.containsKey("format") && entries.containsKey("shape")) {
        throw variable.refuseFile("a SciPy sparse matrix; save its toarray() with np.save");
      }
      ZipEntry entry = requireNonNull(entries.get(variable.chooseFrom(entries.keySet())));
      try (var in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
        Data numbers = array(in, variable);
        if (in.getChecksum().getValue() != entry.getCrc()) {
          throw variable.damaged();
        }
        return numbers;
      }
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      throw variable.damaged();
    }
  }

  private static Data array(InputStream in, Variable variable)
      throws IOException, ProblemFileException {
    String header = header(in, variable);
    Matcher type = TYPE.matcher(header);
    Matcher order = ORDER.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    if (!order.find() || !shape.find()) {
      throw variable.damaged();
    }
    if (!type.find()) {
      throw header.matches("(?s).*'descr':\\s*+'[<>]c.*")
          ? variable.complex()
          : variable.refuse("holds no plain floats or integers; save it with astype(float)");
    }
    long[] dimensions =
        Pattern.compile("\\d++")
            .matcher(shape.group(1))
            .results()
            .mapToLong(match -> Long.parseLong(match.group()))
            .toArray();
    variable.checkDimensions(dimensions);
    int count = (int) Arrays.stream(dimensions).reduce(1, (p, q) -> p * q);
    String code = type.group(2);
    ByteBuffer data = take(in, count * (code.charAt(1) - '0'), variable);
    if (in.read() >= 0) {
      throw variable.refuse("has more after its array; save one array to a file, or use np.savez");
    }
    data.order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    boolean byColumns = order.group(1).equals("True");
    double[] values = new double[count];
    for (int k = 0; k < count; k++) {
      values[byColumns ? k : byColumns(k, dimensions)] = next(data, code);
    }
    return dimensions.length < 2
        ? Numbers.flat(new Numbers.Row(values, variable.place()))
        : Variable.array(dimensions, values, true, variable.place());
  }

  /** Where an entry of an array in C's order stands in Fortran's. */
  private static int byColumns(int position, long[] dimensions) {
    long rest = position;
    long result = 0;
    for (int d = dimensions.length - 1; d >= 0; d--) {
      result = result * dimensions[d] + rest % dimensions[d];
      rest /= dimensions[d];
    }
    return (int) result;
  }

  private static String header(InputStream in, Variable variable)
      throws IOException, ProblemFileException {
    String magic = new String(in.readNBytes(MAGIC.length()), ISO_8859_1);
    int version = take(in, 2, variable).get();
    if (!magic.equals(MAGIC) || version < 1 || version > 3) {
      throw variable.damaged();
    }
    int length =
        version == 1
            ? Short.toUnsignedInt(take(in, Short.BYTES, variable).getShort())
            : take(in, Integer.BYTES, variable).getInt();
    if (length < 0 || length > MAX_HEADER_BYTES) {
      throw variable.damaged();
    }
    return ISO_8859_1.decode(take(in, length, variable)).toString();
  }

  private static ByteBuffer take(InputStream in, int length, Variable variable)
      throws IOException, ProblemFileException {
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw variable.damaged();
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static double next(ByteBuffer data, String code) {
    return switch (code) {
      case "f8" -> data.getDouble();
      case "f4" -> data.getFloat();
      case "f2" -> half(data.getShort());
      case "i8" -> (double) data.getLong();
      case "i4" -> data.getInt();
      case "i2" -> data.getShort();
      case "i1" -> data.get();
      case "u8" -> Double.parseDouble(Long.toUnsignedString(data.getLong()));
      case "u4" -> (double) Integer.toUnsignedLong(data.getInt());
      case "u2" -> Short.toUnsignedInt(data.getShort());
      default -> Byte.toUnsignedInt(data.get());
    };
  }

  /** IEEE 754 binary16: a sign, 5 bits of exponent biased by 15, and 10 of fraction. */
  private static double half(short bits) {
    int exponent = (bits >> 10) & 0x1F;
    int fraction = bits & 0x3FF;
    double magnitude =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1F -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb((double) (0x400 + fraction), exponent - 25);
        };
    return bits < 0 ? -magnitude : magnitude;
  }
}
