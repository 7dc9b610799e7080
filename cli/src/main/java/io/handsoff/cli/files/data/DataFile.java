package io.handsoff.cli.files.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.handsoff.cli.files.numbers.Data;
import io.handsoff.cli.files.numbers.Literal;
import io.handsoff.cli.files.numbers.Parameters;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Text;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A matrix that the problem file names rather than holds. Its first bytes tell its format. */
public final class DataFile {
  private static final int HEADER_BYTES = 128;
  private static final String GZIP = "\u001F\u008B";

  private DataFile() {}

  /**
   * Reads {@code file} or {@code file#variable}, relative to the problem file, and notes the path.
   */
  public static Data read(
      String reference,
      Path problemFile,
      Place place,
      Shape shape,
      Parameters parameters,
      List<String> warnings,
      List<Path> opened)
      throws ProblemFileException {
    // In "run#2.csv" the # is part of the file's name, and in "a.xlsx#Run #2" of the sheet's.
    Matcher parts = Pattern.compile("(.*\\.\\w++)\\s*+#(.*+)").matcher(reference);
    boolean named = parts.matches() && !Files.exists(resolve(problemFile, reference, place));
    Path path = resolve(problemFile, named ? parts.group(1) : reference, place);
    Variable variable = new Variable(path, named ? parts.group(2).strip() : "", place);
    if (!Files.exists(path)) {
      throw variable.refuseFile(
          "no such file; "
              + (reference.matches(".*\\.(?:mat|npz|xlsx):.*")
                  ? "name a variable with #, as in model.mat#A"
                  : "a path is relative to the folder of the problem file"));
    }
    if (!Files.isRegularFile(path)) {
      throw variable.refuseFile("not a plain file; name one that holds the numbers");
    }
    opened.add(path);
    try {
      return read(variable, shape, parameters, warnings);
    } catch (IOException e) {
      throw variable.refuseFile(Text.whyUnreadable(path, e));
    }
  }

  /** A backslash separates folders everywhere, so that a file from Windows travels. */
  private static Path resolve(Path problemFile, String name, Place place)
      throws ProblemFileException {
    try {
      return problemFile.resolveSibling(name.strip().replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw place.refuse(Place.quote(name) + " is no valid path here; rename the file");
    }
  }

  private static Data read(
      Variable variable, Shape shape, Parameters parameters, List<String> warnings)
      throws IOException, ProblemFileException {
    byte[] start;
    try (InputStream in = Files.newInputStream(variable.path())) {
      start = in.readNBytes(HEADER_BYTES);
    }
    String header = new String(start, ISO_8859_1);
    refuseOtherFormats(variable, header);
    if (header.startsWith("MATLAB 7.") || header.endsWith("\0\2IM")) {
      return Mat73File.read(variable);
    }
    if (header.endsWith("\0\1IM") || header.endsWith("\1\0MI")) {
      return MatFile.read(variable, start);
    }
    if (header.startsWith("MATLAB 5")) {
      throw variable.damaged();
    }
    if (Mat4File.recognises(start)) {
      return Mat4File.read(variable);
    }
    if (header.startsWith("PK\3\4") || header.startsWith("PK\5\6")) {
      return isWorkbook(variable)
          ? Table.read(Workbook.read(variable), shape, warnings)
          : NumpyFile.readArchive(variable);
    }
    if (header.startsWith(NumpyFile.MAGIC)) {
      return NumpyFile.read(variable);
    }
    Place file = variable.place().inFile(variable.path().toString());
    String text =
        header.startsWith(GZIP)
            ? unpack(variable, file)
            : Text.read(variable.path(), file).content();
    if (OctaveText.recognises(text)) {
      return OctaveText.read(text, variable, file);
    }
    variable.checkUnnamed();
    if (Literal.isBracketed(text)) {
      return Literal.parse(text, file.atLine(1), shape, parameters);
    }
    return MatrixMarket.recognises(text) || isNamed(variable, "mtx(?:\\.gz)?")
        ? MatrixMarket.read(text, file.atLine(1))
        : Table.read(text, file, shape, warnings);
  }

  private static String unpack(Variable variable, Place file)
      throws IOException, ProblemFileException {
    try (InputStream packed = Files.newInputStream(variable.path());
        InputStream in = new GZIPInputStream(packed)) {
      return Text.read(in, file).content();
    } catch (ZipException | EOFException e) {
      throw variable.damaged();
    }
  }

  private static boolean isWorkbook(Variable variable) throws IOException, ProblemFileException {
    try (ZipFile zip = new ZipFile(variable.path().toFile(), ISO_8859_1)) {
      return zip.getEntry("[Content_Types].xml") != null;
    } catch (ZipException | EOFException e) {
      throw variable.damaged();
    }
  }

  private static void refuseOtherFormats(Variable variable, String header)
      throws ProblemFileException {
    String saveAgain = "; save it again with save('model.mat', '-v7')";
    if (header.startsWith("\u0089HDF")) {
      throw variable.refuseFile(
          "plain HDF5, which does not tell rows from columns" + saveAgain + " or np.savez");
    }
    if (header.startsWith("Octave-1-")) {
      throw variable.refuseFile("in Octave's -binary format, which is not read" + saveAgain);
    }
    // An .xlsx file with a password is wrapped as the old .xls is.
    if (header.startsWith("\u00D0\u00CF\u0011\u00E0") || isNamed(variable, "xlsb?|ods|numbers")) {
      throw variable.refuseFile(
          "a kind of workbook that is not read; save it as .xlsx without a password, or as CSV");
    }
    if (header.startsWith(GZIP) && isNamed(variable, "tgz|(?:tar|mat|np[yz])\\.gz")) {
      throw variable.refuseFile("compressed with gzip; unpack it");
    }
  }

  private static boolean isNamed(Variable variable, String endings) {
    return variable.path().toString().toLowerCase(Locale.ROOT).matches(".*\\.(?:" + endings + ")");
  }
}
