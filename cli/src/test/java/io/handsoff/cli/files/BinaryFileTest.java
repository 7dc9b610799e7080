package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.problem;
import static io.handsoff.cli.files.Folder.with;
import static io.handsoff.cli.files.Folder.withA;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.client.Plant;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The fixtures come from NumPy, SciPy and Octave themselves: see make-fixtures.sh beside them. */
class BinaryFileTest {
  private static final double[][] SPARSE = {{1, 0, 3}, {4, 0, 6}};

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  private String fixture(String reference) throws IOException {
    String name = reference.replaceFirst("[#:].*", "");
    folder.copy(name, name);
    return reference;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "scipy.mat",
        "scipy-compressed.mat",
        "octave-text.mat",
        "octave-v6.mat",
        "octave-v7.mat",
        "octave-v4.mat",
        "octave-zip.mat",
        "scipy-v4.mat",
        "v73.mat",
        "plain.npz",
        "numpy.npz"
      })
  void readsMatricesVectorsAndNumbers(String name) throws Exception {
    String text = problem("F#A", "F#B", "state: F#x\ninputWeights: F#h");
    ProblemFile file = folder.read(text.replace("F", fixture(name)));

    assertThat(file.problem().plant()).isEqualTo(Plant.discrete(Folder.A, Folder.B));
    assertThat(file.state()).containsExactly(2.3, -2.6);
    assertThat(file.problem().inputWeights()).containsExactly(0.25, 0.25, 0.25);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "scipy.mat",
        "scipy-compressed.mat",
        "octave-text.mat",
        "octave-v6.mat",
        "octave-v7.mat",
        "v73.mat"
      })
  void readsWhatAMatFileCanHold(String name) throws Exception {
    fixture(name);

    assertThat(folder.b(name + "#S")).isDeepEqualTo(SPARSE);
    assertThat(folder.a(name + "#Z")).isDeepEqualTo(new double[2][2]);
    assertThat(folder.a(name + "#sys.A")).isDeepEqualTo(Folder.A);
    assertThat(folder.b(name + "#sys.inner.B")).isDeepEqualTo(Folder.B);
    assertThat(folder.b(name + "#i4")).isDeepEqualTo(Folder.B);
    assertThat(folder.b(name + "#f4")).isDeepEqualTo(Folder.B);
    assertThat(folder.read(with("state: " + name + "#flags")).state()).containsExactly(1, 0);
    assertThat(folder.refusal(withA(name + "#cells"))).contains("not a numeric matrix");
    assertThat(folder.refusal(withA(name + "#sys"))).contains("sys.A");
    assertThat(folder.refusal(withA(name + "#sys.a"))).contains("did you mean sys.A?");
  }

  @ParameterizedTest
  @ValueSource(strings = {"numpy.npz", "scipy.mat", "v73.mat"})
  void readsEveryWidthOfNumber(String name) throws Exception {
    fixture(name);
    for (String kind : "f8 f4 i8 i4 i2 i1 u8 u4 u2 u1".split(" ")) {
      assertThat(folder.b(name + "#" + kind)).as(kind).isDeepEqualTo(Folder.B);
    }
    for (int bytes : new int[] {1, 2, 4, 8}) {
      assertThat(folder.read(with("state: " + name + "#top" + bytes)).state())
          .containsExactly(Math.pow(2, 8 * bytes - 1), 1);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.npy",
        "a-version3.npy",
        "numpy.npz#f2",
        "one.mat",
        "v4.mat",
        "huge.mat#A",
        "octave-ss.mat#A"
      })
  void readsA(String reference) throws Exception {
    assertThat(folder.a(fixture(reference))).isDeepEqualTo(Folder.A);
  }

  @ParameterizedTest
  @ValueSource(strings = {"b-fortran.npy", "numpy.npz#big", "v73-small.mat#B"})
  void readsTheOtherMemoryAndByteOrder(String reference) throws Exception {
    assertThat(folder.b(fixture(reference))).isDeepEqualTo(Folder.B);
  }

  @Test
  void readsOctavesDiagonalMatrixAndNumPysFlatColumn() throws Exception {
    assertThat(folder.a(fixture("octave-text.mat#I")))
        .isDeepEqualTo(new double[][] {{1, 0}, {0, 1}});
    assertThat(folder.b(fixture("plain.npz#x"))).isDeepEqualTo(new double[][] {{2.3}, {-2.6}});
  }

  @ParameterizedTest
  @ValueSource(strings = {"numpy.npz", "scipy.mat", "octave-text.mat", "octave-v7.mat", "v73.mat"})
  void refusesWhatIsNoRealMatrix(String name) throws Exception {
    fixture(name);

    assertThat(folder.refusal(withA(name + "#complex")))
        .startsWith("problem.yaml:3: plant.a: " + name + "#complex is complex");
    assertThat(folder.refusal(withA(name + "#cube"))).contains("3 dimensions");
    assertThat(folder.refusal(withA(name + "#empty"))).contains("is empty");
    assertThat(folder.refusal(withA(name + "#text"))).contains("save");
    assertThat(folder.refusal(withA(name + "#gap"))).containsIgnoringCase("NaN");
    assertThat(folder.refusal(withA(name + "#a"))).contains("did you mean A?");
    assertThat(folder.refusal(withA(name + " #A"))).contains("holds A, B", name + "#A");
  }

  @ParameterizedTest
  @CsvSource({
    "scipy-v4.mat#complex, is complex",
    "scipy-v4.mat#Sc, is complex",
    "scipy-v4.mat#text, is text",
    "scipy-v4.mat#empty, is empty",
    "scipy-v4.mat#huge, more than",
    "v73.mat#huge, more than",
    "v73.mat#bomb, too large",
    "v73.mat#loop, nested too deeply",
    "v73.mat#elsewhere, not a numeric matrix",
    "octave-binary.mat, '-v7'",
    "octave-hdf5.mat, HDF5",
    "sparse.npz, toarray()",
    "numpy.npz#objects, astype(float)",
    "a.npy#A, leave out",
    "octave.csv#A, leave out",
    "one.mat:A, name a variable with #",
    "one.mat#system, it holds A",
    "huge.npz, more than",
    "huge.mat#sparse, more than",
    "huge.mat#dense, more than",
    "huge.mat#deep, nested too deeply"
  })
  void refusesWithTheRemedy(String reference, String remedy) throws Exception {
    assertThat(folder.refusal(withA(fixture(reference))))
        .startsWith("problem.yaml:3: plant.a: ")
        .contains(remedy);
  }

  @Test
  void readsEveryPrecisionAndBothByteOrdersOfVersion4() throws Exception {
    fixture("scipy-v4.mat");
    for (String kind : "f4 i4 i2 u2 u1".split(" ")) {
      assertThat(folder.b("scipy-v4.mat#" + kind)).as(kind).isDeepEqualTo(Folder.B);
    }
    assertThat(folder.b("scipy-v4.mat#S")).isDeepEqualTo(SPARSE);
    assertThat(folder.a("scipy-v4.mat#Z")).isDeepEqualTo(new double[2][2]);
    assertThat(folder.b(fixture("octave-v4.mat#S"))).isDeepEqualTo(SPARSE);

    ByteBuffer big = ByteBuffer.allocate(54).putInt(1000).putInt(2).putInt(2).putInt(0).putInt(2);
    big.put((byte) 'A').put((byte) 0).putDouble(0).putDouble(-2).putDouble(1).putDouble(0.5);
    assertThat(folder.put("sun.mat", big.array()).a("sun.mat")).isDeepEqualTo(Folder.A);
  }

  @Test
  void whatOctaveNestsInAStructStaysInIt() throws Exception {
    String name = fixture("octave-workspace.mat");

    assertThat(folder.a(name + "#A")).isDeepEqualTo(Folder.A);
    assertThat(folder.a(name + "#old.A")).isDeepEqualTo(new double[][] {{7, 7}, {7, 7}});
    assertThat(folder.read(with("state: " + name + "#found")).state()).containsExactly(2, 3);
    assertThat(folder.read(with("state: " + name + "#old.found")).state()).containsExactly(1, 3);
  }

  @Test
  void aVariableThatIsQuotedInTextIsNotRead() throws Exception {
    String quoted = "saved:\n# name: A\n# type: scalar\n9\n\n\n";
    String text = "# name: log\n# type: string\n# elements: 1\n# length: %s\n%s\n\n\n";
    folder.put("log.mat", text.formatted(quoted.length(), quoted));

    assertThat(folder.refusal(problem("log.mat#A", "1", "")))
        .contains("looks like a saved variable");
  }

  @Test
  void readsOctavesPermutationsOfRowsAndOfColumns() throws Exception {
    String text = problem("F#rows", "F#columns", "").replace("F", fixture("octave-workspace.mat"));

    assertThat(folder.read(text).problem().plant())
        .isEqualTo(
            Plant.discrete(
                new double[][] {{0, 1, 0}, {0, 0, 1}, {1, 0, 0}},
                new double[][] {{0, 0, 1}, {1, 0, 0}, {0, 1, 0}}));
  }

  @Test
  void readsOctavesRange() throws Exception {
    assertThat(folder.read(with("state: " + fixture("octave-zip.mat#range"))).state())
        .containsExactly(0.5, 2.5);
  }

  @ParameterizedTest
  @CsvSource({
    "matlab-ss.mat, plant, ss",
    "matlab-ss.mat#A, plant, ss",
    "matlab-ss.mat#plant.A, plant, ss",
    "v73.mat#plant.A, plant, ss",
    "octave-ss.mat#plant, plant, ss",
    "octave-ss.mat#G, G, tf",
    "octave-zip.mat#plant.a, plant, ss",
    "octave-zip.mat#G, G, tf"
  })
  void givesTheLineThatSavesAnObjectsMatrices(String reference, String name, String type)
      throws Exception {
    String stem = reference.replaceFirst("\\.mat.*", "");

    assertThat(folder.refusal(withA(fixture(reference))))
        .contains(name + " is an object of the class " + type, "a: " + stem + "-matrices.mat#A")
        .endsWith(
            "load('%s.mat'); [A, B] = ssdata(%s); save('%s-matrices.mat', 'A', 'B', '-v7')"
                .formatted(stem, name, stem));
  }

  @Test
  void refusesOtherWorkbooksAndWhatIsNoFile() throws Exception {
    folder.put("locked.xlsx", new byte[] {(byte) 0xD0, (byte) 0xCF, 0x11, (byte) 0xE0});
    folder.copy("plain.npz", "book.ods").put("folder.csv/inside", "");

    assertThat(folder.refusal(withA("locked.xlsx"))).contains("without a password");
    assertThat(folder.refusal(withA("book.ods"))).contains("save it as .xlsx");
    assertThat(folder.refusal(withA("folder.csv"))).contains("not a plain file");
    assertThat(folder.refusal(withA("gone.csv"))).contains(":3: plant.a: gone.csv: no such file");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.npy",
        "one.mat",
        "plain.npz#A",
        "octave-v7.mat#A",
        "octave-text.mat#A",
        "v4.mat",
        "v73-small.mat#A"
      })
  void aFileCutShortIsNeverMisread(String reference) throws Exception {
    String name = reference.replaceFirst("#.*", "");
    byte[] whole = Files.readAllBytes(Folder.FIXTURES.resolve(name));
    int refused = 0;
    for (int length = 0; length < Math.min(whole.length, 300); length++) {
      try {
        double[][] read = folder.put(name, Arrays.copyOf(whole, length)).a(reference);
        assertThat(read).as("cut at %d", length).isDeepEqualTo(Folder.A);
      } catch (ProblemFileException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(50);
  }
}
