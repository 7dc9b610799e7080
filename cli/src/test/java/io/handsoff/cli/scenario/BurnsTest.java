package io.handsoff.cli.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.cli.files.ProblemFile;
import io.handsoff.cli.files.source.ProblemFileException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BurnsTest {
  @TempDir private Path folder;

  @Test
  void aBurnEndsWhereItsActuatorStopsOrTurnsAbout() throws Exception {
    double[][] inputs = {{0, 0, 1}, {3, 4, 0.5}, {3, 4, -1}, {0, 0, 0}, {0, -2, 0}};

    assertThat(csv(burns("", 10, inputs)))
        .containsExactly(
            "start,duration,size,direction u1,direction u2,direction u3",
            "20,4,3.0,0.0,0.0,1.0",
            "22,4,20.0,0.6,0.8,0.0",
            "24,2,2.0,0.0,0.0,-1.0",
            "28,2,4.0,0.0,-1.0,0.0");
  }

  @Test
  void eachImpulseIsABurnOfNoLength() throws Exception {
    assertThat(csv(burns(", impulsive: true", 10, new double[][] {{0, 0, 1}, {0, 0, 2}})))
        .endsWith("20,0,1.0,0.0,0.0,1.0", "22,0,2.0,0.0,0.0,1.0");
  }

  @Test
  void theEarliestAreKeptAndAllAreCounted() throws Exception {
    Burns burns = burns("", 1, new double[][] {{1, 0, 0}, {1, 0, 1}, {1, 0, -1}, {0, 0, 1}});

    assertThat(burns.count()).isEqualTo(4);
    assertThat(burns.list()).singleElement().extracting(Burn::steps).isEqualTo(3);
  }

  @Test
  void aGroupCountsOnceAndRoundingDoesNotFire() throws Exception {
    Spending spending = new Spending(scenario(""));

    spending.add(0, new double[] {0, 0, 3e-21});
    spending.add(1, new double[] {3, 4, -1});
    spending.add(2, new double[] {1e-6, 0, 0});

    assertThat(spending.firingSteps()).isEqualTo(2);
    assertThat(spending.totalFuel()).isCloseTo(2 * 5 + 3 * 1 + 2 * 1e-6, within(1e-12));
  }

  private Burns burns(String plant, int most, double[][] inputs) throws Exception {
    Burns burns = new Burns(scenario(plant), most);
    Arrays.stream(inputs).forEach(burns::add);
    return burns;
  }

  private static List<String> csv(Burns burns) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    burns.writeTo(out);
    return out.toString(UTF_8).lines().toList();
  }

  private Scenario scenario(String plant) throws IOException, ProblemFileException {
    Path path =
        Files.writeString(
            folder.resolve("problem.yaml"),
            "plant: {time: continuous, samplePeriod: 2, a: 0, b: [[1, 1, 1]]"
                + plant
                + "}\ninputMax: 10\ninputWeights: [2, 2, 3]\ngroups: [[1, 2]]\nstep: 10");
    ProblemFile file = ProblemFile.read(path);
    return new Scenario(path, file, file.problem(), List.of());
  }
}
