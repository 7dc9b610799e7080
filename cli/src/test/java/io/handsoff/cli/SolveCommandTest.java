package io.handsoff.cli;

import static io.handsoff.cli.Run.RENDEZVOUS;
import static io.handsoff.cli.Run.SADDLE;
import static io.handsoff.cli.Run.example;
import static io.handsoff.cli.Run.handsoff;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import io.handsoff.cli.flags.NumberList;
import io.handsoff.server.HandsoffServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SolveCommandTest {
  @TempDir private Path folder;

  @Test
  void jsonHasTheFieldsOfTheResponse() {
    Run run = handsoff("solve", RENDEZVOUS, "--json", "--predict", 5, "--costates");

    JsonObject json = run.json();
    assertThat(run.exit()).isZero();
    assertThat(run.err()).isEmpty();
    assertThat(json.keySet())
        .containsAll(
            io.handsoff.v1.SolveResponse.getDescriptor().getFields().stream()
                .map(field -> field.getName())
                .filter(name -> !name.equals("earliest_arrival"))
                .toList());
    assertThat(run.number("objective")).isCloseTo(37.5058958, within(1e-7));
    assertThat(json.getAsJsonArray("inputs")).hasSize(32);
    assertThat(json.getAsJsonArray("states")).hasSize(5);
    assertThat(json.getAsJsonArray("costates"))
        .hasSize(json.getAsJsonObject("stats").get("horizon").getAsInt());
  }

  @Test
  void theEngineAndAlphaCanBeChosen() {
    Run run = handsoff("solve", RENDEZVOUS, "--json", "--engine", "dual-simplex", "--alpha", 1.2);

    assertThat(run.json().getAsJsonObject("stats").get("engine").getAsString())
        .isEqualTo("DUAL_SIMPLEX");
    assertThat(run.number("alpha")).isEqualTo(1.2);
  }

  @Test
  void everyFileIsTriedAndTheWorstExitCodeWins() {
    Run noPlan = handsoff("solve", "--json", example("out-of-reach"), SADDLE);
    Run badFile = handsoff("solve", "--json", folder.resolve("absent.yaml"), SADDLE);

    assertThat(noPlan.exit()).isEqualTo(1);
    assertThat(noPlan.jsonLines())
        .extracting(json -> json.get("outcome").getAsString())
        .containsExactly("INFEASIBLE", "OPTIMAL");
    assertThat(noPlan.jsonLines().get(0).keySet()).doesNotContain("objective", "fuel");
    assertThat(badFile.exit()).isEqualTo(2);
    assertThat(badFile.err()).contains("absent.yaml");
    assertThat(badFile.json().get("outcome").getAsString()).isEqualTo("OPTIMAL");
  }

  @Test
  void theSettlingTimeIsThatOfTheFreeDecay() throws IOException {
    // 0.99^k first falls below 2% at k = 390.
    Run run = handsoff("solve", scalar(0.99, ""));

    assertThat(run.out())
        .contains("0 firing steps", "at every step")
        .containsPattern("step 390\\R");
  }

  @Test
  void aRefusalNamesTheLineOrTheFlagAtFault() throws IOException {
    Path file = scalar(2, "alpha: 0.5");

    assertThat(handsoff("solve", file).err()).contains("problem.yaml:4: alpha: is 0.5");
    assertThat(handsoff("solve", scalar(2, "inputWeights: 0")).err())
        .contains("problem.yaml:4: inputWeights[0]: is 0");
    assertThat(handsoff("solve", SADDLE, "--alpha", 0.5).err())
        .startsWith("handsoff: --alpha: is 0.5");
    assertThat(handsoff("solve", SADDLE, "--predict", 2_000_000_000).err())
        .startsWith("handsoff: --predict: makes a reply");
  }

  @Test
  void anUnknownReachIsNotCalledOutOfReach() throws IOException {
    // A tank that can only be filled is far below its level.
    Run run = handsoff("solve", scalar(1, "inputMin: 0"), "--state=-1e6", "--horizon", 50);

    assertThat(run.out()).contains("HORIZON_TOO_SHORT").doesNotContain("Reach", "horizon 0");
  }

  @Test
  void theTableFollowsThePlant() throws IOException {
    Path csv = folder.resolve("plan.csv");

    handsoff("solve", scalar(2, ""), "--state", 0.75, "--csv", csv, "--predict", 3);

    List<String> lines = Files.readAllLines(csv);
    assertThat(lines.get(0)).isEqualTo("step,u1,x1");
    double[][] expected = {{0, -1, 0.75}, {1, -1, 0.5}, {2, 0, 0}};
    assertThat(lines).hasSize(1 + expected.length);
    for (int k = 0; k < expected.length; k++) {
      assertThat(NumberList.parse(lines.get(k + 1)).values())
          .containsExactly(expected[k], within(1e-12));
    }
  }

  @Test
  void withoutAPlanAnEarlierTableIsKept() throws IOException {
    Path csv = Files.writeString(folder.resolve("plan.csv"), "earlier");

    Run run = handsoff("solve", example("out-of-reach"), "--csv", csv);

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.err()).contains("no table or plot was written");
    assertThat(csv).hasContent("earlier");
  }

  @Test
  void aMatrixFileIsNeverOverwritten() throws IOException {
    Path matrix = Files.writeString(folder.resolve("b.csv"), "1");
    Path file =
        Files.writeString(
            folder.resolve("problem.yaml"),
            "plant: {time: discrete, a: 2, b: b.csv}\ninputMax: 1\nstate: 0.5\n");

    for (String command : List.of("solve", "simulate")) {
      Run run = handsoff(command, file, "--csv", matrix);

      assertThat(run.exit()).isEqualTo(2);
      assertThat(run.err()).contains("also uses that file");
      assertThat(matrix).hasContent("1");
    }
  }

  @Test
  void aNamedServerIsUsedAndASilentOneGivesExitCodeThree() throws IOException {
    try (HandsoffServer server = HandsoffServer.embedded();
        ServerSocket silent = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      Run answered = handsoff("solve", SADDLE, "--server", "127.0.0.1:" + server.port());
      Run ignored =
          handsoff(
              "solve", SADDLE, "--server", "127.0.0.1:" + silent.getLocalPort(), "--timeout", 0.2);

      assertThat(answered.out()).contains("total fuel 35.6686 in 36 firing steps");
      assertThat(ignored.exit()).isEqualTo(3);
      assertThat(ignored.out()).isEmpty();
      assertThat(ignored.err()).contains("127.0.0.1:" + silent.getLocalPort());
    }
  }

  private Path scalar(double a, String more) throws IOException {
    return Files.writeString(
        folder.resolve("problem.yaml"),
        "plant: {time: discrete, a: " + a + ", b: 1}\ninputMax: 1\nstate: 0.5\n" + more);
  }
}
