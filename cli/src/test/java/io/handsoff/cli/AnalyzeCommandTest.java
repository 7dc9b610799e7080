package io.handsoff.cli;

import static io.handsoff.cli.Run.RENDEZVOUS;
import static io.handsoff.cli.Run.SADDLE;
import static io.handsoff.cli.Run.handsoff;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import org.junit.jupiter.api.Test;

class AnalyzeCommandTest {
  @Test
  void jsonHasTheFieldsOfTheResponseAndSpellsOutInfinity() {
    Run run = handsoff("analyze", RENDEZVOUS, "--json");

    assertThat(run.exit()).isZero();
    assertThat(run.json().keySet())
        .containsAll(
            io.handsoff.v1.AnalyzeResponse.getDescriptor().getFields().stream()
                .map(field -> field.getName())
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
}
