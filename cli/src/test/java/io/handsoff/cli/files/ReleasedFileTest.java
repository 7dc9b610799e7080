package io.handsoff.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.client.Constraint;
import io.handsoff.client.Estimate;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import io.handsoff.client.Sensors;
import io.handsoff.client.Target;
import org.junit.jupiter.api.Test;

class ReleasedFileTest {
  @Test
  void aFileOfTheLastReleaseKeepsItsMeaning() throws Exception {
    ProblemFile file = ProblemFile.read(Folder.FIXTURES.resolve("release-d3b2f29.yaml"));
    double[][] a = {{1, 0.25}, {0, 0.75}};

    assertThat(file.problem())
        .isEqualTo(
            Problem.builder(Plant.discrete(a, new double[][] {{0}, {0.25}}, 0.5))
                .timeScale(8)
                .inputMax(2)
                .inputChangeMax(1.5)
                .constraints(
                    Constraint.on(new double[] {0, 1}, new double[] {1})
                        .withMin(-2.25)
                        .withName("supply"),
                    Constraint.onInput(1).withMax(1).withPenalty(3),
                    Constraint.onState(1, 0).withMax(9).withName("position"),
                    Constraint.onState(0, 1).withMin(-0.8).withPenalty(20).withName("speed"))
                .target(Target.ofOutputs(new double[][] {{2, 0}}, 1).withArrivalStep(20))
                .build());
    assertThat(file.previousInput()).containsExactly(-0.5);
    assertThat(file.loop().truth())
        .contains(Plant.discrete(a, new double[][] {{0}, {0.2}}, 0.5).withForcing(0, -0.25));
    LoopSettings settings = file.loop().addTo(LoopSettings.DEFAULT, file.state());
    assertThat(settings)
        .usingRecursiveComparison()
        .usingOverriddenEquals()
        .isEqualTo(
            LoopSettings.DEFAULT
                .withLeastInput(0.1)
                .withLoadMovesTrim(true)
                .withSensors(
                    Sensors.of(new double[][] {{1, 0}}, 0.01)
                        .withInputNoise(0.02)
                        .withActuatorError(0.03)
                        .withStateNoise(0, 0.04)
                        .withLoadDrift(0.05),
                    Estimate.of(
                        new double[] {3, 0.1},
                        new double[] {0.2},
                        new double[][] {{1, 0, 0}, {0, 2, 0}, {0, 0, 3}})));
    assertThat(file.warning()).isEmpty();
  }
}
