package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.with;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.client.Constraint;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConstraintKeysTest {
  private static final String BOTH_KINDS =
      with(
          """
          stateNames: [angle, rate]
          stateMin: [-inf, -2]
          stateMax: [inf, 3]
          statePenalty: [inf, 7]
          constraints:
            - {state: [1, -1], input: 2, max: 4, name: wall}
            - {input: 1, min: -1/2, penalty: 5}
          """);

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  @Test
  void theListComesFirstAndThenEachBoundedState() throws Exception {
    assertThat(folder.read(BOTH_KINDS).problem().constraints())
        .containsExactly(
            Constraint.on(new double[] {1, -1}, new double[] {2}).withMax(4).withName("wall"),
            Constraint.onInput(1).withMin(-0.5).withPenalty(5),
            Constraint.onState(0, 1).withMin(-2).withMax(3).withPenalty(7).withName("rate"));
  }

  @ParameterizedTest
  @CsvSource({
    "constraints[0].max, constraints[0].max, 11",
    "constraints[1], constraints[1], 12",
    "constraints[2].min, stateMin[1], 7",
    "constraints[2].penalty, statePenalty[1], 9"
  })
  void aServersRefusalIsTracedToTheKeyThatWasTyped(String field, String key, int line)
      throws Exception {
    ProblemFile file = folder.read(BOTH_KINDS);

    assertThat(file.keyOf(field)).isEqualTo(key);
    assertThat(file.locate(key)).endsWith("problem.yaml:" + line);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          constraints: [{state: [1, 2, 3], max: 1}] | constraints[0].state
          constraints: [{state: [1, 0], mx: 1}]     | max
          constraints: [{state: [1, 0]}]            | give min, max or both
          constraints: [{max: 1}]                   | give state, input or both
          constraints: [3]                          | key: value
          statePenalty: 1                           | give stateMin or stateMax
          stateMax: [1]                             | stateMax
          """)
  void aMistakeIsRefusedAtItsLine(String line, String remedy) {
    assertThat(folder.refusal(with(line))).startsWith("problem.yaml:6: ").contains(remedy);
  }
}
