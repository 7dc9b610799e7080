package io.handsoff.cli;

import static io.handsoff.cli.Run.example;
import static io.handsoff.cli.Run.handsoff;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.cli.scenario.Trajectory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples with phases, orbits and norms, and the commands on a clock. */
class MissionsTest {
  @TempDir private Path folder;

  @Test
  void theEllipticApproachIsFlownOnTheTwoBodyEquationsToWithinAMetre() {
    Run plan = optimal("elliptic-approach", "--predict", 331);
    Run flown = handsoff("simulate", example("elliptic-approach"), "--json", "--runs", 1);

    assertThat(Arrays.stream(plan.matrix("inputs"), 40, 110)).allMatch(u -> size(u, 3) == 0);
    assertThat(plan.matrix("states")[260])
        .containsExactly(new double[] {0, -500, 0, 0, 0, 0}, within(1e-3));
    assertThat(flown.number("runs.final_error.max")).isBetween(1e-4, 1.0);
    assertThat(flown.number("runs.total_fuel.max") / plan.number("total_fuel"))
        .isBetween(0.95, 1.3);
    assertThat(flown.number("runs.outside")).isZero();
  }

  @Test
  void aFlightLeavesTheLinearModelOnlyWhenItIsNonlinear() throws IOException {
    // At rest 10 km ahead in a straight line, a spacecraft is 7 m above the orbit.
    String text =
        """
        plant: {orbit: {semiMajorAxis: 7e6}, samplePeriod: 60}
        inputMax: 1
        state: [0, 1e4, 0, 0, 0, 0]
        stateMax: [1e6, inf, inf, inf, inf, inf]
        target: {window: 10}
        """;
    double pull = 1.5 * 3.986004418e14 / Math.pow(7e6, 4) * 1e8;

    assertThat(handsoff("simulate", write(text), "--steps", 1, "--json").vector("final_state")[0])
        .isCloseTo(0, within(1e-9));
    assertThat(
            handsoff("simulate", write(text + "truth: {nonlinear: true}"), "--steps", 1, "--json")
                .vector("final_state")[0])
        .isCloseTo(pull * 60 * 60 / 2, withinPercentage(0.1));
  }

  @ParameterizedTest
  @CsvSource({"halo-orbit, 120", "house, 272", "docking-cone, 100", "powered-landing, 70"})
  void theLoopCostsWhatThePlanDoes(String name, int steps) {
    Run loop = handsoff("simulate", example(name), "--json", "--steps", steps);

    assertThat(loop.number("objective"))
        .isCloseTo(optimal(name).number("objective"), withinPercentage(0.01));
    assertThat(loop.json().getAsJsonArray("constraints"))
        .allMatch(limit -> limit.getAsJsonObject().get("excess").getAsDouble() < 1e-3);
  }

  @Test
  void theHaloOrbitHasItsMultipliersAndCanBeTuned() {
    assertThat(handsoff("analyze", example("halo-orbit")).out())
        .contains("Multiplier", "Times alpha^40", "shown at step 11")
        .containsPattern("\\n +34[01]\\.\\d+ .* anti-stable");
    assertThat(handsoff("tune", example("halo-orbit"), "--horizon", 400).out())
        .contains("Settles in");
  }

  @Test
  void theHouseIsShownOnItsClockAndIsNotHeatedAtTheEveningTariff() throws IOException {
    Path csv = folder.resolve("plan.csv");

    Run plan = optimal("house", "--csv", csv);

    assertThat(Files.readAllLines(csv).get(1)).startsWith("8,7200,");
    assertThat(plan.number("total_fuel"))
        .isCloseTo(plan.number("objective"), withinPercentage(1e-6));
    double[] heat = Trajectory.column(plan.matrix("inputs"), 0);
    assertThat(Arrays.stream(heat, 68 - 8, 84 - 8).sum())
        .isLessThan(Arrays.stream(heat, 52 - 8, 68 - 8).sum() / 2);
  }

  @Test
  void aTrueErrorIsAddedToAForecastAndAKickComesOnTheClock() throws IOException {
    Path file =
        write(
            """
            plant: {time: discrete, a: 1, b: 1}
            inputMax: 1
            stateMax: 1e6
            phases: [{steps: {first: 6, last: 6}, forcing: 10}]
            truth: {forcing: 1}
            target: {window: 5}
            step: 5
            state: 0
            """);

    Run run = handsoff("simulate", file, "--steps", 3, "--kick", "7:100", "--json");

    assertThat(run.vector("final_state")).containsExactly(1 + 11 + 1 + 100);
    assertThat(handsoff("simulate", file, "--kick", "2:1").err())
        .contains("before the file's step");
  }

  @Test
  void theEngineDocksInsideItsRoundCone() {
    Run plan = optimal("docking-cone", "--predict", 200);

    assertThat(
            Arrays.stream(plan.matrix("states"))
                .mapToDouble(x -> Math.hypot(x[0], x[2]) / -x[1])
                .max()
                .orElseThrow())
        .isCloseTo(Math.tan(Math.toRadians(10)), within(1e-6));
    assertThat(plan.number("total_fuel"))
        .isCloseTo(
            Arrays.stream(plan.matrix("inputs")).mapToDouble(u -> size(u, 3)).sum(), within(1e-12));
  }

  @Test
  void aBreachCountsItsNorm() {
    Run run =
        handsoff(
            "simulate",
            example("docking-cone"),
            "--state",
            "0,-200,0,0.3,0.4,1.2",
            "--steps",
            1,
            "--json");

    // One step at full thrust takes 0.5 m/s off the speed of 1.3, and the limit is 0.3.
    assertThat(
            run.json()
                .getAsJsonArray("constraints")
                .get(1)
                .getAsJsonObject()
                .get("excess")
                .getAsDouble())
        .isCloseTo(0.5, within(0.05));
  }

  @Test
  void theLandersEngineNeverFallsBelowItsLeastThrust() {
    Run plan = optimal("powered-landing");

    assertThat(
            Arrays.stream(plan.matrix("inputs")).mapToDouble(u -> size(u, 3)).summaryStatistics())
        .satisfies(thrust -> assertThat(thrust.getMin()).isCloseTo(2.6, within(1e-4)))
        .satisfies(
            thrust -> assertThat(thrust.getSum()).isCloseTo(plan.number("delta_v"), within(1e-2)));
  }

  @Test
  void theInteriorPointCanBeAskedForAndIsNamed() {
    Run plan = optimal("docking", "--engine", "interior-point");

    assertThat(plan.json().getAsJsonObject("stats").get("methods").toString())
        .isEqualTo("[\"interior-point\"]");
    assertThat(plan.number("lower_bound") / plan.number("objective")).isBetween(1 - 1e-6, 1 + 1e-9);
    assertThat(handsoff("solve", example("docking"), "--engine", "interior-point").out())
        .containsPattern("Solver +interior-point,")
        .contains("Lower bound");
  }

  @Test
  void eachPublishedProblemGivesTheFigureInTheManual() throws IOException {
    List<MatchResult> rows =
        Pattern.compile("(?m)^\\| `([\\w-]+)` \\|.*\\| ([\\d.]+) \\| ([\\d.]+) \\|$")
            .matcher(Files.readString(Run.ROOT.resolve("docs/missions.md")))
            .results()
            .toList();

    assertThat(rows).hasSize(4);
    for (MatchResult row : rows) {
      assertThat(optimal("published/" + row.group(1)).number("total_fuel"))
          .isCloseTo(Double.parseDouble(row.group(3)), withinPercentage(1e-3))
          .isCloseTo(Double.parseDouble(row.group(2)), withinPercentage(0.02));
    }
  }

  @Test
  void everyExampleHasItsLineInTheManual() throws IOException {
    try (Stream<Path> files = Files.list(Run.ROOT.resolve("examples"))) {
      assertThat(Files.readString(Run.ROOT.resolve("docs/examples.md")))
          .contains(
              files
                  .map(file -> "examples/" + file.getFileName().toString().replace("-paper", ""))
                  .filter(name -> name.endsWith(".yaml"))
                  .toList());
    }
  }

  private static Run optimal(String name, Object... flags) {
    Run run =
        handsoff(
            Stream.concat(Stream.of("solve", example(name), "--json"), Stream.of(flags)).toArray());
    assertThat(run.out()).as(run.err()).contains("\"outcome\":\"OPTIMAL\"");
    return run;
  }

  private static double size(double[] vector, int entries) {
    return Arrays.stream(vector, 0, entries).reduce(0, Math::hypot);
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("problem.yaml"), text);
  }
}
