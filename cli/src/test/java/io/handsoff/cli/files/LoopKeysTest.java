package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.with;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.client.Plant;
import io.handsoff.client.Sensors;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoopKeysTest {
  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  @Test
  void eachNoiseGoesToItsOwnField() throws Exception {
    String keys =
        """
        sensors: {c: [[1, 0]], noise: 1, inputNoise: 2, actuatorError: 3, stateNoise: 4, loadDrift: 5}
        estimate: {spread: 1, loadSpread: 1}
        """;

    assertThat(folder.read(with(keys)).loop().sensors())
        .contains(
            Sensors.of(new double[][] {{1, 0}}, 1)
                .withInputNoise(2)
                .withActuatorError(3)
                .withStateNoise(4, 4)
                .withLoadDrift(5));
  }

  @Test
  void theTruthIsTheModelExceptWhereItSaysOtherwise() throws Exception {
    String text = with("truth: {b: [0, 2]}").replace("discrete", "discrete\n  forcing: [3, 4]");

    assertThat(folder.read(text).loop().truth())
        .contains(
            Plant.discrete(new double[][] {{0, 1}, {1, 0}}, new double[][] {{0}, {2}})
                .withForcing(3, 4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          c: [[1, 0, 0]], noise: 1             | spread: 1                | sensors.c
          c: [[1, 0]]                          | spread: 1                | sensors.noise: missing
          c: [[1, 0]], noise: [1, 1]           | spread: 1                | sensors.noise
          c: [[1, 0]], noise: 1                | spread: -1               | give 0 or more
          c: [[1, 0]], noise: 1                | state: [0, 0]            | estimate.spread: missing
          c: [[1, 0]], noise: 1                | spread: 1, loadSpread: 1 | give sensors.loadDrift
          c: [[1, 0]], noise: 1, loadDrift: 1  | spread: 1                | estimate.loadSpread: missing
          c: [[1, 0]], noise: 1, loadDrift: 1  | covariance: [[1, 0], [0, 1]] | 3 by 3
          """)
  void aMistakeNamesItsKey(String sensors, String estimate, String remedy) {
    assertThat(folder.refusal(with("sensors: {%s}\nestimate: {%s}".formatted(sensors, estimate))))
        .contains(remedy);
  }
}
