package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.problem;
import static io.handsoff.cli.files.Folder.withA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LiteralTest {
  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"[0 1; -2 0.5]\"",
        "[0 1; -2 0.5]",
        "[0,1;-2,.5]",
        "[0, 1; -2, 5.0D-01;]",
        "[0 1\n-2 0.5]",
        "\"[0 1\n-2 0.5]\"",
        "'[0 1; -2\n0.5]'",
        "\"[0 -2; 1 0.5]'\"",
        "\"[0 1; % first\n-2 0.5]\"",
        ">\n[0 1\n-2 0.5]",
        "|\nA = [0 ...\n1   % position\n-2 0.5];",
        "|\nA =\n\n   0    1.0000\n  -2.0000    0.5000",
        "|\n0\t1\n\u22122\t0.5",
        "0 1; -2 0.5",
        "|\n[[ 0.   1. ]\n [-2.   0.5]]",
        "\"[[ 0.e+00  1.e+00]\\n [-2.e+00  5.e-01]]\"",
        "|\n[[ 0.\n 1. ]\n [-2.\n 0.5]]",
        "array([[ 0. ,  1. ],\n[-2. ,  0.5]])",
        "array([[0, 1], [-2, 0.5]], dtype=float32)",
        "A = np.array([[0, -2], [1, 0.5],]).T",
        "matrix([[0, 1], [-2, 0.5]])",
        "'[[np.float64(0.0), np.int64(1)], [-2, +0.5]]'",
        "[[0 1], [-2 0.5]]",
        "\n- 0 1\n- -2, 0.5",
        "\n- - 0\n  - 1\n- - -2\n  - '0.5'",
        "&anchor [0 1; -2 0.5]"
      })
  void readsAMatrix(String text) throws Exception {
    assertThat(folder.a(text)).isDeepEqualTo(Folder.A);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"[3, 4]", "[3 4]", "[3; 4]", "[[3], [4]]", "\"[3 4]'\"", "array([3., 4.])", "3 4"})
  void readsTheColumnOfOneInput(String text) throws Exception {
    assertThat(folder.b(text)).isDeepEqualTo(new double[][] {{3}, {4}});
  }

  @Test
  void joinsAVectorThatNumPyWrapped() throws Exception {
    String text = problem("[1 0 0; 0 1 0; 0 0 1]", "|\n[1. 2.\n 3.]", "state: |\n  [4. 5.\n   6.]");
    ProblemFile file = folder.read(text);

    assertThat(file.problem().plant().b()).isDeepEqualTo(new double[][] {{1}, {2}, {3}});
    assertThat(file.state()).containsExactly(4, 5, 6);
  }

  @Test
  void findsTheSourceAfterCharactersOutsideTheBasicPlane() throws Exception {
    ProblemFile file = folder.read("# \uD83D\uDE80\uD83D\uDE80\n" + withA("[0 1; -2 0.5]"));

    assertThat(file.problem().plant().a()).isDeepEqualTo(Folder.A);
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        arguments("|\n[0 1\n 2]", 5, "row 2 has 1 number"),
        arguments("|\n[0 1\n 2 3+4i]", 5, "complex"),
        arguments("\"[0 1; 2 3 + 4i]\"", 3, "complex"),
        arguments("array([[0.+1.j, 1.+0.j]])", 3, "complex"),
        arguments("\"[0 1; 2 - 3]\"", 3, "row 2 has 1 number"),
        arguments("\"[0 1; 2 3] * 2\"", 3, "single numbers"),
        arguments("\"2 * [0 1; 2 3]\"", 3, "single numbers"),
        arguments("eye(2)", 3, "the functions are"),
        arguments("|\n1.0e+03 *\n0 1\n2 3", 4, "single numbers"),
        arguments("\"[0,,1; 2,3]\"", 3, "write 0 for zero"),
        arguments("\"[0,5 1,5; 2,5 3,5]\"", 3, "decimal commas"),
        arguments("\"[0 1; 2 3\"", 3, "closing ]"),
        arguments("\"[]\"", 3, "holds no numbers"),
        arguments("\"[[0; 1] [2; 3]]\"", 3, "missing"),
        arguments("|\n[[0 1 ... 2]]", 4, "left out"),
        arguments("|\n[[0 1]\n ...\n [2 3]]", 5, "left out"),
        arguments("[[0. 1.]\n[2. 3.]]", 4, "in quotes"),
        arguments("[0 1; 2 3];", 3, "in quotes"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void refusesWithTheLineAndTheRemedy(String text, int line, String remedy) {
    assertThat(folder.refusal(withA(text))).startsWith("problem.yaml:" + line).contains(remedy);
  }
}
