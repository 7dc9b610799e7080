package io.handsoff.cli;

import static io.handsoff.cli.Run.example;
import static io.handsoff.cli.Run.handsoff;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Constraints and change limits, from a file to its summary. */
class ConstraintsTest {
  @TempDir private Path folder;

  @Test
  void theDockingStaysInItsConeAndTouchesIt() {
    Run run = handsoff("solve", example("docking"), "--json", "--predict", 500);

    double slope = Math.tan(Math.toRadians(10));
    double[][] states = run.matrix("states");
    assertThat(run.json().get("outcome").getAsString()).isEqualTo("OPTIMAL");
    assertThat(
            Arrays.stream(states)
                .mapToDouble(x -> Math.abs(x[0]) + slope * x[1])
                .max()
                .orElseThrow())
        .isCloseTo(0, within(1e-6));
    assertThat(run.json().getAsJsonArray("contacts")).isNotEmpty();
    assertThat(states[states.length - 1])
        .containsExactly(new double[] {0, -10, 0, 0}, within(1e-4));
  }

  @Test
  void theSummarySaysWhatLooseningALimitReallySaves() throws IOException {
    double tight = handsoff("solve", mass("stateMin: [-inf, -0.51]"), "--json").number("objective");
    Path loose = mass("stateMin: [-inf, -0.510001]");
    double saving = (tight - handsoff("solve", loose, "--json").number("objective")) / 1e-6;

    String said =
        handsoff("solve", loose).out().replaceAll("(?s).*speed +min .* saves (\\S+).*", "$1");

    assertThat(Double.parseDouble(said) / saving).isCloseTo(1, within(0.005));
  }

  @Test
  void aLimitThatNeverBindsIsSaidToCostNothing() throws IOException {
    assertThat(handsoff("solve", mass("stateMax: 100")).out()).contains("none of them costs");
  }

  @Test
  void aPlanThatMustBreakALimitIsShownButIsNoSuccess() throws IOException {
    // From 2 m/s it takes 2 m to stop.
    Path file = mass("stateMax: [11, inf]");
    Path csv = folder.resolve("plan.csv");

    Run run = handsoff("solve", file, "--state", "10,2", "--csv", csv);

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.out()).contains("CONSTRAINTS_BROKEN", "broken by 1 at step 2");
    assertThat(csv).isNotEmptyFile();
  }

  @Test
  void aLoopComesBackInsideAndReportsHowFarItWent() throws IOException {
    Run run = handsoff("simulate", mass("stateMax: [11, inf]"), "--state", "10,2", "--json");

    JsonObject limit = run.json().getAsJsonArray("constraints").get(0).getAsJsonObject();
    assertThat(run.exit()).isZero();
    assertThat(limit.get("name").getAsString()).isEqualTo("position");
    assertThat(limit.get("excess").getAsDouble()).isCloseTo(1, within(1e-6));
    assertThat(limit.get("steps_outside").getAsInt()).isEqualTo(3);
  }

  @Test
  void aPricedLimitIsBrokenWhereThatIsCheaper() throws IOException {
    Run run = handsoff("solve", mass("stateMin: [-inf, -0.5]\nstatePenalty: 0.01"));

    assertThat(run.exit()).isZero();
    assertThat(run.out()).contains("OPTIMAL", "broken by");
  }

  @Test
  void changeLimitsCountFromThePreviousInputInAPlanAndALoop() throws IOException {
    Path file = mass("inputChangeMax: 0.25\npreviousInput: 1");

    Run plan = handsoff("solve", file, "--json");

    double before = 1;
    for (double[] input : plan.matrix("inputs")) {
      assertThat(input[0]).isCloseTo(before, within(0.25 + 1e-9));
      before = input[0];
    }
    assertThat(handsoff("simulate", file, "--json").number("objective"))
        .isCloseTo(plan.number("objective"), within(1e-5));
  }

  @Test
  void aRefusalNamesTheKeyThatWasTyped() throws IOException {
    assertThat(handsoff("solve", mass("stateMin: [1, -inf]")).err()).contains("stateMin[0]");
    assertThat(handsoff("solve", mass("stateMax: 20\nstatePenalty: -1")).err())
        .contains("yaml:7: statePenalty[0]: ");
    assertThat(handsoff("solve", mass("inputChangeMax: 0")).err())
        .contains("yaml:6: inputChangeMax[0]: ");
    assertThat(handsoff("simulate", mass("inputChangeMax: 1"), "--baseline", 30).err())
        .contains("--baseline knows no constraints");
  }

  private Path mass(String more) throws IOException {
    return Files.writeString(
        folder.resolve("problem.yaml"),
        """
        plant: {time: continuous, samplePeriod: 1, a: [[0, 1], [0, 0]], b: [0, 1]}
        inputMax: 1
        timeScale: 5
        state: [10, 0]
        stateNames: [position, speed]
        """
            + more);
  }
}
