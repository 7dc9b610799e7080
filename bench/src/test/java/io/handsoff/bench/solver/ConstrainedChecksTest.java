package io.handsoff.bench.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.bench.plants.Spacecraft;
import io.handsoff.bench.solver.Attempt.Verdict;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.TimeDomain;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ConstrainedChecksTest {
  private static final Duration AMPLE = Duration.ofMinutes(5);
  private static final double[] NONE = {};

  static List<Case> cases() throws IOException {
    return Suites.read(Path.of(System.getProperty("handsoff.root"), "bench", "constrained"));
  }

  private static Plan ours(Case given) {
    return new OwnEngine(given, given.judge(), EngineKind.DUAL_SIMPLEX).plan();
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("cases")
  void everyFormHasTheKnownOptimum(Case given) {
    for (LinearProgramme form : given.judge().programmes(given.settles(), ours(given))) {
      assertThat(Rival.HIGHS.settings(form).stream().anyMatch(s -> s.attempt(AMPLE).right()))
          .as(given.name())
          .isTrue();
    }
  }

  @Test
  void everyPeerIsRightInEveryFormAndWrongAgainstAnotherOptimum() {
    Case open = new Case("", Spacecraft.corridor(100), Spacecraft.corridorStart(), 0, 0);
    Plan plan = Spacecraft.plan(open.prepare(), open.state());
    Case right = new Case("", open.problem(), open.state(), plan.objective(), plan.inputs().length);
    Case other = new Case("", right.problem(), right.state(), 1.00001 * right.objective(), 0);
    for (Case given : List.of(right, other)) {
      for (LinearProgramme form : given.judge().programmes(right.settles(), ours(right))) {
        assertThat(Rival.PEERS)
            .extracting(peer -> peer.settings(form).get(0).attempt(AMPLE).verdict())
            .containsOnly(given.equals(right) ? Verdict.RIGHT : Verdict.WRONG);
      }
    }
  }

  @Test
  void theBandsNeverBind() {
    assertThat(ours(ManyLimits.neverBinding(10)).contacts()).isEmpty();
  }

  /**
   * Whether the inputs pass at the given cost. The first state doubles, and the inputs -1, -1
   * cancel it. They also drive a chain of delays, whose end reaches -1 only after the plan has
   * ended.
   */
  private static boolean passes(
      double cost, double bound, double[] change, List<Constraint> limits, double... inputs) {
    double[][] a = {
      {2, 0, 0, 0, 0}, {0, 0, 0, 0, 0}, {0, 1, 0, 0, 0}, {0, 0, 1, 0, 0}, {0, 0, 0, 1, 0}
    };
    Plant plant = new Plant(a, new double[][] {{1}, {1}, {0}, {0}, {0}}, TimeDomain.DISCRETE, 0);
    Problem problem =
        new Problem(
            plant,
            OptionalDouble.of(1),
            NONE,
            new double[] {bound},
            NONE,
            null,
            limits,
            change,
            OptionalDouble.empty());
    return new ConstrainedJudge(new Case("", problem, new double[] {0.75, 0, 0, 0, 0}, cost, 2))
        .accepts(Arrays.stream(inputs).mapToObj(u -> new double[] {u}).toArray(double[][]::new));
  }

  private static List<Constraint> endAbove(double min, OptionalDouble penalty) {
    return List.of(
        new Constraint(
            new double[] {0, 0, 0, 0, 1},
            NONE,
            OptionalDouble.of(min),
            OptionalDouble.empty(),
            penalty,
            ""));
  }

  @Test
  void theRightCostIsNotEnough() {
    List<Constraint> kept = endAbove(-1, OptionalDouble.empty());
    assertThat(passes(2, 1, new double[] {1}, kept, -1, -1)).isTrue();
    assertThat(passes(2, 1, NONE, kept, -1, 0, -1)).as("not cancelled").isFalse();
    assertThat(passes(2, 0.9999, NONE, kept, -1, -1)).as("out of bounds").isFalse();
    assertThat(passes(2, 1, new double[] {0.9999}, kept, -1, -1)).as("too abrupt").isFalse();
    assertThat(passes(2, 1, NONE, kept, -1, Double.NaN)).isFalse();
    assertThat(passes(2, 1, NONE, endAbove(-0.9999, OptionalDouble.empty()), -1, -1))
        .as("broken after the plan")
        .isFalse();
  }

  @Test
  void aPenaltyAfterThePlanIsPartOfItsCost() {
    List<Constraint> priced = endAbove(-0.5, OptionalDouble.of(3));
    assertThat(passes(5, 1, NONE, priced, -1, -1)).isTrue();
    assertThat(passes(2, 1, NONE, priced, -1, -1)).isFalse();
  }
}
