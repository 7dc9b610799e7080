package io.handsoff.cli;

import static io.handsoff.cli.Run.example;
import static io.handsoff.cli.Run.handsoff;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples with windows, margins and passive safety, and the dead band beside them. */
class HoldsTest {
  @TempDir private Path folder;

  @Test
  void aWindowIsOptimalForItselfOnly() {
    assertThat(handsoff("solve", example("geostationary")).out().replaceAll("\\s+", " "))
        .contains("OPTIMAL for a window of 336 steps, total fuel", "in this window only");
    assertThat(handsoff("simulate", example("pointing-band"), "--steps", 5).out())
        .contains("OPTIMAL for its window only");
    assertThat(handsoff("tune", example("geostationary")).err())
        .contains("a window has no time scale");
  }

  @Test
  void theSlotIsKeptWithFewBurns() {
    Run run = handsoff("simulate", example("geostationary"), "--runs", 1, "--json");

    assertThat(run.number("steps")).isEqualTo(672);
    assertThat(run.number("runs.outside")).isZero();
    assertThat(run.number("firing_steps")).isBetween(1.0, 672 / 10.0);
  }

  @ParameterizedTest
  @CsvSource({"low-orbit-box, 2e-6", "pointing-band, 4e-6"})
  void aBoxIsKeptOnLittleMoreThanItsLoadTakes(String name, double load) {
    Run run = handsoff("simulate", example(name), "--steps", 800, "--runs", 4, "--json");

    assertThat(run.number("runs.outside") + run.number("runs.without_plan")).isZero();
    assertThat(run.number("runs.total_fuel.median") / (800 * load)).isBetween(0.8, 1.5);
    assertThat(run.number("runs.firing_steps.median")).isLessThan(800 / 3.0);
  }

  @Test
  void theDeadBandIsTunedWellEnoughToKeepItsBandOnTheFuelOfItsLoad() {
    Run run =
        handsoff(
            "simulate",
            example("pointing-band"),
            "--steps",
            300,
            "--compare",
            "dead-band",
            "--json");

    assertThat(run.json().getAsJsonObject("dead_band").get("constraints").toString())
        .contains("\"steps_outside\":0");
    assertThat(run.number("dead_band.total_fuel") / (300 * 4e-6)).isBetween(0.6, 1.1);
    assertThat(run.vector("dead_band.estimate.load")[0]).isCloseTo(4e-6, within(1e-6));
  }

  @Test
  void eachRivalIsRefusedWhereItHasNothingToGoBy() {
    assertThat(
            handsoff("simulate", example("docking"), "--compare", "dead-band", "--steps", 1).err())
        .contains("needs a box");
    assertThat(
            handsoff("simulate", example("pointing-band"), "--compare", "lqr", "--steps", 1).err())
        .contains("try --compare dead-band");
  }

  @Test
  void theWorstCoastOfTheSafeApproachJustTouchesItsLimit() {
    for (String command : List.of("solve", "simulate")) {
      Run run = handsoff(command, example("safe-approach"), "--json");

      assertThat(run.exit()).isZero();
      assertThat(worstCoast(run).get("clearance").getAsDouble()).isCloseTo(0, within(1e-3));
    }
  }

  @Test
  void aCoastThatWouldPassALimitIsABreach() throws IOException {
    // Nothing can stop it: from 1 at step 1, a coast of 5 steps ends at 6.
    Path file =
        Files.writeString(
            folder.resolve("problem.yaml"),
            """
            plant: {time: discrete, a: 1, b: 1}
            inputMax: 1
            constraints: [{state: 1, max: 4, coastSteps: 5}]
            target: {window: 10}
            truth: {b: 0, forcing: 1}
            state: 0
            """);

    Run run = handsoff("simulate", file, "--steps", 1, "--runs", 1, "--json");

    assertThat(worstCoast(run).toString())
        .isEqualTo("{\"constraint\":0,\"step\":1,\"nearest_step\":6,\"clearance\":-2.0}");
    assertThat(run.number("runs.outside")).isEqualTo(1);
  }

  private static JsonObject worstCoast(Run run) {
    return run.json().getAsJsonArray("worst_coasts").get(0).getAsJsonObject();
  }
}
