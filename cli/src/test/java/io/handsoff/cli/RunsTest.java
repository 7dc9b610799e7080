package io.handsoff.cli;

import static io.handsoff.cli.Run.handsoff;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code simulate --runs}, and the errors under {@code truth}. */
class RunsTest {
  @TempDir private Path folder;

  @Test
  void theRunsAreThoseOfTheirSeeds() throws IOException {
    Path file = mass("truth: {actuatorError: 0.1, inputNoise: 0.001, spread: [1, 0.1]}");
    double[] fuels = IntStream.range(3, 8).mapToDouble(seed -> fuel(file, seed)).sorted().toArray();

    Run run = handsoff("simulate", file, "--steps", 40, "--seed", 3, "--runs", 5, "--json");

    assertThat(fuels).doesNotHaveDuplicates();
    assertThat(run.number("runs.count")).isEqualTo(5);
    assertThat(run.number("runs.fuel.median")).isCloseTo(fuels[2], withinPercentage(0.1));
    assertThat(run.number("runs.fuel.max")).isEqualTo(fuels[4]);
    assertThat(fuel(file, (int) run.number("runs.worst_seed"))).isEqualTo(fuels[4]);
    assertThat(run.number("fuel")).isEqualTo(fuel(file, 3));
  }

  private static double fuel(Path file, int seed) {
    return handsoff("simulate", file, "--steps", 40, "--seed", seed, "--json").number("fuel");
  }

  @Test
  void theWorstRunIsTheOneFurthestPastAHardLimit() throws IOException {
    // From a speed above 1.4 m/s it cannot stop in the metre that is left.
    Path file = mass("stateMax: [11, inf]\ntruth: {spread: [0, 2]}");

    Run all = handsoff("simulate", file, "--steps", 10, "--runs", 20, "--json");
    Run worst =
        handsoff(
            "simulate",
            file,
            "--steps",
            10,
            "--json",
            "--seed",
            (long) all.number("runs.worst_seed"));

    assertThat(all.number("runs.outside")).isBetween(1.0, 10.0);
    assertThat(all.number("runs.without_plan")).isZero();
    assertThat(
            worst
                .json()
                .getAsJsonArray("constraints")
                .get(0)
                .getAsJsonObject()
                .get("excess")
                .getAsDouble())
        .isEqualTo(all.number("runs.excess.max"));
  }

  @Test
  void theTrueErrorsHaveTheSizesThatWereGiven() throws IOException {
    // One step with an input of -2, which takes the model from 2 to 0.
    Path file =
        Files.writeString(
            folder.resolve("problem.yaml"),
            """
            plant: {time: discrete, a: 1, b: 1}
            inputMax: 5
            state: 2
            truth: {actuatorError: 0.15, inputNoise: 0.4}
            """);

    Run run = handsoff("simulate", file, "--steps", 1, "--runs", 600, "--json");

    assertThat(run.number("runs.final_error.median"))
        .isCloseTo(0.6745 * Math.hypot(2 * 0.15, 0.4), withinPercentage(12));
  }

  @Test
  void runsThatCannotDifferAreRemarkedOnAndNoRunsAreRefused() throws IOException {
    assertThat(handsoff("simulate", mass(""), "--runs", 2).err()).contains("all runs are alike");
    assertThat(handsoff("simulate", mass(""), "--runs", 0).err()).contains("--runs is 0");
  }

  private Path mass(String more) throws IOException {
    return Files.writeString(
        folder.resolve("problem.yaml"),
        """
        plant: {time: continuous, samplePeriod: 1, a: [[0, 1], [0, 0]], b: [0, 1]}
        inputMax: 1
        timeScale: 5
        state: [10, 0]
        """
            + more);
  }
}
