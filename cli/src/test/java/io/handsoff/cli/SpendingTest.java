package io.handsoff.cli;

import static io.handsoff.cli.Run.example;
import static io.handsoff.cli.Run.handsoff;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.cli.flags.NumberList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fuel as it is really spent, in the JSON and at the head of every summary. */
class SpendingTest {
  private static final String TRIMMED =
      "plant: {time: discrete, samplePeriod: 1, a: 0.5, b: 1, forcing: -0.25}\ninputMax: 1\nstate: 0\n";

  @TempDir private Path folder;

  @Test
  void aTrimThatIsHeldIsSpent() throws IOException {
    Path file = write(TRIMMED);

    Run loop = handsoff("simulate", file, "--steps", 40, "--json");

    assertThat(loop.number("total_fuel")).isCloseTo(10, within(1e-12));
    assertThat(loop.number("firing_steps")).isEqualTo(40);
    assertThat(loop.number("second_half.total_fuel")).isCloseTo(5, within(1e-12));
    assertThat(loop.number("fuel")).isZero();
    assertThat(loop.number("active_steps")).isZero();
    assertThat(handsoff("simulate", file, "--steps", 40).out())
        .startsWith(file + ": total fuel 10 in 40 firing steps of 40");
    assertThat(handsoff("solve", file).out().replaceAll("\\s+", " "))
        .contains("OPTIMAL, total fuel 0.25 in 1 firing step", "0.25 in every step for ever");
    assertThat(handsoff("tune", file, "--json").jsonLines())
        .isNotEmpty()
        .allMatch(line -> line.get("total_fuel").getAsDouble() == 0.25);
  }

  @Test
  void aHeaterThatIsOffDoesNotFire() throws IOException {
    Path file = write(TRIMMED + "inputMin: 0\nleastInput: 1");
    Path burns = folder.resolve("burns.csv");

    Run run = handsoff("simulate", file, "--steps", 400, "--json", "--burns", burns);

    assertThat(run.number("active_steps")).isEqualTo(400);
    assertThat(run.number("firing_steps")).isBetween(80.0, 120.0);
    assertThat(run.number("total_fuel")).isEqualTo(run.number("firing_steps"));
    assertThat(
            Files.readAllLines(burns).stream()
                .skip(1)
                .mapToDouble(row -> NumberList.parse(row).values()[2])
                .sum())
        .isEqualTo(run.number("total_fuel"));
  }

  @Test
  void aLoopsObjectiveHasThePenalties() throws IOException {
    Path file =
        write(
            """
            plant: {time: continuous, samplePeriod: 1, a: [[0, 1], [0, 0]], b: [0, 1]}
            inputMax: 1
            timeScale: 5
            state: [10, 0]
            stateMin: [-inf, -0.5]
            statePenalty: 0.05
            """);

    Run loop = handsoff("simulate", file, "--json");

    assertThat(loop.json().get("constraints").toString()).doesNotContain("\"steps_outside\":0");
    assertThat(loop.number("objective"))
        .isCloseTo(handsoff("solve", file, "--json").number("objective"), withinPercentage(1e-4));
  }

  @Test
  void theBurnsOfAPlanAddUpToItsDeltaV() throws IOException {
    Path burns = folder.resolve("burns.csv");

    Run run = handsoff("solve", example("timed-rendezvous"), "--json", "--burns", burns);

    assertThat(
            Files.readAllLines(burns).stream()
                .skip(1)
                .mapToDouble(row -> NumberList.parse(row).values()[2])
                .sum())
        .isCloseTo(run.number("delta_v"), within(1e-12))
        .isCloseTo(run.number("impulse"), within(1e-9));
    assertThat(handsoff("solve", example("timed-rendezvous")).out())
        .containsPattern("Start \\(s\\) +Duration \\(s\\) +Delta-v \\(m/s\\) +Peak +Direction");
    assertThat(handsoff("solve", example("saddle"), "--burns", burns, "--csv", burns).err())
        .contains("also uses that file");
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("problem.yaml"), text);
  }
}
