package io.handsoff.cli.files;

import java.io.IOException;
import java.nio.file.Path;

/** A matrix that the problem file names rather than holds. */
final class DataFile {
  private DataFile() {}

  static Numbers read(String reference, Path problemFile, Place place, Shape shape)
      throws ProblemFileException {
    Path path = problemFile.resolveSibling(reference);
    Place file = place.inFile(path.toString());
    try {
      return Literal.parse(Text.read(path, file).content(), file.atLine(1), shape);
    } catch (IOException e) {
      throw place.refuse(path + ": " + Text.whyUnreadable(path, e));
    }
  }
}
