package io.handsoff.cli;

import static io.handsoff.cli.Run.RENDEZVOUS;
import static io.handsoff.cli.Run.SADDLE;
import static io.handsoff.cli.Run.example;
import static io.handsoff.cli.Run.handsoff;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import io.handsoff.cli.flags.NumberList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulateCommandTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"rendezvous", "levitation", "one-way-thrusters"})
  void theNominalLoopCostsWhatThePlanDoes(String name) {
    Run plan = handsoff("solve", example(name), "--json");
    int length = plan.json().getAsJsonArray("inputs").size();

    Run loop = handsoff("simulate", example(name), "--json", "--steps", length + 20);

    assertThat(loop.exit()).isZero();
    assertThat(loop.number("objective") / plan.number("objective")).isCloseTo(1, within(1e-6));
    assertThat(loop.number("fuel") / plan.number("fuel")).isCloseTo(1, within(1e-6));
    assertThat(loop.number("idle_from")).isEqualTo(length);
  }

  @Test
  void theBaselineGivesThePapersFigures() throws IOException {
    Path csv = folder.resolve("loops.csv");

    Run run = handsoff("simulate", SADDLE, "--baseline", 200, "--json", "--csv", csv);

    JsonObject baseline = run.json().getAsJsonObject("baseline");
    assertThat(run.number("fuel")).isCloseTo(35.7, within(0.05));
    assertThat(run.number("active_steps")).isEqualTo(36);
    assertThat(run.number("idle_share")).isCloseTo(0.82, within(1e-12));
    assertThat(baseline.get("fuel").getAsDouble()).isCloseTo(41.8, within(0.05));
    assertThat(baseline.get("active_steps").getAsInt()).isEqualTo(200);
    assertThat(Files.readAllLines(csv))
        .hasSize(1 + 201)
        .startsWith("step,time,torque,angle,rate,baseline torque,baseline angle,baseline rate");
  }

  @Test
  void theSeedDecidesTheNoiseAndAToleranceIgnoresIt() {
    Run first = noisy("--seed", 7);

    assertThat(noisy("--seed", 7).number("fuel")).isEqualTo(first.number("fuel"));
    assertThat(noisy("--seed", 8).number("fuel")).isNotEqualTo(first.number("fuel"));
    assertThat(first.number("active_steps")).isGreaterThan(150);
    assertThat(noisy("--tolerance", 0.008).number("active_steps")).isLessThan(60);
  }

  private static Run noisy(String flag, Object value) {
    return handsoff("simulate", RENDEZVOUS, "--json", "--noise", 0.001, flag, value);
  }

  @Test
  void aKickIsAnsweredAfterTheDelay() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("problem.yaml"),
            "plant: {time: discrete, a: 2, b: 1}\ninputMax: 10\nstate: 0\n");
    Path csv = folder.resolve("loop.csv");

    Run run =
        handsoff(
            "simulate", file, "--steps", 6, "--kick", "1:1", "--delay", 2, "--csv", csv, "--json");

    // The kick doubles twice before the input can act, and once more as it does.
    List<String> lines = Files.readAllLines(csv);
    double[][] expected = {{0, 0, 0}, {1, 0, 1}, {2, 0, 2}, {3, -8, 4}, {4, 0, 0}, {5, 0, 0}};
    for (int k = 0; k < expected.length; k++) {
      assertThat(NumberList.parse(lines.get(k + 1)).values())
          .containsExactly(expected[k], within(1e-12));
    }
    assertThat(run.number("fuel")).isCloseTo(8, within(1e-12));
  }

  @Test
  void aLoopThatDivergesIsStoppedAndSaysSo() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("problem.yaml"),
            "plant: {time: discrete, a: 1000, b: 1}\ninputMax: 1\nstate: 5\n");

    Run run = handsoff("simulate", file);

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.out()).contains("INFEASIBLE", "diverged, and was stopped at step 50");
  }
}
