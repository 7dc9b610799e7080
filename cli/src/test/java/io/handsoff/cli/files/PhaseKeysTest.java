package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.sampled;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.client.Phase;
import io.handsoff.client.Problem;
import io.handsoff.client.Steps;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PhaseKeysTest {
  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          from: 20, until: 50        | 2 | 4
          from: 11, until: 41        | 2 | 4
          until: 10                  | 0 | 0
          from: 0.3/0.1*10           | 3 | -1
          steps: {first: 2, last: 4} | 2 | 4
          steps: {last: 4}           | 0 | 4
          steps: {first: 2}          | 2 | -1
          """)
  void phasesAndConstraintsHaveTheStepsThatStartInTheirTime(String when, long first, long last)
      throws Exception {
    String rest = "phases: [{inputMax: 0, %s}]\nconstraints: [{input: 1, max: 0, %s}]";
    Problem problem = folder.read(sampled(rest.formatted(when, when))).problem();
    Steps steps = last < 0 ? Steps.from(first) : Steps.between(first, last);

    assertThat(problem.phases()).containsExactly(Phase.during(steps).withInputMax(0));
    assertThat(problem.constraints().get(0).steps()).contains(steps);
  }

  @Test
  void aPhaseThatCutsAStepIsRemarked() throws Exception {
    assertThat(folder.read(sampled("phases: [{from: 10, inputMax: 0}]")).warning()).isEmpty();
    assertThat(folder.read(sampled("phases: [{from: 11, inputMax: 0}]")).warning().orElseThrow())
        .contains("problem.yaml:7: phases[0]", "from step 2");
  }

  @Test
  void aPhaseMayChangeEverythingAndRepeat() throws Exception {
    ProblemFile file =
        folder.read(
            sampled(
                """
        period: 6
        step: 8
        phases:
          - {name: night, until: 20, repeats: true, a: "[1 2; 3 4]", b: [5, 6], forcing: [7, 8],
             inputMin: -inf, inputMax: 2, inputWeights: 3}
          - {steps: {first: 1, last: 1, repeats: true}, inputMax: 0}
        """));

    assertThat(file.problem().phases())
        .containsExactly(
            Phase.during(Steps.between(0, 1).repeating())
                .withA(new double[][] {{1, 2}, {3, 4}})
                .withB(new double[][] {{5}, {6}})
                .withForcing(7, 8)
                .withInputMin(Double.NEGATIVE_INFINITY)
                .withInputMax(2)
                .withInputWeights(3),
            Phase.during(Steps.at(1).repeating()).withInputMax(0));
    assertThat(file.phaseNames()).containsExactly("night", "");
    assertThat(file.problem().period()).isEqualTo(6);
    assertThat(file.step()).isEqualTo(8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          phases[1].input_weights[0] | w.csv:3: series.inputWeights[1]
          phases[0].forcing[1]       | problem.yaml:7: series.forcing[0]
          phases[1].steps            | problem.yaml:7: series
          phases[2].steps.first      | problem.yaml:9: phases[0].from
          phases[2].steps.last       | problem.yaml:10: phases[0].until
          phases[2].input_max[0]     | problem.yaml:11: phases[0].input_max[0]
          phases[2].input_min[0]     | problem.yaml:9: phases[0].input_min[0]
          phases[3].steps.last       | problem.yaml:13: phases[1].steps.last
          period                     | problem.yaml:14: period
          """)
  void aServersRefusalIsTracedToTheKeyThatWasTyped(String field, String origin) throws Exception {
    folder.put("w.csv", "price\n1\n2\n");
    ProblemFile file =
        folder.read(
            sampled(
                """
        series: {inputWeights: w.csv, forcing: [[1, 2]]}
        phases:
          - from: 10
            until: 20
            inputMax: 0
          - inputMax: 2
            steps: {last: 3}
        period: 4
        """));

    assertThat(folder.trace(file, field)).isEqualTo(origin);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          phases: [{inputMax: 0}]                             | does not say when
          phases: [{name: night, from: 0}]                    | changes nothing
          phases: [{from: 11, until: 19, inputMax: 0}]        | leaves no step
          phases: [{from: -10, inputMax: 0}]                  | 0 or more
          phases: [{from: 0, repeats: true, inputMax: 0}]     | needs period
          phases: [{from: 0, steps: {last: 1}, inputMax: 0}]  | instead of steps
          phases: [{steps: {first: 2, last: 1}, inputMax: 0}] | before the first step
          phases: [{steps: {first: 0.5}, inputMax: 0}]        | whole number
          phases: [{from: 0, inputMax: null}]                 | for no bound write
          phases: [{from: 0, b: [[1, 2]]}]                    | phases[0].b: is 1 by 2
          phases: {from: 0, inputMax: 0}                      | expected a list
          step: -1                                            | whole number
          """)
  void aMistakeIsRefusedAtItsLine(String line, String remedy) {
    assertThat(folder.refusal(sampled(line))).startsWith("problem.yaml:7: ").contains(remedy);
  }
}
