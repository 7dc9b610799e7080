package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.contents;
import static io.handsoff.cli.files.Folder.problem;
import static io.handsoff.cli.files.Folder.with;
import static io.handsoff.cli.files.Folder.withA;
import static io.handsoff.cli.files.Folder.withB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import io.handsoff.client.Target;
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

class ProblemFileTest {
  private static final String FULL =
      """
      plant:
        time: continuous
        samplePeriod: 1e-3
        a:
          - [0, 1]
          - [-2, 0.5]
        b: [[1, 2, 3], [4, 5, 6]]
      alpha: 1.05
      inputMin: [0, -inf, -2]
      inputMax: [1, .inf, 3]
      inputWeights: 2
      target:
        state: [1, 0]
        trim: [0.5, 0, 0]
      state: [2.3, -2.6]
      states:
        - [1, 2]
        - [3, 4]
      transform: "[1 1; -1 1]"
      stateNames: [Höhe, no]
      inputNames: [left thruster, "a, b", 3]
      """;

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  @Test
  void readsEveryKey() throws Exception {
    ProblemFile file = folder.read(FULL);

    assertThat(file.problem())
        .isEqualTo(
            Problem.builder(Plant.continuous(Folder.A, Folder.B, 0.001))
                .alpha(1.05)
                .inputMin(0, Double.NEGATIVE_INFINITY, -2)
                .inputMax(1, Double.POSITIVE_INFINITY, 3)
                .inputWeights(2, 2, 2)
                .target(Target.of(new double[] {1, 0}, new double[] {0.5, 0, 0}))
                .build());
    assertThat(file.state()).containsExactly(2.3, -2.6);
    assertThat(file.states()).isDeepEqualTo(new double[][] {{2.3, -2.6}, {1, 2}, {3, 4}});
    assertThat(file.transform().orElseThrow()).isDeepEqualTo(new double[][] {{1, 1}, {-1, 1}});
    assertThat(file.stateNames()).containsExactly("Höhe", "no");
    assertThat(file.inputNames()).containsExactly("left thruster", "a, b", "3");
    assertThat(file.warning()).isEmpty();
  }

  @Test
  void leavesUnsetWhatIsAbsentNullOrEmpty() throws Exception {
    ProblemFile file = folder.read(problem("2", "1", "alpha: null\ntarget: ~\ninputMin: []"));

    Plant plant = Plant.discrete(new double[][] {{2}}, new double[][] {{1}});
    assertThat(file.problem()).isEqualTo(Problem.builder(plant).inputMax(1).build());
    assertThat(file.states()).isEmpty();
    assertThat(file.transform()).isEmpty();
    assertThat(file.stateNames()).containsExactly("x1");
    assertThat(file.inputNames()).containsExactly("u1");
    assertThatThrownBy(file::state).hasMessageContaining("problem.yaml: state: missing; add");
  }

  static Stream<Arguments> habits() {
    return Stream.of(
        arguments("UTF-8", "^", "\uFEFF"),
        arguments("UTF-16LE", "^", "\uFEFF"),
        arguments("UTF-16BE", "^", "\uFEFF"),
        arguments("UTF-16LE", "^", ""),
        arguments("UTF-16BE", "^", ""),
        arguments("UTF-32LE", "^", "\uFEFF"),
        arguments("UTF-32BE", "^", ""),
        arguments("windows-1252", "-(?=\\d)", "\u2013"),
        arguments("UTF-8", "-(?=[\\di])", "\u2212"),
        arguments("UTF-8", "\n", "\r\n"),
        arguments("UTF-8", "\n", "\r"),
        arguments("UTF-8", "\n", " \t\n\t\n"),
        arguments("UTF-8", ": ", ":\t"),
        arguments("UTF-8", " ", "\u00A0"),
        arguments("UTF-8", "\\z", "\u001A"),
        arguments("UTF-8", "^", "---\n# \uD83D\uDE80\n"),
        arguments("UTF-8", "\\z", "---\n"),
        arguments("UTF-8", " a:", " A:"),
        arguments("UTF-8", "continuous", "Continuous"),
        arguments("UTF-8", "continuous", "\u201Ccontinuous\u201D"),
        arguments("UTF-8", "inputM", "input_m"),
        arguments("UTF-8", "samplePeriod", "SAMPLE_PERIOD"));
  }

  @ParameterizedTest
  @MethodSource("habits")
  void aFileAsPeopleSaveItSaysTheSame(String charset, String from, String to) throws Exception {
    byte[] saved = FULL.replaceAll(from, to).getBytes(Charset.forName(charset));

    assertThat(contents(folder.read(saved))).isEqualTo(contents(folder.read(FULL)));
  }

  @Test
  void warnsOfNamesInACodePage() throws Exception {
    ProblemFile file = folder.read(FULL.getBytes(Charset.forName("windows-1252")));

    assertThat(file.warning().orElseThrow()).contains("Windows-1252", "UTF-8");
  }

  @Test
  void readsJsonWithTabsOrWithNoSpaceAtAll() throws Exception {
    String json =
        "{\"plant\":{\"time\":\"discrete\",\"a\":[[0,1],[-2,5E-1]],\"b\":[0,1]},"
            + "\"input_max\":Infinity,\"state_names\":[\"m\\/s\",\"\\u03b8\"]}";
    String yaml = problem("[[0, 1], [-2, 0.5]]", "[0, 1]", "stateNames: [m/s, θ]");
    String expected = contents(folder.read(yaml.replace("Max: 1", "Max: inf")));

    assertThat(contents(folder.read(json))).isEqualTo(expected);
    assertThat(contents(folder.read(json.replaceAll("([{\\[,:])", "$1\n\t\t"))))
        .isEqualTo(expected);
  }

  @Test
  void followsAliases() throws Exception {
    ProblemFile file = folder.read(with("state: &x [1, 2]\nstates: [*x, *x]"));

    assertThat(file.states()).isDeepEqualTo(new double[][] {{1, 2}, {1, 2}, {1, 2}});
  }

  @ParameterizedTest
  @CsvSource({
    "problem.plant.a, problem.yaml:4",
    "problem.plant.a[1], problem.yaml:6",
    "problem.plant.a[1].values[0], problem.yaml:6",
    "problem.plant.b[1][2], b.csv:3",
    "problem.plant.sample_period, problem.yaml:3",
    "problem.plant, problem.yaml:1",
    "problem.input_max[2], problem.yaml:10",
    "problem.target.state, problem.yaml:13",
    "state[1], problem.yaml:15",
    "states[0], problem.yaml:15",
    "states[2], problem.yaml:18",
    "options.transform, problem.yaml:19",
    "transform[1], problem.yaml:19",
    "options.horizon, problem.yaml",
    "'', problem.yaml"
  })
  void locatesTheFieldOfARefusal(String field, String place) throws Exception {
    folder.put("b.csv", "p,q,r\n1,2,3\n4,5,6\n");
    ProblemFile file = folder.read(FULL.replace("[[1, 2, 3], [4, 5, 6]]", "b.csv"));

    assertThat(folder.relative(file.locate(field))).isEqualTo(place);
  }

  @Test
  void locatesAnAbsentLowerBoundAtTheUpperOne() throws Exception {
    assertThat(folder.read(with("")).locate("problem.input_min[0]")).endsWith("problem.yaml:5");
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        arguments(with("alhpa: 2"), ":6: unknown key \"alhpa\"", "did you mean alpha?"),
        arguments(with("input-min: 0"), ":6: unknown key", "did you mean inputMin?"),
        arguments(with("x0: [1, 2]"), ":6: unknown key", "did you mean state?"),
        arguments(with("colour: red"), ":6: unknown key", "the keys here are plant, alpha"),
        arguments(with("samplePeriod: 1"), ":6: unknown key", "belongs under plant"),
        arguments(with("").replace("inputMax", "  inputMax"), ":5: plant: unknown", "top level"),
        arguments(with("input_max: 2"), ":6: inputMax: repeats", "line 5"),
        arguments(with("").replace("  b:", "  A:"), ":4: plant.a: repeats", "line 3"),
        arguments(with("target:\nstate: [1, 0]"), ":6: target: has no value", "indent"),
        arguments(with("target: [1, 0]"), ":6: target: expected", "state, trim"),
        arguments(with("target: {trim: 1}"), ":6: target.state: missing", "equilibrium"),
        arguments(with("").replace("inputMax: 1", ""), ": inputMax: missing", "inf for no bound"),
        arguments(with("").replace("  time: discrete\n", ""), ":1: plant.time: missing", "dx/dt"),
        arguments(with("").replace("discrete", "zoh"), ":2: plant.time: is", "or discrete"),
        arguments(with("").replace("discrete", "continuous"), ":1: plant.samplePeriod", "seconds"),
        arguments(withB("[[0, 1]]"), ":4: plant.b: is 1 by 2", "transposed"),
        arguments(withA("2"), ":4: plant.b: a flat list is a column", "[[1, 2]]"),
        arguments(withB("[0, 1, 2]"), ":4: plant.b: has 3 numbers", "2 rows"),
        arguments(withA("[0, 1, 1, 0]"), ":3: plant.a: has 4 numbers", "square"),
        arguments(withA("\n- [1]\n- [0, 1, 2]\n- [0, 1, 2]"), ":4: plant.a: row 1 has 1", "zeros"),
        arguments(withA("[[0, 1], [1, inf]]"), ":3: plant.a: row 2, column 2", "infinite"),
        arguments(withA("[[0, 1], [1, .nan]]"), ":3: plant.a:", "missing value"),
        arguments(withA("[[[0, 1], [1, 0]]]"), ":3: plant.a:", "list of lists"),
        arguments(withA("{rows: 2}"), ":3: plant.a: has keys", "write a list"),
        arguments(withA("!!python/tuple [1]"), ":3: the tag", "tolist()"),
        arguments(with("state: [1]"), ":6: state: has 1 number", "give 2 numbers"),
        arguments(with("state: 0"), ":6: state: has 1 number", "give 2 numbers"),
        arguments(with("states: [[1, 2, 3]]"), ":6: states: is 1 by 3", "row of 2"),
        arguments(with("transform: 1"), ":6: transform:", "2 by 2"),
        arguments(problem("1", "[[1, 2]]", "inputMin: [0]"), ":6: inputMin: has 1", "per input"),
        arguments(problem("1", "[[1, 2]]", "inputMin: -0,5"), ":6: inputMin:", "decimal commas"),
        arguments(with("inputMin: null"), ":6: inputMin:", "\"inf\""),
        arguments(with("alpha: 1,05"), ":6: alpha:", "with a point"),
        arguments(with("alpha: 010"), ":6: alpha:", "leading zeros"),
        arguments(with("alpha: 2 s"), ":6: alpha:", "without a unit"),
        arguments(with("inputMin: -1e999"), ":6: inputMin:", "too large"),
        arguments(with("stateNames: [x]"), ":6: stateNames: has 1 name", "2 states"),
        arguments(with("stateNames: [x, x]"), ":6: stateNames:", "twice"),
        arguments(with("inputNames: [\"\\e[2J\"]"), ":6: inputNames:", "control characters"),
        arguments(with("\"\\e[2J\": 1"), ":6: unknown key \"?[2J\"", "the keys here"),
        arguments(with("").replace("  ", "\t"), ":2: not valid", "spaces, not tabs"),
        arguments(with("state: [1, 2\nalpha: 1"), ":7: not valid", "bracket from line 6"),
        arguments(with("alpha:2\nstate: [1, 2]"), ":6: not valid", "with a space"),
        arguments(with("alpha: \"2\n\n"), ":6: not valid", "close the quote"),
        arguments(withB("\"C:\\data\\b.csv\""), ":4: not valid", "/ in place of \\"),
        arguments("// model\n" + with(""), ":1: not valid", "start it with #"),
        arguments("```yaml\n" + with(""), ":1: not valid", "delete the ```"),
        arguments(with("---\nalpha: 1"), ":7: a second document", "own file"),
        arguments(with("state: &x [*x]"), ":6: no finished value", "&x"),
        arguments("# nothing\n", ": the file is empty", "plant and inputMax"),
        arguments("0,1\n1,0\n", ":1: expected lines of", "plant"),
        arguments("PK\3\4\0\0", ":1: the control character", "delete"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void refusesWithTheLineAndTheRemedy(String text, String start, String remedy) {
    assertThat(folder.refusal(text)).startsWith("problem.yaml" + start).contains(remedy);
  }

  @Test
  void refusesWhatIsNoFile() {
    assertThatThrownBy(() -> ProblemFile.read(folder.path().resolve("gone.yaml")))
        .hasMessageEndingWith("gone.yaml: no such file");
    assertThatThrownBy(() -> ProblemFile.read(folder.path()))
        .isInstanceOf(ProblemFileException.class);
  }

  static Stream<String> endless() {
    int count = Size.MAX_LENGTH + 1;
    return Stream.of(
        "constraints: [&c {state: [1, 0], max: 1}" + ", *c".repeat(count) + ", ",
        "state:\n" + "- 0\n".repeat(count),
        "state: |\n" + "  0\n".repeat(count) + "  ",
        "state: |\n  [" + "[0]".repeat(count),
        "state: long.csv");
  }

  /** Each text goes on with what would be another mistake, had it been read so far. */
  @ParameterizedTest(name = "{index}")
  @MethodSource("endless")
  void stopsReadingAtTheLongestList(String start) throws Exception {
    folder.put("long.csv", "0\n".repeat(Size.MAX_LENGTH + 1) + "1,2,3\n");

    assertThat(folder.refusal(with(start + (start.endsWith(".csv") ? "" : "0 ?]]"))))
        .contains("more than 200000 rows, columns or items");
  }

  @Test
  void aliasesNeitherOpenAFileAgainNorPassTheLimitOnNumbers() throws Exception {
    String aliased = with("constraints: [&c {state: row.csv, max: 1}" + ", *c".repeat(999) + "]");
    String wide =
        "plant: {time: discrete, a: 1, b: b.csv}\ninputMax: 1\nphases: [&p {steps: {last: 1}, inputMax: 0}";
    folder.put("row.csv", "1,0").put("b.csv", "1 ".repeat(5000));

    assertThat(folder.read(aliased).files()).hasSize(2);
    assertThat(folder.refusal(wide + ", *p".repeat(1000) + "]")).contains("more than");
  }

  @Test
  void refusesFilesThatAreTooLargeTooDeepOrEndless() throws Exception {
    StringBuilder laughs = new StringBuilder("k0: &k0 [1, 1, 1, 1]\n");
    for (int i = 1; i < 40; i++) {
      laughs.append("k%s: &k%1$s [*k%s, *k%2$s, *k%2$s]\n".formatted(i, i - 1));
    }
    folder.put("wide.txt", "0 ".repeat(Size.MAX_NUMBERS + 1));

    assertThat(folder.refusal(laughs.toString())).contains("aliases expand too far");
    assertThat(folder.refusal(withA("[".repeat(100_000)))).contains(":3: nested too deeply");
    assertThat(folder.refusal("#".repeat(Size.MAX_BYTES + 1))).contains("larger than 32 MiB");
    assertThat(folder.refusal(withA("wide.txt"))).contains("wide.txt:1: plant.a: more than");
  }
}
