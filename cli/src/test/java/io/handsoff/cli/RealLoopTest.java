package io.handsoff.cli;

import static io.handsoff.cli.Run.RENDEZVOUS;
import static io.handsoff.cli.Run.example;
import static io.handsoff.cli.Run.handsoff;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.cli.flags.NumberList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code simulate} with sensors, a least input, and a plant that is not the model. */
class RealLoopTest {
  @TempDir private Path folder;

  @Test
  void theChaserFindsTheDragAndMeetsItInBursts() {
    Run run = handsoff("simulate", example("station-keeping"), "--steps", 3000, "--json");

    assertThat(run.exit()).isZero();
    // The thruster gives 95%, so a drag of 2e-6 takes 2.1e-6.
    assertThat(run.vector("estimate.load")[1]).isCloseTo(-2.1e-6, within(3e-7));
    assertThat(run.number("second_half.fuel") / 1500).isBetween(1.9e-6, 2.8e-6);
    assertThat(run.number("second_half.idle_share")).isGreaterThan(0.95);
    assertThat(run.vector("second_half.rms_error")[1]).isLessThan(0.5);
  }

  @Test
  void thePumpTakesUpTheLeakAndSeldomMoves() throws IOException {
    Path csv = folder.resolve("loop.csv");

    Run run = handsoff("simulate", example("tanks"), "--steps", 1000, "--json", "--csv", csv);

    assertThat(run.vector("second_half.rms_error")[1]).isLessThan(0.005);
    assertThat(run.number("second_half.input_changes")).isLessThan(20);
    assertThat(handsoff("simulate", example("tanks")).out())
        .contains("moving the inputs in")
        .doesNotContain("Idle steps");
    assertThat(Files.readAllLines(csv).get(0))
        .contains("estimated level 1", "estimated load on pump", "spread of level 2");
  }

  @Test
  void theTruthIsWhatIsFlown() throws IOException {
    // dx/dt = -x + 3 with no input, from 0, while the model expects nothing to happen.
    Path file =
        write(
            """
            plant: {time: continuous, samplePeriod: 0.1, a: -2, b: 1}
            truth: {a: -1, b: 0, forcing: 3}
            inputMax: 1
            stateMax: 1
            state: 0
            """);

    Run run = handsoff("simulate", file, "--steps", 10, "--json");

    double end = 3 * (1 - Math.exp(-1));
    assertThat(run.vector("final_state")[0]).isCloseTo(end, within(1e-12));
    assertThat(handsoff("simulate", file, "--steps", 10).out())
        .contains("passed in 6 steps, by 0.896 at step 10");
  }

  @Test
  void onOffJetsAreOnOrOff() throws IOException {
    Path file = write(Files.readString(RENDEZVOUS) + "leastInput: 1\n");
    Path csv = folder.resolve("loop.csv");

    handsoff("simulate", file, "--csv", csv);

    List<String> rows = Files.readAllLines(csv);
    assertThat(
            rows.subList(1, 201).stream().map(row -> NumberList.parse(row).values()[2]).distinct())
        .containsExactlyInAnyOrder(-1.0, 0.0, 1.0);
  }

  @Test
  void theLqrIsAsAccurateAndNeverIdle() {
    Run run = handsoff("simulate", RENDEZVOUS, "--compare", "lqr", "--json");

    assertThat(
            MatrixUtils.createRealVector(run.vector("lqr.rms_error")).getNorm()
                / MatrixUtils.createRealVector(run.vector("rms_error")).getNorm())
        .isBetween(0.97, 1.0);
    assertThat(run.number("lqr.active_steps")).isEqualTo(200);
  }

  @Test
  void theLqrHasTheSameFilter() {
    Run run =
        handsoff("simulate", example("station-keeping"), "--steps", 600, "--compare=lqr", "--json");

    assertThat(run.vector("lqr.estimate.load")[1])
        .isCloseTo(run.vector("estimate.load")[1], within(2e-7));
    assertThat(run.number("lqr.idle_share")).isLessThan(0.01);
  }

  @Test
  void aLoopStoppedInMidManoeuvreSaysSo() {
    assertThat(handsoff("simulate", RENDEZVOUS, "--steps", 20).out()).contains("mid-manoeuvre");
    assertThat(handsoff("simulate", RENDEZVOUS).out()).doesNotContain("mid-manoeuvre");
    assertThat(handsoff("simulate", RENDEZVOUS, "--steps", 20, "--noise", 0.001).out())
        .contains("mid-manoeuvre");
    assertThat(handsoff("simulate", example("tanks"), "--steps", 1000).out())
        .doesNotContain("mid-manoeuvre");
    assertThat(handsoff("simulate", example("station-keeping"), "--steps", 1000).out())
        .doesNotContain("mid-manoeuvre");
  }

  @Test
  void aRefusalNamesTheKeyOrFlagThatWasTyped() throws IOException {
    String text = Files.readString(example("station-keeping"));

    assertThat(handsoff("simulate", write(text.replace("1 0 0 0; 0 1 0 0", "1 0 0 0"))).err())
        .containsPattern("yaml:\\d+: sensors.c: ");
    assertThat(handsoff("simulate", write(text + "leastInput: 1\n")).err())
        .containsPattern("yaml:\\d+: leastInput\\[0]: ");
    assertThat(handsoff("simulate", example("tanks"), "--noise", 1).err())
        .contains("sensors.noise");
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("problem.yaml"), text);
  }
}
