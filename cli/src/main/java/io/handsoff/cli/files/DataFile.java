package io.handsoff.cli.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** A matrix that the problem file names rather than holds. Its first bytes tell its format. */
final class DataFile {
  private static final int HEADER_BYTES = 128;

  private DataFile() {}

  /**
   * Reads {@code file} or {@code file#variable}, relative to the problem file, and notes the path.
   */
  static Numbers read(
      String reference,
      Path problemFile,
      Place place,
      Shape shape,
      Parameters parameters,
      List<String> warnings,
      List<Path> opened)
      throws ProblemFileException {
    int hash = reference.lastIndexOf('#');
    // In "run#2.csv" it is part of the file's name.
    boolean named = hash > 0 && reference.substring(0, hash).matches(".*\\.\\w++\\s*+");
    named &= !Files.exists(resolve(problemFile, reference, place));
    Path path = resolve(problemFile, named ? reference.substring(0, hash) : reference, place);
    Variable variable =
        new Variable(path, named ? reference.substring(hash + 1).strip() : "", place);
    if (!Files.exists(path)) {
      throw variable.refuseFile(
          "no such file; "
              + (reference.matches(".*\\.(?:mat|npz):.*")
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

  private static Numbers read(
      Variable variable, Shape shape, Parameters parameters, List<String> warnings)
      throws IOException, ProblemFileException {
    String header;
    try (InputStream in = Files.newInputStream(variable.path())) {
      header = new String(in.readNBytes(HEADER_BYTES), ISO_8859_1);
    }
    refuseOtherFormats(variable, header);
    if (header.endsWith("\0\1IM") || header.endsWith("\1\0MI")) {
      return MatFile.read(variable);
    }
    if (header.startsWith("MATLAB 5")) {
      throw variable.damaged();
    }
    if (header.startsWith("PK\3\4") || header.startsWith("PK\5\6")) {
      return NumpyFile.readArchive(variable);
    }
    if (header.startsWith(NumpyFile.MAGIC)) {
      return NumpyFile.read(variable);
    }
    Place file = variable.place().inFile(variable.path().toString());
    String text = Text.read(variable.path(), file).content();
    if (OctaveText.recognises(text)) {
      return OctaveText.read(text, variable, file);
    }
    variable.checkUnnamed();
    return Literal.isBracketed(text)
        ? Literal.parse(text, file.atLine(1), shape, parameters)
        : Table.read(text, file, shape, warnings);
  }

  private static void refuseOtherFormats(Variable variable, String header)
      throws ProblemFileException {
    String name = variable.path().toString().toLowerCase(Locale.ROOT);
    String saveAgain = ", which is not read; save it again with save('model.mat', '-v7')";
    if (header.startsWith("MATLAB 7.") || header.startsWith("\u0089HDF")) {
      throw variable.refuseFile("a v7.3 (HDF5) file" + saveAgain);
    }
    if (header.startsWith("Octave-1-") || header.startsWith("\u001F\u008B")) {
      throw variable.refuseFile(
          name.endsWith(".gz")
              ? "compressed with gzip; unpack it"
              : "in Octave's -binary or -zip format" + saveAgain);
    }
    // Level 4 has no signature, but opens with a 32-bit integer below 5000.
    if (name.endsWith(".mat") && (header.startsWith("\0\0") || header.startsWith("\0\0", 2))) {
      throw variable.refuseFile("a v4 file" + saveAgain);
    }
    if (name.matches(".*\\.(?:xls[xmb]?|ods|numbers)")) {
      throw variable.refuseFile("a workbook, which is not read; save the sheet as CSV");
    }
  }
}
