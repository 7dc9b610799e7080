package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.problem;
import static io.handsoff.cli.files.Folder.withA;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.cli.files.source.Size;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the cases below, a slash ends a line. */
class MatrixMarketTest {
  private static final String BANNER = "%%MatrixMarket matrix ";

  /** With its line of sizes, this is as good a 3 by 3 table as any. */
  private static final String ENTRIES = "3 3 2\n1 2 1\n2 3 -4\n";

  private static final double[][] MEANT = {{0, 1, 0}, {0, 0, -4}, {0, 0, 0}};

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  private static String threeStates(String a) {
    return problem(a, "[0, 0, 1]", "");
  }

  private double[][] read(String a) throws Exception {
    return folder.read(threeStates(a)).problem().plant().a();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\uFEFF", "\n", "  ", "% the rig\n", "# the rig\n\n"})
  void oneEntryFewerThanRowsIsNoTable(String before) throws Exception {
    String text = before + BANNER + "coordinate real general\n" + ENTRIES;

    for (String name : new String[] {"a.mtx", "a.txt", "a.csv"}) {
      folder.put(name, text);
      assertThat(read(name)).isDeepEqualTo(MEANT);
    }
    assertThat(read("|\n" + text.replace("\uFEFF", "").strip())).isDeepEqualTo(MEANT);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%%MatrixMarket",
        "%% MatrixMarket matrix coordinate real general",
        "# Matrix Market matrix coordinate real general",
        "MatrixMarket matrix coordinate real general",
        "\"%%MatrixMarket matrix coordinate real general\",,",
        "The rig/%%MatrixMarket matrix coordinate real general",
        "%%MatrixMarket tensor coordinate real general",
        "%%GraphBLAS type double",
        "%%sparse matrix coordinate",
        "%%grid 1.0",
        "# type: sparse matrix",
        "# nnz: 3",
        "% Size = 3 3/% Nonzeros = 3",
        "% asym posweighted",
        "# FromNodeId ToNodeId Weight",
        "# vtk DataFile Version 3.0",
        "ARMA_SPM_TXT_FN008",
        "# row col value",
        "\"i\" \"j\" \"x\""
      })
  void aHeaderThatAnnouncesAFormatIsNeverSkipped(String header) throws Exception {
    String text = header.replace('/', '\n') + "\n" + ENTRIES;

    assertThat(folder.put("a.txt", text).refusal(threeStates("a.txt"))).contains("Matrix Market");
    assertThat(folder.refusal(threeStates("|\n" + text))).contains("Matrix Market");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"%% Section", "%%Matrix A", "# from the Matrix Market", "# type: real", "i j k"})
  void otherCommentsAndHeadingsAreSkipped(String header) throws Exception {
    folder.put("a.txt", header + "\n0 1 0\n0 0 -4\n0 0 0\n");

    assertThat(read("a.txt")).isDeepEqualTo(MEANT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "Saved on Monday\n"})
  void octavesEntriesAreNoTableEither(String before) throws Exception {
    String header = "# name: A \n# type: sparse matrix \n# nnz: 3 \n# rows: 3\n# columns: 3\n";
    folder.put("a.txt", before + header + "1 2 1\n2 3 -4\n3 3 0\n");

    assertThat(read("a.txt")).isDeepEqualTo(MEANT);
  }

  @Test
  void readsWhatSciPyWrites() throws Exception {
    folder.copy("dense.mtx", "dense.mtx").copy("sparse.mtx", "sparse.mtx");

    assertThat(folder.b("dense.mtx")).isDeepEqualTo(Folder.B);
    assertThat(folder.b("sparse.mtx")).isDeepEqualTo(new double[][] {{1, 0, 3}, {4, 0, 6}});
  }

  @ParameterizedTest
  @CsvSource({
    "array real symmetric/3 3/1/2/3/4/5/6, 1 2 3; 2 4 5; 3 5 6",
    "array integer skew-symmetric/3 3/1/2/3, 0 -1 -2; 1 0 -3; 2 3 0",
    "coordinate real symmetric/%/3 3 3//1 1 1/3 1 2.5D0/2 3 4, 1 0 2.5; 0 0 4; 2.5 4 0",
    "coordinate real skew-symmetric/3 3 1/2 1 7, 0 -7 0; 7 0 0; 0 0 0",
    "Coordinate Real General/3 3 2/1 2 1/1 2 2, 0 3 0; 0 0 0; 0 0 0",
    "coordinate real general/3 3 0, 0 0 0; 0 0 0; 0 0 0"
  })
  void readsEverySymmetry(String text, String matrix) throws Exception {
    folder.put("a.mtx", BANNER + text.replace("/", "\r\n"));

    assertThat(read("a.mtx")).isDeepEqualTo(read('"' + matrix + '"'));
  }

  @ParameterizedTest
  @CsvSource({
    "coordinate complex general/2 2 1/1 1 1 1, 1, is complex",
    "coordinate pattern general/2 2 1/1 1, 1, no values",
    "coordinate real general/2 2 2/1 1 1, 3, ends before",
    "coordinate real general/2 2 1/1 1 1/2 2 1, 4, more entries than line 2",
    "coordinate real general/2 2 1/0 1 1, 3, count from 1",
    "coordinate real general/2 2 1/1 3 1, 3, from 1 to 2",
    "coordinate real general/2 2 1/1 1 nan, 3, missing value",
    "coordinate real general/2000000000 2000000000 1, 2, more than",
    "coordinate real symmetric/2 2 2/1 2 1/2 1 1, 4, already gives",
    "coordinate real skew-symmetric/2 2 1/1 1 1, 3, already gives",
    "array real symmetric/2 3, 2, is square",
    "array real general/2 2/0 1/-2 0.5, 3, one value"
  })
  void refusesWithTheLine(String text, int line, String remedy) throws Exception {
    assertThat(folder.put("a.mtx", BANNER + text.replace('/', '\n')).refusal(withA("a.mtx")))
        .startsWith("a.mtx:" + line + ": plant.a: ")
        .contains(remedy);
  }

  @Test
  void aFileThatLostItsBannerIsKnownByItsName() throws Exception {
    assertThat(folder.put("a.mtx", ENTRIES).refusal(threeStates("a.mtx"))).contains("banner");
  }

  @Test
  void unpacksGzipWithinTheLimitOfText() throws Exception {
    byte[] packed = gzip((BANNER + "coordinate real general\n" + ENTRIES).getBytes(UTF_8));
    folder.put("a.mtx.gz", packed).put("cut.mtx.gz", Arrays.copyOf(packed, packed.length - 5));
    folder.put("endless.mtx.gz", gzip(new byte[Size.MAX_BYTES + 1]));

    assertThat(read("a.mtx.gz")).isDeepEqualTo(MEANT);
    assertThat(folder.refusal(withA("cut.mtx.gz"))).contains("cut short");
    assertThat(folder.refusal(withA("endless.mtx.gz"))).contains("larger than 32 MiB");
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
