package io.handsoff.solver;

import static io.handsoff.solver.Cases.DOUBLING;
import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.SADDLE;
import static io.handsoff.solver.Cases.SADDLE_START;
import static io.handsoff.solver.Cases.SPACECRAFT;
import static io.handsoff.solver.Cases.SPACECRAFT_START;
import static io.handsoff.solver.Cases.analyze;
import static io.handsoff.solver.Cases.assertRefused;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.rule;
import static io.handsoff.solver.Cases.scalar;
import static io.handsoff.solver.Cases.solve;
import static io.handsoff.solver.Cases.withInputs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.RowBasis;
import io.handsoff.solver.problem.Analysis;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.Mode;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.ZeroInputTime;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Reach, the transform, K and the warnings. */
class AnalyzerTest {
  @Test
  void reachOfDecoupledModesIsTheTighterOne() {
    // The limits are 1 / (a - 1): 1 and 4.
    Problem pair = problem(discrete(rows(of(2, 0), of(0, 1.25)), rows(of(1, 0), of(0, 1))), 1);
    double[] reach = analyze(pair, of(0.5, 1), of(0.1, -8), of(0, 0)).reach();
    assertThat(Arrays.copyOf(reach, 2)).containsExactly(of(2, 0.5), within(1e-7));
    assertThat(reach[2]).isInfinite();
  }

  @Test
  void anUnboundedInputLiftsTheLimitOfItsOwnModeOnly() {
    Problem pair =
        withInputs(
            problem(discrete(rows(of(2, 0), of(0, 1.25)), rows(of(1, 0), of(0, 1))), 1),
            NONE,
            of(INF, 1),
            NONE);
    double[] reach = analyze(pair, of(100, 1), of(100, 0)).reach();
    assertThat(reach[0]).isCloseTo(4, within(1e-6));
    assertThat(reach[1]).isInfinite();
    assertThat(solve(pair, 100, 5).outcome()).isEqualTo(Outcome.INFEASIBLE);
  }

  @Test
  void anInfiniteBoundGivesTheReachOfAVeryWideOne() {
    Plant coupled = discrete(rows(of(2.5, 0.5), of(0.5, 2.5)), rows(of(1, 1), of(-1, 1)));
    Problem twoWay = withInputs(problem(coupled, 1), NONE, of(INF, 1), NONE);
    assertThat(analyze(twoWay, of(1, 2)).reach()[0]).isCloseTo(1.0 / 3, within(1e-7));
    assertThat(solve(twoWay, 1, 2).outcome()).isEqualTo(Outcome.INFEASIBLE);
    Problem mixed =
        problem(
            discrete(
                rows(of(-1.5, -0.3, -0.4), of(0, -0.7, 0), of(0, 0, 1.9)),
                rows(of(0.3, -0.4), of(-0.5, 0), of(0.5, -1.4))),
            1);
    double[] state = {-1.2, 0.2, 1.8};
    Problem oneWay = withInputs(mixed, of(0, -1), of(INF, 1), NONE);
    // Only the second input can pull the last state back. A wide bound stands in for the first's.
    assertThat(analyze(oneWay, state).reach()[0])
        .isCloseTo(1.4 / 0.9 / 1.8, withinPercentage(0.02));
    assertThat(solve(oneWay, state).outcome()).isIn(Outcome.INFEASIBLE, Outcome.HORIZON_TOO_SHORT);
  }

  @Test
  void anUnboundedInputOnAStableModeAddsNoReach() {
    Random random = new Random(3);
    for (int trial = 0; trial < 30; trial++) {
      double[][] turn =
          RowBasis.of(Matrices.mapRows(2, i -> random.doubles(2, -1, 1).toArray()), FREE).rows();
      double[][] a =
          Matrices.product(FREE, turn, rows(of(2, 0), of(0, 0.5)), Matrices.transpose(turn));
      Problem problem = withInputs(problem(discrete(a, turn), 1), NONE, of(1, INF), NONE);
      assertThat(solve(problem, Matrices.times(turn, of(1.5, 0))).outcome())
          .isEqualTo(Outcome.INFEASIBLE);
    }
  }

  @Test
  void theReachOfOneSlowModeIsExact() {
    assertThat(analyze(scalar(1 + 1e-6, 1), of(5)).reach()[0])
        .isCloseTo(200_000, withinPercentage(1e-6));
  }

  @Test
  void modesThatOnlyAlphaLiftsSetNoLimit() {
    Analysis analysis = analyze(SPACECRAFT, SPACECRAFT_START);
    assertThat(analysis.reach()).containsExactly(INF);
    assertThat(analysis.modes()).hasSize(4).allMatch(Mode::antiStable);
    assertThat(analysis.detail()).isEmpty();
  }

  @Test
  void aQuickSlowlyGrowingOscillationContractsInThe2Norm() {
    double c = 1.01 * Math.sqrt(0.5);
    Analysis analysis =
        analyze(problem(discrete(rows(of(c, c), of(-c, c)), rows(of(0), of(1))), 1), of(1, 0));
    assertThat(analysis.norm()).isEqualTo(2);
    assertThat(analysis.contraction()).isBetween(1 / 1.01, Math.sqrt(1 / 1.01));
    assertThat(analysis.zeroInputTime()).isNotNull();
  }

  @Test
  void theComputedTransformGivesTheContractionThatIsReported() {
    Analysis analysis = analyze(SPACECRAFT);
    double[][] inverseA =
        Matrices.product(
            FREE,
            Decompositions.inverse(analysis.transform(), FREE),
            Decompositions.inverse(Matrices.scaled(1.05, analysis.plant().a()), FREE),
            analysis.transform());
    assertThat(
            analysis.norm() == 1 ? Matrices.norm1(inverseA) : Decompositions.norm2(inverseA, FREE))
        .isCloseTo(analysis.contraction(), within(1e-12));
  }

  @Test
  void theComputedTransformGivesAKOfThePapersOrder() {
    assertThat(analyze(SPACECRAFT, SPACECRAFT_START).zeroInputTime().steps()).isLessThan(600);
  }

  @Test
  void kCountsSaturatedStepsByTheNarrowestBound() {
    // The plan is -1, -1, -0.4 at weight 2, and a saturated step costs at least 2 * 0.25.
    ZeroInputTime time =
        analyze(withInputs(DOUBLING, of(-1), of(0.25), of(2)), of(0.8)).zeroInputTime();
    assertThat(time.costBound()).isCloseTo(4.8, within(1e-13));
    assertThat(time.k0()).isEqualTo(10 + 1);
  }

  @Test
  void aKBeyondTheLimitIsStillAnAnswer() {
    assertThat(analyze(SPACECRAFT, of(-2000, 15000, 3, -8)).zeroInputTime().steps())
        .isGreaterThan(7_000_000);
  }

  @Test
  void saysWhyThereIsNoK() {
    assertThat(analyze(SADDLE).detail()).contains("no state");
    assertThat(analyze(SADDLE, SADDLE_START, of(3, 0)).detail()).contains("states[1] has no plan");
    Problem push = withInputs(DOUBLING, of(0), of(1), NONE);
    assertThat(analyze(push, of(-0.3)).detail()).contains("one way");
    assertRefused(
        () -> solve(push, of(-0.3), rule(HorizonRule.ZERO_INPUT_TIME, 0, NO_ROWS)),
        "options.horizon_rule",
        "one way");
  }

  @Test
  void aStatePastAOneWayInputHasNoReach() {
    Analysis analysis = analyze(withInputs(scalar(1, 1.05), of(0), of(1), NONE), of(1), of(-1));
    assertThat(analysis.reach()[0]).isZero();
    assertThat(analysis.reach()[1]).isInfinite();
  }

  @Test
  void warnsOfWhatIsFragile() {
    assertThat(analyze(scalar(1.00001, 1)).detail())
        .contains("Fragile", "close to the unit circle");
    assertThat(
            analyze(problem(discrete(rows(of(2, 0), of(0, 3)), rows(of(1), of(1e-8))), 1)).detail())
        .contains("barely move the mode 3,");
    assertThat(analyze(DOUBLING, of(0.97)).detail()).contains("near the edge");
    assertThat(analyze(SADDLE, SADDLE_START).detail()).isEmpty();
  }
}
