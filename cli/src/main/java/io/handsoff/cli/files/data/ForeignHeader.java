package io.handsoff.cli.files.data;

import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A line that announces a format which is not read. It looks like a comment or a title, but the
 * numbers below it are sizes and indices, and as a table they would make another plant.
 */
public final class ForeignHeader {
  private static final Pattern ANNOUNCEMENT =
      Pattern.compile(
          "(?m)^[ \\t\"]*+(?:"
              + String.join(
                  "|",
                  MatrixMarket.MENTION,
                  // Banners after the pattern of Matrix Market's. MATLAB's sections have a space.
                  "%%[A-Z][a-z]*+[A-Z]|%%\\w++ (?:v?\\d++\\.\\d|\\w++ (?:array|coordinate)\\b)",
                  "%(?:PDF-|!PS|YAML[ :]\\d)",
                  // What is left of Octave's header, and PETSc's.
                  "[#%] ?(?:type: (?:sparse|diagonal|permutation)|(?:nnz|ndims): \\d|Nonzeros = \\d)",
                  // Lists of a graph's edges, from KONECT and SNAP.
                  "% ?(?:sym|asym|bip) (?:\\w*weighted|positive|signed)|# ?FromNodeId",
                  "# vtk DataFile|ARMA_[A-Z]{3}_TXT|NRRD000\\d",
                  // The headings of a sparse matrix's entries. With i, j and k they are axes.
                  "(?i:[#%,; \\t\"]*+(?:i|rows?)[,; \\t\"]++(?:j|col(?:umn)?s?)[,; \\t\"]++"
                      + "(?:[vx]|val(?:ue)?s?|data)[,; \\t\"]*+$)")
              + ").*+");

  private ForeignHeader() {}

  /** Refuses text that has one. Its first line is at {@code start}. */
  public static void refuseIn(String text, Place start) throws ProblemFileException {
    Matcher header = ANNOUNCEMENT.matcher(text);
    if (header.find()) {
      int linesAbove = (int) text.substring(0, header.start()).lines().count();
      throw start
          .atLine(start.line() + linesAbove)
          .refuse(
              Place.quote(header.group().strip())
                  + " announces a format that is not read; save the full matrix as CSV or in"
                  + " Matrix Market format, or delete this line if a plain table follows");
    }
  }
}
