package io.handsoff.solver;

import static io.handsoff.solver.Cases.DOUBLING;
import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.analyze;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.solve;
import static io.handsoff.solver.Cases.withInputs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The proofs about constraints are tight: each turns exactly where the truth does. */
class ConstraintProofTest {
  private int checked;

  /** The peak of a row along the free plan, flown for long after its last input. */
  private static double peak(Scenario free, Plan plan, Constraint row) {
    return IntStream.range(0, plan.states().length)
        .filter(k -> free.applies(row, k))
        .mapToDouble(
            k ->
                Audit.excess(
                    row,
                    plan.states()[k],
                    k < plan.inputs().length ? plan.inputs()[k] : free.trim()))
        .max()
        .orElseThrow();
  }

  @Test
  void aLimitJustOutsideTheFreePlanChangesNothingAndOneJustInsideIsKept() {
    Trials.forSeeds(
        Trials.seeds(70),
        seed -> {
          Scenario drawn = seed % 3 == 0 ? Scenario.transfer(seed) : Scenario.hold(seed);
          Scenario free = drawn.with(drawn.draft().constraints(List.of()).change());
          Options options = Options.of(EngineKind.DUAL_SIMPLEX);
          Plan plan =
              prepare(free.problem())
                  .solve(free.state(), options, new Extras(100, false), FREE)
                  .plan();
          Random random = new Random(seed);
          double[] c = random.doubles(free.state().length, -1, 1).toArray();
          double[] d =
              random.doubles(free.trim().length, -1, 1).map(entry -> seed % 2 * entry).toArray();
          double peak = plan == null ? -INF : peak(free, plan, Draft.between(-INF, c, d, 0));
          double[] end = plan == null ? c : plan.states()[free.arrival() > 0 ? free.arrival() : 99];
          if (peak > 1e-3 + Vectors.dot(c, end) + Vectors.dot(d, free.trim())) {
            for (double margin : of(1e-8, -2e-6)) {
              Scenario limited =
                  free.with(free.draft().keep(Draft.between(-INF, c, d, peak + margin)));
              Plan kept =
                  prepare(limited.problem())
                      .solve(free.state(), options, new Extras(100, false), FREE)
                      .plan();
              assertThat(peak(free, kept, limited.problem().constraints().get(0)))
                  .isLessThan(1e-9 + 1.001 * kept.violation());
              assertThat(margin < 0 || kept.contacts().isEmpty()).as("untouched").isTrue();
            }
            checked++;
          }
        });
    assertThat(checked).isGreaterThan(15);
  }

  @ParameterizedTest
  @CsvSource({"1e-3, true", "1e-8, true", "1e-10, false"})
  void aTransferIsDeclinedOnceTheRoundingOfThePlantWouldMoveItsCost(
      double apart, boolean answered) {
    Problem twins = problem(discrete(rows(of(1.1, 0), of(0, 1.1 + apart)), rows(of(1), of(1))), 1);
    Solution solution =
        solve(new Draft(twins).bounds(NONE, of(INF)).target(Draft.at(8, 0, 0)).problem(), 1, -1);
    assertThat(solution.outcome())
        .as(solution.detail())
        .isEqualTo(answered ? Outcome.OPTIMAL : Outcome.ILL_CONDITIONED);
  }

  @Test
  void aGrowingModeCanForceABreachThatIdlingWouldAvoid() {
    // The limit allows u = -(0.3 + 0.2 x) / 1.1, which just holds x at 1 / 3.
    Problem problem =
        new Draft(problem(discrete(rows(of(2, 0), of(0, 0)), rows(of(1), of(1))), 1))
            .keep(Draft.between(-0.3, of(0.1, 1), NONE, INF))
            .problem();
    optimal(solve(problem, 0.33, 0));
    Solution broken = solve(problem, 0.4, 0);
    assertThat(broken.outcome()).as(broken.detail()).isEqualTo(Outcome.CONSTRAINTS_BROKEN);
    // The first step must end at 1 / 3, with u = 1 / 3 - 0.8.
    assertThat(broken.plan().violation()).isCloseTo(0.8 - 1.1 / 3 - 0.3, withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 1})
  void anArrivalAtAGrowingOutputCanForceABreach(double side) {
    // Within the limit, 12 steps reach 0.5 (2^12 - 1). The first step makes up the rest.
    Problem problem =
        new Draft(DOUBLING)
            .keep(Draft.between(-0.5, NONE, of(1), 0.5))
            .target(Draft.at(12, Draft.outputs(rows(of(1)), side * (2047.5 + 512))))
            .problem();
    Solution broken = solve(problem, 0);
    assertThat(broken.outcome()).as(broken.detail()).isEqualTo(Outcome.CONSTRAINTS_BROKEN);
    assertThat(broken.plan().violation()).isCloseTo(0.25, withinPercentage(1));
  }

  @Test
  void aBreachBeyondTheLongestHorizonIsDeclinedAndNotOverlooked() {
    Problem slow =
        new Draft(
                problem(discrete(rows(of(1 - 1e-6, 1e-6), of(0, 1 - 1e-6)), rows(of(0), of(1))), 1))
            .keep(Draft.between(-INF, of(1, 0), NONE, 0.3))
            .problem();
    Solution declined = solve(slow, 0, 1);
    assertThat(declined.outcome()).isEqualTo(Outcome.ILL_CONDITIONED);
    // The first state is t / e^t after t million steps, and passes 0.3 at t = 0.4894.
    assertThat(declined.detail()).containsPattern("after 4894\\d\\d steps");
  }

  @Test
  void theEdgeOfReachIsFoundToSixDigits() {
    Random random = new Random(5);
    for (int round = 0; round < 12; round++) {
      // Each axis has its own input, so the reach is that of the axis which is furthest out.
      double[] poles = {random.nextDouble(1.01, 1.5), -random.nextDouble(1.01, 1.5)};
      double[] min = random.doubles(2, -2, -0.1).toArray();
      double[] max = random.doubles(2, 0.1, 2).toArray();
      Problem axes =
          withInputs(
              problem(
                  discrete(rows(of(poles[0], 0), of(0, poles[1])), Matrices.identity(2)),
                  1 + round % 2 * 0.1),
              min,
              max,
              NONE);
      double[] edges = {
        -min[0] / (poles[0] - 1), (max[1] * -poles[1] - min[1]) / (poles[1] * poles[1] - 1)
      };
      double[] edge = round % 4 < 2 ? of(edges[0], 0.5 * edges[1]) : of(0.5 * edges[0], edges[1]);
      assertThat(analyze(axes, edge).reach()[0]).isCloseTo(1, within(1e-6));
      assertThat(solve(axes, Vectors.scaled(1.001, edge)).outcome()).isEqualTo(Outcome.INFEASIBLE);
      optimal(solve(axes, Vectors.scaled(0.99, edge)));
    }
  }
}
