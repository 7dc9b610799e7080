package io.handsoff.cli;

import static io.handsoff.cli.Run.RENDEZVOUS;
import static io.handsoff.cli.Run.example;
import static io.handsoff.cli.Run.handsoff;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Timed transfers, targets on outputs, forcing and the time scale, from a file to its summary. */
class TargetsTest {
  @TempDir private Path folder;

  @Test
  void aTimedMoveOfAMassBurnsAtEachEnd() throws IOException {
    // The burns' middles are 9.5 s apart, so each gives 1 / 9.5 m/s.
    Path file = mass("target: {state: [1, 0], arrivalTime: 10}");

    Run run = handsoff("solve", file, "--json");

    assertThat(run.number("impulse")).isCloseTo(2 / 9.5, within(1e-9));
    assertThat(run.number("fuel")).isCloseTo(4 / 9.5, within(1e-9));
    assertThat(handsoff("solve", file).out())
        .contains("at step 20 (10 s)", "in 90% of the 20 steps", "arrive on time for less");
  }

  @Test
  void aFreeSpeedSavesTheSecondBurnAndIsReported() throws IOException {
    Path file = mass("target: {state: [1, free], arrivalTime: 10}");

    assertThat(handsoff("solve", file, "--json").vector("target"))
        .containsExactly(new double[] {1, 1 / 9.75}, within(1e-9));
    assertThat(handsoff("solve", file).out()).contains("[1, 0.102564]");
    assertThat(handsoff("simulate", file, "--json").number("final_error")).isLessThan(1e-9);
  }

  @Test
  void tooLittleTimeGivesTheEarliestArrival() throws IOException {
    // At full thrust, 3 s each way cover 9 m.
    Path file = mass("target: {state: [8.9, 0], arrivalTime: 2}");

    Run run = handsoff("solve", file, "--json");

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.number("earliest_arrival")).isEqualTo(12);
    assertThat(handsoff("solve", file).out()).contains("arrival at step 12 (6 s)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"timed-rendezvous", "landing"})
  void theLoopArrivesOnThePlansFuel(String name) {
    Run plan = handsoff("solve", example(name), "--json");
    Run loop = handsoff("simulate", example(name), "--json");

    assertThat(plan.json().get("outcome").getAsString()).isEqualTo("OPTIMAL");
    assertThat(loop.exit()).isZero();
    assertThat(loop.number("fuel") / plan.number("fuel")).isCloseTo(1, within(1e-6));
    assertThat(loop.vector("final_state")).containsExactly(plan.vector("target"), within(1e-6));
  }

  @Test
  void theLandersEngineCancelsItsSpeedAndGravity() {
    Run run = handsoff("solve", example("landing"), "--json");
    double[][] inputs = run.matrix("inputs");

    assertThat(Arrays.stream(inputs).mapToDouble(input -> 0.5 * input[1]).sum())
        .isCloseTo(20 + 1.62 * 0.5 * inputs.length, within(1e-6));
  }

  @Test
  void aLoopHoldsItsTargetAfterTheArrival() throws IOException {
    Path file = mass("timeScale: 2\ntarget: {state: [1, 0], arrivalTime: 10}");

    Run run = handsoff("simulate", file, "--json", "--steps", 80, "--kick", "30:0.5,0");

    assertThat(run.vector("final_state")).containsExactly(new double[] {1, 0}, within(1e-9));
  }

  @Test
  void aLoopEndsAtATargetThatCannotBeHeld() throws IOException {
    Path file = mass("target: {state: [1, 1], arrivalTime: 10}");

    Run run = handsoff("simulate", file, "--steps", 80, "--delay", 2);

    assertThat(run.exit()).isZero();
    assertThat(run.out()).contains("steps of 20", "the target cannot be held");
    assertThat(handsoff("analyze", file).out())
        .contains("analyzed only in part")
        .doesNotContain("ill-conditioned");
  }

  @Test
  void aLoopThatOnlyHoldsItsTrimSaysSo() throws IOException {
    Path file =
        write("plant: {time: discrete, a: 0.5, b: 1, forcing: -0.25}\ninputMax: 1\nstate: 1");

    assertThat(handsoff("simulate", file).out())
        .containsPattern("Trim +\\[0.25]")
        .doesNotContain("without any input");
    assertThat(handsoff("solve", file).out()).contains("stay at their trim");
  }

  @Test
  void aTimeScaleIsAnAlphaAndAChosenAlphaIsShownAsATimeScale() throws IOException {
    assertThat(handsoff("solve", RENDEZVOUS, "--time-scale", 20, "--json").number("alpha"))
        .isCloseTo(Math.exp(1 / 20.0), within(1e-15));
    for (String command : new String[] {"solve", "analyze", "simulate"}) {
      // 0.5 s / ln(1.02)
      assertThat(handsoff(command, mass("target: {state: [1, 0]}")).out())
          .containsOnlyOnce("25.2")
          .containsPattern("Set\\s+time(Scale|_scale)");
    }
  }

  @Test
  void theTimeScaleAdvisedForAnIdlePlantSpeedsItUp() throws IOException {
    Path file =
        write("plant: {time: continuous, samplePeriod: 1, a: -0.01, b: 1}\ninputMax: 1\nstate: 1");

    assertThat(handsoff("solve", file).out()).contains("time constant of 100 s", "such as 50");
    assertThat(handsoff("solve", file, "--time-scale", 50, "--json").number("fuel")).isPositive();
  }

  @Test
  void aRefusalNamesTheKeyOrFlagThatWasTyped() throws IOException {
    assertThat(handsoff("solve", mass("timeScale: -1")).err()).contains("yaml:4: timeScale: ");
    assertThat(handsoff("solve", mass(""), "--time-scale", -1).err()).contains("--time-scale: ");
    assertThat(handsoff("solve", mass("target: {state: [free, 1]}")).err())
        .contains("yaml:4: target");
    assertThat(handsoff("solve", mass("target: {state: [1, 0], arrivalTime: 1e9}")).err())
        .contains("yaml:4: target.arrivalTime: ");
  }

  private Path mass(String more) throws IOException {
    return write(
        """
        plant: {time: continuous, samplePeriod: 0.5, a: [[0, 1], [0, 0]], b: [0, 1]}
        inputMax: 1
        state: [0, 0]
        """
            + more);
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("problem.yaml"), text);
  }
}
