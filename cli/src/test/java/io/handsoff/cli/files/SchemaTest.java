package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.problem;
import static io.handsoff.cli.files.Folder.with;
import static io.handsoff.cli.files.Folder.withA;
import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class SchemaTest {
  private static final Schema SCHEMA = load();

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  private static Schema load() {
    try {
      return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
          .getSchema(Files.readString(Folder.ROOT.resolve("schema/problem.schema.json")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<?> faults(String yaml) {
    return SCHEMA.validate(yaml, InputFormat.YAML);
  }

  static Set<String> sections() {
    return Keys.BY_SECTION.keySet();
  }

  static List<Path> examples() throws IOException {
    try (Stream<Path> files = Files.list(Folder.ROOT.resolve("examples"))) {
      return files.filter(file -> file.toString().endsWith(".yaml")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void bothAcceptEveryExample(Path example) throws Exception {
    assertThat(faults(Files.readString(example))).isEmpty();
    assertThat(ProblemFile.read(example).state()).isNotEmpty();
  }

  @ParameterizedTest
  @MethodSource("sections")
  void listsTheKeysOfTheReaderInBothSpellings(String section) {
    String pointer = (section.isEmpty() ? "" : "/definitions/" + section) + "/properties";
    JsonNode properties = SCHEMA.getSchemaNode().at(pointer);
    Set<String> expected = new TreeSet<>();
    for (String key : Keys.BY_SECTION.get(section)) {
      expected.add(key);
      String snake = key.replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
      expected.add(key.length() == 1 ? key.toUpperCase(Locale.ROOT) : snake);
    }

    assertThat(properties.propertyNames()).containsExactlyInAnyOrderElementsOf(expected);
  }

  static Stream<String> sound() {
    return Stream.of(
        problem("2*k", "[1/k]", "parameters: {k: 2, ω_0: sqrt(k)}\nalpha: 1 + 1/k"),
        problem("2", "1", "state: 0.5\ninputNames: u"),
        withA("\"[0 1; 1 0]\"").replace(" a:", " A:").replace("inputMax: 1", "input_max: inf"),
        withA("[0 1; 1 0]").replace("discrete", "Continuous\n  sample_period: 1e-3"),
        with("target: {state: [1, free], arrival_step: 3}\nstate_max: [inf, 2]\nstatePenalty: 5"),
        with(
            "target: {outputMatrix: [[1, 0]], outputs: 1}\nconstraints: [{input: 1, min: -inf, max: 1}]"),
        with("sensors: {C: [[1, 0]], noise: 1}\nestimate: {spread: 1}\nloadMovesTrim: false"),
        with("target: {window: 9}\nstate_max: 1\nstate_margin: [0.1, 0]\nstateUnits: [m, m]"),
        with(
            "period: 4\nstep: 1\nphases: [{steps: {first: 1, last: 2, repeats: true}, B: [1, 1]}]"),
        with("series: {a: [[[0, 1], [1, 0]]], input_max: [1], repeats: true}"),
        with("waypoints: [{step: 3, state: [free, 1]}]\ntruth: {spread: 1}"),
        with("constraints: [{ball: {centre: [1, free], radius: 2}, coast_steps: 3}]"),
        with(
            "constraints: [{cone: {axis: [1, 0], half_angle: pi/4}}, {norm: [{input: 1}], max: 1}]"),
        with("alpha: null\ntarget: null\nstate: null\ninput_min: [-inf]\nstateNames: []"),
        with("target: {state: [0, 0], trim: 0}\nstates: [[1, 2]]\ntransform: [[1, 0], [0, 1]]"));
  }

  @ParameterizedTest
  @MethodSource("sound")
  void bothAccept(String text) throws Exception {
    assertThat(faults(text)).isEmpty();
    assertThat(folder.read(text).problem().plant().inputCount()).isEqualTo(1);
  }

  static Stream<String> wrong() {
    return Stream.of(
        with("alhpa: 2"),
        with("period: 0"),
        with("groups: [[0, 1]]"),
        with("phases: [{inputMax: 0}]"),
        with("waypoints: [{state: [0, 0]}]"),
        with("target: {window: 3, state: [0, 0]}"),
        with("constraints: [{cone: {axis: [1, 0], halfAngle: 10}}]"),
        with("constraints: [{ball: {centre: [1, 0]}}]"),
        with("parameters: {k: [1, 2]}"),
        with("parameters: {2k: 1}"),
        with("input_max: 2"),
        with("inputMin: null"),
        with("target: {trim: 0}"),
        with("target: {state: [0, 0], input: 0}"),
        with("stateNames: [x, x]"),
        with("state: true"),
        with("stateMax: null"),
        with("constraints: [{state: [1, 0]}]"),
        with("constraints: [{max: 1}]"),
        with("constraints: {state: [1, 0], max: 1}"),
        with("target: {state: [0, 0], arrivalStep: 2.5}"),
        with("target: {state: [0, 0], outputs: 1}"),
        with("sensors: {c: [[1, 0]], noise: 1}"),
        with("estimate: {spread: 1}"),
        with("loadMovesTrim: 1"),
        with("").replace("inputMax: 1", ""),
        with("").replace("discrete", "continuous"),
        with("").replace("discrete", "sampled"),
        with("").replace("  b:", "  c:"),
        withA("[[[1]]]"),
        withA("{rows: 2}"));
  }

  @ParameterizedTest
  @MethodSource("wrong")
  void bothRefuse(String text) {
    assertThat(faults(text)).isNotEmpty();
    assertThat(folder.refusal(text)).startsWith("problem.yaml");
  }
}
