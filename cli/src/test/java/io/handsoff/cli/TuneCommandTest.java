package io.handsoff.cli;

import static io.handsoff.cli.Run.RENDEZVOUS;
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

class TuneCommandTest {
  @Test
  void eachLineIsThePlanOfItsTimeScale() {
    List<JsonObject> lines = handsoff("tune", RENDEZVOUS, "--json").jsonLines();
    JsonObject first = lines.get(0);
    JsonObject last = lines.get(lines.size() - 1);

    for (JsonObject line : List.of(first, lines.get(lines.size() / 2), last)) {
      double timeScale = number(line, "time_scale");
      assertThat(number(line, "alpha")).isCloseTo(Math.exp(1 / timeScale), within(1e-15));
      assertThat(handsoff("solve", RENDEZVOUS, "--time-scale", timeScale, "--json").number("fuel"))
          .isCloseTo(number(line, "fuel"), within(1e-9));
    }
    assertThat(number(last, "fuel")).isLessThan(number(first, "fuel") / 10);
    assertThat(number(last, "settling_seconds"))
        .isGreaterThan(10 * number(first, "settling_seconds"));
  }

  @Test
  void theCheapestSettlesInTimeAndNoOtherThatDoesCostsLess() {
    Run run = handsoff("tune", RENDEZVOUS, "--json", "--settle-within", 100);

    List<JsonObject> chosen =
        run.jsonLines().stream().filter(line -> line.get("cheapest").getAsBoolean()).toList();
    assertThat(run.exit()).isZero();
    assertThat(chosen).hasSize(1);
    assertThat(number(chosen.get(0), "settling_seconds")).isBetween(98.0, 100.0);
    assertThat(run.jsonLines())
        .filteredOn(line -> number(line, "fuel") < number(chosen.get(0), "fuel"))
        .isNotEmpty()
        .allMatch(line -> number(line, "settling_seconds") > 100);
  }

  @Test
  void theTimedTransferBesideItIsThatOfTheFileWithAnArrival(@TempDir Path folder)
      throws IOException {
    Path timed =
        Files.writeString(
            folder.resolve("timed.yaml"),
            Files.readString(RENDEZVOUS) + "target: {state: [0, 0, 0, 0], arrivalTime: 100}");
    double least = handsoff("solve", timed, "--json").number("total_fuel");

    assertThat(handsoff("tune", RENDEZVOUS, "--json", "--settle-within", 100.5).jsonLines())
        .filteredOn(line -> line.has("timed_transfer"))
        .singleElement()
        .satisfies(
            line -> {
              assertThat(number(line.getAsJsonObject("timed_transfer"), "total_fuel"))
                  .isEqualTo(least);
              assertThat(number(line, "total_fuel")).isGreaterThan(least);
            });
  }

  @Test
  void aTimeThatNothingMeetsGivesExitCodeOne() {
    Run run = handsoff("tune", RENDEZVOUS, "--settle-within", 5);

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.out()).contains("no time scale settles within 5 s");
  }

  @Test
  void aStateOutOfReachGivesTheReason() {
    Run run = handsoff("tune", example("out-of-reach"));

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.err()).contains("no time scale gives a plan");
  }

  @Test
  void aProblemWithoutATimeScaleToTuneIsRefused(@TempDir Path folder) throws IOException {
    Path steps =
        Files.writeString(
            folder.resolve("p.yaml"), "plant: {time: discrete, a: 1, b: 1}\ninputMax: 1\nstate: 1");

    assertThat(handsoff("tune", steps).err()).contains("plant.samplePeriod");
    assertThat(handsoff("tune", example("timed-rendezvous")).err()).contains("timed transfer");
  }

  private static double number(JsonObject line, String key) {
    return line.get(key).getAsDouble();
  }
}
