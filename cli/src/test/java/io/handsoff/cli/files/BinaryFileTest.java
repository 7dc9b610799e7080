package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.problem;
import static io.handsoff.cli.files.Folder.with;
import static io.handsoff.cli.files.Folder.withA;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.client.Plant;
import java.io.IOException;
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
        "octave-v7.mat"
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
  @ValueSource(strings = {"numpy.npz", "scipy.mat"})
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
  @ValueSource(strings = {"a.npy", "a-version3.npy", "numpy.npz#f2", "one.mat", "huge.mat#A"})
  void readsA(String reference) throws Exception {
    assertThat(folder.a(fixture(reference))).isDeepEqualTo(Folder.A);
  }

  @ParameterizedTest
  @ValueSource(strings = {"b-fortran.npy", "numpy.npz#big"})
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
  @ValueSource(strings = {"numpy.npz", "scipy.mat", "octave-text.mat", "octave-v7.mat"})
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
    "v4.mat, v4 file",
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
    "huge.mat#dense, too large",
    "huge.mat#deep, nested too deeply"
  })
  void refusesWithTheRemedy(String reference, String remedy) throws Exception {
    assertThat(folder.refusal(withA(fixture(reference))))
        .startsWith("problem.yaml:3: plant.a: ")
        .contains(remedy);
  }

  @Test
  void refusesVersion73WorkbooksAndWhatIsNoFile() throws Exception {
    // Only MATLAB writes v7.3: HDF5 behind 512 bytes that open like any MAT-file.
    String header = "%-124s\0\2IM".formatted("MATLAB 7.3 MAT-file, Platform: GLNXA64");
    folder.put("early.mat", header.replace("7.3", "7.0"));
    folder.put("new.mat", header + "\0".repeat(384)).copy("plain.npz", "book.xlsx");
    folder.put("folder.csv/inside", "");

    assertThat(folder.refusal(withA("new.mat#A"))).contains("v7.3", "save('model.mat', '-v7')");
    assertThat(folder.refusal(withA("early.mat#A"))).contains("v7.3");
    assertThat(folder.refusal(withA("book.xlsx"))).contains("save the sheet as CSV");
    assertThat(folder.refusal(withA("folder.csv"))).contains("not a plain file");
    assertThat(folder.refusal(withA("gone.csv"))).contains(":3: plant.a: gone.csv: no such file");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a.npy", "one.mat", "plain.npz#A", "octave-v7.mat#A", "octave-text.mat#A"})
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
