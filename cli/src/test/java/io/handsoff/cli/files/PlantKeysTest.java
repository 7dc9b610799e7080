package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.with;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.client.Constraint;
import io.handsoff.client.Group;
import io.handsoff.client.Orbit;
import io.handsoff.client.Plant;
import io.handsoff.client.Steps;
import io.handsoff.client.Target;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlantKeysTest {
  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  private static String orbit(String orbit, String plant, String rest) {
    return "plant: {orbit: {%s}%s}\ninputMax: 1\n%s\n".formatted(orbit, plant, rest);
  }

  private static String circle(String rest) {
    return orbit("semiMajorAxis: 7e6", ", samplePeriod: 30", rest);
  }

  @Test
  void anOrbitNamesItsStatesAndInputsWithUnits() throws Exception {
    String elements = "semiMajorAxis: 7.6e6, eccentricity: 0.1, trueAnomaly: pi/2";
    ProblemFile file = folder.read(orbit(elements, ", samplePeriod: 30", ""));

    assertThat(file.problem().plant())
        .isEqualTo(Plant.onOrbit(Orbit.of(7.6e6, 0.1).withTrueAnomaly(Math.PI / 2), 30));
    assertThat(file.stateNames()).hasSize(6).startsWith("radial").endsWith("cross-track speed");
    assertThat(file.inputNames()).hasSize(3).startsWith("radial thrust");
    assertThat(file.stateUnits()).containsExactly("m", "m", "m", "m/s", "m/s", "m/s");
    assertThat(file.inputUnits()).containsExactly("m/s^2", "m/s^2", "m/s^2");
    assertThat(SchemaTest.faults(orbit(elements, ", samplePeriod: 30", ""))).isEmpty();
  }

  @Test
  void impulsesAreChangesOfVelocity() throws Exception {
    ProblemFile file = folder.read(orbit("semiMajorAxis: 7e6", ", impulsive: true", "period: 9"));

    assertThat(file.problem().plant().isImpulsive()).isTrue();
    assertThat(file.inputUnits()).containsOnly("m/s");
  }

  @Test
  void anotherMuClaimsNoUnitsAndAPeriodSetsTheClock() throws Exception {
    String rest = "period: 100\nphases: [{from: pi, until: 1.5*pi, inputMax: 0}]";
    ProblemFile file = folder.read(orbit("semiMajorAxis: 1, mu: 1", "", rest));

    assertThat(file.stateUnits()).containsOnly("");
    assertThat(file.problem().phases().get(0).steps()).isEqualTo(Steps.between(50, 74));
    assertThat(file.warning()).isEmpty();
  }

  @Test
  void unitsMayRepeatBeEmptyOrStandForAll() throws Exception {
    assertThat(folder.read(with("stateUnits: m")).stateUnits()).containsExactly("m", "m");
    assertThat(folder.read(with("stateUnits: ['', m/s]")).stateUnits()).containsExactly("", "m/s");
    assertThat(folder.read(with("")).inputUnits()).containsExactly("");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[[1, 3]]",
        "[1, 3]",
        "[[radial thrust, cross-track thrust]]",
        "[[radial thrust, 3]]"
      })
  void aGroupGoesByNameOrByNumberFromOne(String groups) throws Exception {
    assertThat(folder.read(circle("groups: " + groups)).problem().groups())
        .containsExactly(Group.of(0, 2));
  }

  @Test
  void theTruthOfAnOrbitKeepsTheOrbit() throws Exception {
    String truth =
        "truth: {nonlinear: true, forcing: [0, 0, 0, 0, -1, 0], actuatorError: 0.03, spread: 2}";
    ProblemFile file = folder.read(circle(truth));
    TrueErrors errors = file.loop().trueErrors();

    assertThat(file.loop().truth()).contains(file.problem().plant().withForcing(0, 0, 0, 0, -1, 0));
    assertThat(errors.nonlinear()).isTrue();
    assertThat(errors.actuatorError()).containsExactly(0.03, 0.03, 0.03);
    assertThat(errors.spread()).containsExactly(2, 2, 2, 2, 2, 2);
    assertThat(errors.inputNoise()).isEmpty();
  }

  @Test
  void limitsAndTargetsMayBeOnTheOutputsOfTheModel() throws Exception {
    String rest =
        "outputNames: [sum, gap]\noutputMax: [inf, 3]\noutputMargin: 1\ntarget: {outputs: [5, free]}";
    ProblemFile file = folder.read(with(rest).replace("  b:", "  c: [[1, 1], [1, -1]]\n  b:"));

    assertThat(file.problem().constraints())
        .containsExactly(Constraint.onState(1, -1).withMax(3).withMargin(1).withName("gap"));
    assertThat(file.problem().target()).contains(Target.ofOutputs(new double[][] {{1, 1}}, 5));
    assertThat(folder.trace(file, "constraints[0].margin"))
        .isEqualTo("problem.yaml:9: outputMargin[1]");
    assertThat(folder.trace(file, "target.output_matrix[0]")).isEqualTo("problem.yaml:4: plant.c");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          groups: [[0, 1]]            | numbers from 1 to 3
          groups: [[1, 4]]            | numbers from 1 to 3
          groups: [[1]]               | two or more
          groups: [[1, 2], [2, 3]]    | along-track thrust a second time
          groups: [[radial trust, 2]] | did you mean radial thrust?
          groups: [{inputs: [0, 1]}]  | as in [[1, 2, 3]]
          truth: {a: 1}               | no matrices to replace
          truth: {spread: -1}         | 0 or more
          series: {b: [1]}            | no matrices to replace
          stateUnits: [m, m]          | has 2 units but the plant has 6 states
          outputMax: 1                | needs plant.c
          eccentricity: 0.1           | belongs under orbit
          """)
  void aMistakeIsRefusedAtItsLine(String line, String remedy) {
    assertThat(folder.refusal(circle(line))).startsWith("problem.yaml:3: ").contains(remedy);
  }

  @Test
  void anOrbitThatCannotBeMeantIsRefused() {
    assertThat(folder.refusal(orbit("semiMajorAxis: 6800", "", "period: 9")))
        .contains("inside the Earth");
    assertThat(folder.refusal(orbit("semiMajorAxis: 7e6", "", ""))).contains("or period");
    assertThat(folder.refusal(orbit("semiMajorAxis: 7e6", ", a: 1", "")))
        .contains("instead of orbit");
    assertThat(folder.refusal(with("truth: {nonlinear: true}"))).contains("give plant.orbit");
  }
}
