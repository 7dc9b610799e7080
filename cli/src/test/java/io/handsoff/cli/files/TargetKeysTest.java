package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.with;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.client.Target;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TargetKeysTest {
  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  private static String sampled(String rest) {
    return with(rest).replace("discrete", "discrete\n  samplePeriod: 0.1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"[free, 3]", "[FREE, 1 + 2]", "\"[free 3]\"", "\"[free; 3]\""})
  void aFreeStateMakesATargetOnTheOthers(String state) throws Exception {
    assertThat(folder.read(with("target: {state: " + state + "}")).problem().target())
        .contains(Target.ofOutputs(new double[][] {{0, 1}}, 3));
  }

  @Test
  void aTransferMayEndAnywhereAndAWindowHasNoTarget() throws Exception {
    assertThat(
            folder.read(with("target: {state: [free, free], arrivalStep: 4}")).problem().target())
        .contains(Target.anywhereAt(4));
    assertThat(folder.read(with("target: {window: 9}")).problem().target())
        .contains(Target.ofWindow(9));
  }

  @Test
  void anArrivalTimeOnAStepIsThatStepDespiteRounding() throws Exception {
    // 0.3 / 0.1 is just below 3.
    ProblemFile file = folder.read(sampled("target: {state: [1, 2], arrivalTime: 0.3}"));

    assertThat(file.problem().target()).contains(Target.of(1, 2).withArrivalStep(3));
    assertThat(file.warning()).isEmpty();
  }

  @Test
  void anArrivalTimeBetweenStepsIsNeverLate() throws Exception {
    ProblemFile file = folder.read(sampled("target: {state: [1, 2], arrivalTime: 0.39}"));

    assertThat(file.problem().target()).contains(Target.of(1, 2).withArrivalStep(3));
    assertThat(file.warning().orElseThrow()).contains("target.arrivalTime", "step 3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          target: {state: [free, free]}                           | every state is free
          target: {window: 0}                                     | whole number of steps
          target: {window: 9, arrivalStep: 9}                     | instead of window
          target: {state: [null, 1]}                              | or free
          target: {state: [free, inf]}                            | number 2 is infinite
          target: {state: [0, 0], arrivalTime: 3}                 | needs a positive plant.samplePeriod
          target: {state: [0, 0], arrivalStep: -1}                | whole number of steps
          target: {state: [0, 0], arrivalStep: 1e300}             | whole number of steps
          target: {state: [0, 0], arrivalStep: 1, arrivalTime: 1} | arrivalStep
          target: {outputs: 1}                                    | target.outputMatrix: missing
          target: {outputMatrix: [[1, 0]], outputs: [1, 2]}       | target.outputs
          state: [free, 1]                                        | state
          """)
  void aMistakeIsRefusedAtItsLine(String line, String remedy) {
    assertThat(folder.refusal(with(line))).startsWith("problem.yaml:6: ").contains(remedy);
  }
}
