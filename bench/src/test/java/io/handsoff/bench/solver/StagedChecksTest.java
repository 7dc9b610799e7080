package io.handsoff.bench.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Solution;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class StagedChecksTest {
  private static final Duration AMPLE = Duration.ofMinutes(5);
  private static final Path ROOT = Path.of(System.getProperty("handsoff.root"));

  private static Plan ours(Case given) {
    return new OwnEngine(given, given.judge(), EngineKind.DUAL_SIMPLEX).plan();
  }

  private static boolean anyRight(List<Rival> rivals, Case given, Plan plan) {
    LinearProgramme form = given.judge().programmes(plan.inputs().length, plan).get(0);
    return rivals.stream()
        .flatMap(rival -> rival.settings(form).stream())
        .anyMatch(setting -> setting.attempt(AMPLE).right());
  }

  private static Case atCost(Case given, double objective) {
    return new Case(
        "", given.problem(), given.state(), objective, Objects.requireNonNull(given.witness()));
  }

  @Test
  void theConicPeersFindEachKnownOptimumAndNoOther() throws Exception {
    try (ConicPeers peers = ConicPeers.start(ROOT).orElseThrow()) {
      for (Case given : StagedSuites.read(ROOT.resolve("bench/stages"))) {
        Plan plan = ours(given);
        assertThat(anyRight(peers.rivals(), given, plan)).as(given.name()).isTrue();
        if (given.name().equals("cones/landing")) {
          assertThat(anyRight(peers.rivals(), atCost(given, 1.0001 * given.objective()), plan))
              .isFalse();
          assertThat(anyRight(Rival.PEERS, given, plan)).as("without its cones").isFalse();
        }
      }
    }
  }

  @Test
  void theTanksAreOnTheFloorAtEveryStep() {
    Case tanks = LongHorizons.tanks(300);
    Options options = Options.of(EngineKind.DUAL_SIMPLEX);
    Solution solution =
        tanks.prepare().solve(tanks.state(), options, new Extras(301, false), Budget.UNLIMITED);
    Plan plan = Objects.requireNonNull(solution.plan());
    assertThat(Arrays.stream(plan.states()).filter(x -> Math.abs(x[1] - 0.8) < 1e-6)).hasSize(301);
    assertThat(anyRight(List.of(Rival.CLP), tanks, plan)).isTrue();
  }

  @Test
  void theRightCostIsNotEnough() {
    Case tanks = LongHorizons.tanks(300);
    double[][] inputs =
        Arrays.stream(ours(tanks).inputs()).map(double[]::clone).toArray(double[][]::new);
    assertThat(tanks.judge().accepts(inputs)).isTrue();
    inputs[5][0] -= 0.001;
    inputs[6][0] += 0.001;
    assertThat(tanks.judge().accepts(inputs)).as("below the floor").isFalse();
  }

  @Test
  void aPointOutsideAConeIsWrong() {
    Sheet sheet = new Sheet();
    Affine size = sheet.variable(1, 0, 9, 1, 5);
    sheet.requireNorm(List.of(sheet.variable(1, 0, 9, 0, 3), Affine.of(4)), size);
    assertThat(sheet.accepts(sheet.point(), 5)).isTrue();
    assertThat(sheet.accepts(new double[] {5, 3.001}, 5)).isFalse();
    assertThat(sheet.accepts(new double[] {5, Double.NaN}, 5)).isFalse();
  }
}
