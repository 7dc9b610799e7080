package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.problem;
import static io.handsoff.cli.files.Folder.with;
import static io.handsoff.cli.files.Folder.withA;
import static io.handsoff.cli.files.Folder.withB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0,1\n-2,0.5\n",
        "\uFEFF0, 1\r\n-2, 0.5",
        "0,1\r\r\n-2,0.5\r\r\n",
        "\"0\",\"1\"\n\"-2\",\"0,5\"\n",
        "0;1\n\u22122;0,5\n",
        "0;1\n-2;0.5\n",
        "sep=;\n0;1\n-2;5,00E-01\n",
        "0\t1\n-2\t0,5\n",
        "0,\t1\n-2,\t0.5\n",
        "0|1\n-2|0.5\n",
        "   0   1\n  -2   5.0e-01  # damping\n",
        "\t0 1\n\t-2 0.5\n",
        "0 1\n-2 0,5\n",
        "0 1;\n-2 0.5;\n",
        "0,1,\n-2,0.5,\n",
        "# made by hand\n% and checked\n0,1\n\n,\n-2,0.5\n\n",
        "Model 2; rig B,,\n\nangle,rate,\n0,1,\n-2,0.5,\n",
        "Model,2,of the rig\n0,1\n-2,0.5\n",
        "Matrix A, version 2 of 3\nx1 x2\n0 1\n-2 0.5\n",
        "2024-05-01\n0,1\n-2,0.5\n",
        "[m],[m/s]\n0,1\n-2,0.5\n",
        "Title,,\n,0,1\n,-2,0.5\n",
        ",x 1,x 2\nx 1,0,1\nx 2,-2,0.5\n",
        ",,x,x_dot,unit\n,x_dot,0,1,m\n,x_ddot,-2,0.5,m\n",
        ",,0,1\n,0,0.0,1.0\n,1,-2.0,0.5\n",
        "angle 0 1\nrate -2 0.5\n",
        "x1 x2\nx1 0 1\nx2 -2 0.5\n",
        "p,q,note\n0,1,\n-2,0.5,measured\n",
        ",0,1\n0,0.0,1.0\n1,-2.0,0.5\n",
        "\"\",\"V1\",\"V2\"\n\"1\",0,1\n\"2\",-2,0.5\n",
        "\"V1\" \"V2\"\n\"1\" 0 1\n\"2\" -2 0.5\n",
        "% from MATLAB\nA = [0 1; -2 0.5];\n",
        "[[0, 1], [-2, 0.5]]"
      })
  void readsAMatrix(String text) throws Exception {
    assertThat(folder.put("a.csv", text).a("a.csv")).isDeepEqualTo(Folder.A);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "windows-1252"})
  void readsASpreadsheetsEncodings(String charset) throws Exception {
    folder.put(
        "a.txt", "Höhe\tÜber\r\n0\t1\r\n\u20132\t0,5\r\n".getBytes(Charset.forName(charset)));

    assertThat(folder.a("a.txt")).isDeepEqualTo(Folder.A);
  }

  @ParameterizedTest
  @ValueSource(strings = {"savetxt.txt", "octave.csv", "octave-ascii.txt", "octave-tabs.txt"})
  void readsWhatNumPyAndOctaveWrite(String fixture) throws Exception {
    assertThat(folder.copy(fixture, fixture).b(fixture)).isDeepEqualTo(Folder.B);
  }

  @ParameterizedTest
  @ValueSource(strings = {"my data/run#2.csv", "my data\\run#2.csv", "./my data/run#2.csv"})
  void findsAFileBesideTheProblem(String reference) throws Exception {
    folder.put("my data/run#2.csv", "0,1\n-2,0.5\n");

    assertThat(folder.a(reference)).isDeepEqualTo(Folder.A);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      value = {
        "1.234,5;0,5 @ 1234.5 @ 0.5",
        "1 234,5;-1.000.000 @ 1234.5 @ -1000000",
        "\"1,234.5\",0.5 @ 1234.5 @ 0.5",
        "1'234.5;0.5 @ 1234.5 @ 0.5",
        "1,234;2 @ 1.234 @ 2",
        "1.234,2 @ 1.234 @ 2",
        "1.234;0.5 @ 1.234 @ 0.5",
        "1,234 0,5 @ 1.234 @ 0.5",
        "3,4 @ 3 @ 4"
      })
  void tellsDecimalsFromThousands(String row, double first, double second) throws Exception {
    folder.put("x.csv", row);

    assertThat(folder.read(with("state: x.csv")).state()).containsExactly(first, second);
  }

  @Test
  void readsOneColumnWithDecimalCommasWhereTwoCannotBeMeant() throws Exception {
    ProblemFile file = folder.put("x.csv", "Zustand\n2,3\n-2,6\n").read(with("state: x.csv"));

    assertThat(file.state()).containsExactly(2.3, -2.6);
    assertThat(file.warning().orElseThrow()).contains("x.csv:2: state: \"2,3\" is read as one");
    assertThat(folder.put("b.csv", "0,05\n1,5\n").b("b.csv"))
        .isDeepEqualTo(new double[][] {{0.05}, {1.5}});
    assertThat(folder.put("b.csv", "0\n-1,3953\n").b("b.csv"))
        .isDeepEqualTo(new double[][] {{0}, {-1.3953}});
  }

  @Test
  void theNumberOfInputsSettlesWhatACommaInBMeans() throws Exception {
    folder.put("b.csv", "1,2\n3,4\n");
    String text = withB("b.csv");

    assertThat(folder.refusal(text)).startsWith("b.csv:1: plant.b:").contains("inputMax as a list");
    assertThat(folder.read(text.replace("Max: 1", "Max: [1, 1]")).problem().plant().b())
        .isDeepEqualTo(new double[][] {{1, 2}, {3, 4}});
    assertThat(folder.read(text + "inputNames: [u]").problem().plant().b())
        .isDeepEqualTo(new double[][] {{1.2}, {3.4}});
  }

  @ParameterizedTest
  @ValueSource(strings = {"u,v\n1,2\n3,4", "1, 2\n3, 4", "\"1\",\"2\"\n3,4", "sep=,\n1,2\n3,4"})
  void aTableCanShowThatItsCommasSeparate(String text) throws Exception {
    assertThat(folder.put("b.csv", text).b("b.csv")).isDeepEqualTo(new double[][] {{1, 2}, {3, 4}});
  }

  @ParameterizedTest
  @ValueSource(strings = {"u,v\n1.5,\n2.5,", "u,unit\n1.5,N\n2.5,N"})
  void warnsOfAHeadedColumnWithoutNumbers(String text) throws Exception {
    ProblemFile file = folder.put("b.csv", text).read(withB("b.csv"));

    assertThat(file.problem().plant().b()).isDeepEqualTo(new double[][] {{1.5}, {2.5}});
    assertThat(file.warning().orElseThrow()).endsWith("column 2 holds no numbers and is left out");
  }

  @Test
  void tablesMustAgreeOnTheOrderOfTheirLabels() throws Exception {
    folder.put("a.csv", ",p,q\np,0,1\nq,2,3\n").put("b.csv", "q,1.5\np,0\n");

    assertThat(folder.refusal(problem("a.csv", "b.csv", "")))
        .startsWith("b.csv:1: plant.b: is labelled q, p");
  }

  @Test
  void zerosAndOnesAreTwoInputs() throws Exception {
    assertThat(folder.put("b.csv", "1,0\n0,1\n").b("b.csv"))
        .isDeepEqualTo(new double[][] {{1, 0}, {0, 1}});
  }

  static Stream<Arguments> mistakes() {
    String a = withA("m.csv");
    String b = withB("m.csv");
    String three = problem("[1 0 0; 0 1 0; 0 0 1]", "m.csv", "");
    return Stream.of(
        arguments(a, "0,1\n2\n", ":2", "row 2 has 1 number"),
        arguments(b, "0,1\n1\n", ":2", "row 2 has 1 number"),
        arguments(b, "1,2\n3\n", ":1", "two numbers, or one"),
        arguments(b, "0,0\n0,5\n", ":1", "two numbers, or one"),
        arguments(a, "x,y\n0,1\n\n2,\n", ":4", "column 2 is empty"),
        arguments(a, ",1\n2,3\n", ":1", "column 1 is empty"),
        arguments(a, ",0\n1,3\n", ":1", "column 1 is empty"),
        arguments(b, "1\t\t3\n4\t5\t6\n", ":1", "column 2 is empty"),
        arguments(a, "O,1\n2,3\n", ":1", "\"O\" is not a number"),
        arguments(a, "#N/A,1\n2,3\n", ":1", "missing value"),
        arguments(a, "1+2i,1-2i\n2,3\n", ":1", "complex"),
        arguments(a, "0,1\n2,50%\n", ":2", "without a unit"),
        arguments(a, "0,1\n2,(3)\n", ":2", "minus in front"),
        arguments(a, "0,1\nsecond half\n2,3\n", ":2", "put # before it"),
        arguments(a, "0,1\n2,3\nTotal,4\n", ":3", "\"Total\" is not a number"),
        arguments(b, "1,000\n2,500\n", ":1", "thousands"),
        arguments(b, "0\n2,125\n", ":2", "thousands"),
        arguments(a, "0;1.234\n2;3\n", ":1", "thousands"),
        arguments(a, "0;1.234\n2;3,5\n", ":1", "thousands"),
        arguments(a, "0,\"1,234\"\n2,3\n", ":1", "thousands"),
        arguments(a, "0;1.5\n2;3,5\n", ":2", "another decimal mark"),
        arguments(a, "0,1\n0,1\n2,3\n", ":1", "header=False"),
        arguments(b, "0.5,1.5\n", ":1", "transposed"),
        arguments(b, "about 2\n1.5\n", ":2", "\"about 2\" is taken for a heading"),
        arguments(three, "0,0.0\n1,0.0\n2,1.0\n", ":1", "only number the rows"),
        arguments(a, ",q,p\np,0,1\nq,2,3\n", ":2", "sort it to p, q"),
        arguments(with("state: m.csv\nstateNames: [p, q]"), "Q,P\n1,2\n", ":2", "sort it to p, q"),
        arguments(b + "stateNames: [p, q]", "q,1\np,2\n", ":1", "sort it to p, q"),
        arguments(a, "q,p\np,0,1\nq,2,3\n", ":2", "sort it to p, q"),
        arguments(a, "q,p,\np,0,1\nq,2,3\n", ":2", "sort it to p, q"),
        arguments(a, "# q p\np 0 1\nq 2 3\n", ":2", "sort it to p, q"),
        arguments(a, ",q,p\n,m,m\np,0,1\nq,2,3\n", ":3", "sort it to p, q"),
        arguments(a, ",q [m],p (rad)\np,0,1\nq,2,3\n", ":2", "sort it to p, q"),
        arguments(a, ",q,p\ndp/dt,0,1\nq_dot,2,3\n", ":2", "sort it to p, q"),
        arguments(a, ",x(2),x(1)\nx(1),0,1\nx(2),2,3\n", ":2", "sort it to x(1), x(2)"),
        arguments(a, "only,words\n", ": plant.a", "holds no numbers"),
        arguments(a, "", ": plant.a", "holds no numbers"));
  }

  @Test
  void pandassColumnNumbersAreAHeadingWhereTheRowsHaveFloats() throws Exception {
    folder.put("m.csv", "0,1\n0.0,1.0\n-2.0,0.5\n");
    ProblemFile file = folder.read(with("sensors: {c: m.csv, noise: 1}\nestimate: {spread: 1}"));

    assertThat(file.loop().sensors().orElseThrow().c()).isDeepEqualTo(Folder.A);
    assertThat(file.warning().orElseThrow())
        .contains("m.csv:1: sensors.c", "taken for the heading");
    assertThat(folder.a("m.csv")).isDeepEqualTo(Folder.A);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "states: m.csv",
        "target: {outputMatrix: m.csv, outputs: [1, 2]}",
        "series: {forcing: m.csv}"
      })
  void aFirstRowThatMayNumberTheColumnsIsRemarked(String rest) throws Exception {
    folder.put("m.csv", "0,1\n-2,0.5\n");

    assertThat(folder.read(with(rest)).warning().orElseThrow())
        .contains("m.csv:1", "read as numbers", "header=False");
    assertThat(folder.read(withA("m.csv")).warning()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void refusesWithTheLineAndTheRemedy(String problem, String table, String line, String remedy)
      throws Exception {
    assertThat(folder.put("m.csv", table).refusal(problem))
        .startsWith("m.csv" + line)
        .contains(remedy);
  }
}
