package io.handsoff.cli;

import static io.handsoff.cli.Run.RENDEZVOUS;
import static io.handsoff.cli.Run.SADDLE;
import static io.handsoff.cli.Run.handsoff;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalyzeCommandTest {
  @Test
  void jsonHasTheFieldsOfTheResponseAndSpellsOutInfinity() {
    Run run = handsoff("analyze", RENDEZVOUS, "--json");

    assertThat(run.exit()).isZero();
    assertThat(run.json().keySet())
        .containsAll(
            io.handsoff.v1.AnalyzeResponse.getDescriptor().getFields().stream()
                .map(field -> field.getName())
                .filter(name -> !name.equals("plants"))
                .toList());
    assertThat(run.out()).contains("\"reach\":[\"Infinity\"]");
  }

  @Test
  void aRegionWithACornerOutOfReachHasNoPlan() {
    // The saddle can be saved while |angle + rate| < 1.
    Run run = handsoff("analyze", SADDLE, "--json", "--state", "-0.25,0", "--state", "[1, 1]");

    JsonArray reach = run.json().getAsJsonArray("reach");
    assertThat(reach.get(0).getAsDouble()).isCloseTo(4, within(1e-4));
    assertThat(reach.get(1).getAsDouble()).isCloseTo(0.5, within(1e-4));
    assertThat(run.json().has("zero_input_time")).isFalse();
    assertThat(run.exit()).isEqualTo(1);
  }

  @Test
  void anUnknownReachIsShownAsSuchAndIsNoPlan(@TempDir Path folder) throws IOException {
    // A mass that can only be pushed forward is past its target.
    Path mass =
        Files.writeString(
            folder.resolve("mass.yaml"),
            "plant: {time: discrete, a: [[1, 1], [0, 1]], b: [0, 1]}\n"
                + "inputMin: 0\ninputMax: 1\nstate: [1, 0]");

    Run run = handsoff("analyze", mass);

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.out()).containsPattern("\\[1, 0] +unknown").doesNotContain("out of reach");
    assertThat(handsoff("analyze", mass, "--json").out()).contains("\"reach\":[\"NaN\"]");
  }

  @Test
  void anIllConditionedPlantIsNoSuccess(@TempDir Path folder) throws IOException {
    Path twins =
        Files.writeString(
            folder.resolve("twins.yaml"),
            "plant: {time: discrete, a: [[2, 0], [0, 2.000000001]], b: [1, 1]}\ninputMax: 1");

    Run run = handsoff("analyze", twins, "--state", "0.1,0.1");
    Run json = handsoff("analyze", twins, "--json");

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.out())
        .contains("too ill-conditioned", "Sampled A")
        .doesNotContain("Contraction");
    assertThat(json.exit()).isEqualTo(1);
    assertThat(json.json().keySet()).contains("modes").doesNotContain("contraction", "norm");
  }
}
