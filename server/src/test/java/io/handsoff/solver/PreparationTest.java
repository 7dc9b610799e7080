package io.handsoff.solver;

import static io.handsoff.solver.Cases.DOUBLING;
import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.SADDLE;
import static io.handsoff.solver.Cases.SADDLE_START;
import static io.handsoff.solver.Cases.SPACECRAFT;
import static io.handsoff.solver.Cases.analyze;
import static io.handsoff.solver.Cases.assertRefused;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.rule;
import static io.handsoff.solver.Cases.scalar;
import static io.handsoff.solver.Cases.solve;
import static io.handsoff.solver.Cases.withInputs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.RowBasis;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Mode;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.TimeDomain;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Sampling, the unit circle, the choice of alpha, and what is refused. */
class PreparationTest {
  private static final Plant TRIPLE_POLE =
      discrete(rows(of(0, 1, 0), of(0, 0, 1), of(1, -3, 3)), rows(of(0), of(0), of(1)));

  @Test
  void samplesASingularAExactly() {
    Plant sampled =
        analyze(
                problem(
                    new Plant(
                        rows(of(0, 1), of(0, 0)), rows(of(0), of(1e9)), TimeDomain.CONTINUOUS, 0.5),
                    1.1))
            .plant();
    assertThat(sampled.a()).isDeepEqualTo(rows(of(1, 0.5), of(0, 1)));
    assertThat(sampled.b()).isDeepEqualTo(rows(of(1.25e8), of(5e8)));
  }

  @Test
  void aSlowModeKeepsItsDigitsBesideAStiffOne() {
    Plant sampled =
        analyze(
                problem(
                    new Plant(
                        rows(of(0.01, 1), of(0, -1e9)),
                        rows(of(0), of(1e9)),
                        TimeDomain.CONTINUOUS,
                        1),
                    1))
            .plant();
    assertThat(sampled.a()[0][0]).isCloseTo(Math.exp(0.01), within(1e-15));
    assertThat(sampled.b()[1][0]).isCloseTo(1, within(1e-15));
  }

  @Test
  void aSimplePoleNearTheCircleIsClearAndATriplePoleOnItIsNot() {
    assertThat(prepare(scalar(1 - 1e-5, 0)).alpha()).isEqualTo(1);
    assertRefused(
        () -> prepare(problem(TRIPLE_POLE, 1)), "problem.alpha", "unit circle", "use 1.02");
    optimal(solve(problem(TRIPLE_POLE, 0), 1, 0, 0));
  }

  @Test
  void theChosenAlphaKeepsAwayFromOtherModes() {
    assertThat(
            prepare(problem(discrete(rows(of(1, 0), of(0, 1 / 1.02)), rows(of(1), of(1))), 0))
                .alpha())
        .isEqualTo(1.01);
  }

  @Test
  void theChosenAlphaLeavesAStableModeAloneIfItCan() {
    assertThat(
            prepare(problem(discrete(rows(of(1, 0), of(0, 0.99)), rows(of(1), of(1))), 0)).alpha())
        .isEqualTo(1.005);
  }

  @Test
  void clusteredModesInDenseCoordinatesAreFound() {
    Plant one = analyze(SPACECRAFT).plant();
    int n = 40;
    double[][] a =
        Matrices.mapRows(
            n,
            r ->
                IntStream.range(0, n)
                    .mapToDouble(c -> r / 4 == c / 4 ? one.a()[r % 4][c % 4] : 0)
                    .toArray());
    for (int seed = 0; seed < 30; seed++) {
      double[] normal = Vectors.unit(new Random(seed).doubles(n, -1, 1).toArray());
      double[][] mirror =
          Matrices.mapRows(n, r -> Vectors.plus(Matrices.identity(n)[r], -2 * normal[r], normal));
      assertThat(Decompositions.eigenvalues(Matrices.product(FREE, mirror, a, mirror), FREE))
          .hasSize(n)
          .allMatch(mode -> Math.abs(mode.abs() - 1) < 1e-5);
    }
  }

  @Test
  void alphaMustNotLiftAModeThatNoInputMoves() {
    Plant plant = discrete(rows(of(1, 0), of(0, 0.993)), rows(of(1), of(0)));
    assertRefused(() -> prepare(problem(plant, 1.05)), "problem.alpha", "0.993", "use 1.005");
    assertThat(prepare(problem(plant, 0)).alpha()).isEqualTo(1.005);
  }

  @Test
  void anUnmovedModeIsFoundInAnyCoordinates() {
    Random random = new Random(5);
    for (int trial = 0; trial < 50; trial++) {
      double[][] turn =
          RowBasis.of(Matrices.mapRows(3, i -> random.doubles(3, -1, 1).toArray()), FREE).rows();
      double[][] a =
          Matrices.product(
              FREE,
              turn,
              rows(of(trial % 2 == 0 ? 2 : 0.3, 1, 1), of(0, 0.5, 1), of(0, 0, 1.5)),
              Matrices.transpose(turn));
      assertRefused(
          () ->
              prepare(
                  problem(discrete(a, Matrices.product(FREE, turn, rows(of(1), of(1), of(0)))), 1)),
          "problem.plant",
          "mode at 1.5 ");
    }
  }

  @Test
  void realEigenvaluesOfALargeMatrixStayReal() {
    Problem large =
        problem(discrete(rows(of(3000, 1000), of(1000, 3000.5)), rows(of(1, 0), of(0, 1))), 1);
    assertThat(analyze(large).modes()).extracting(Mode::imaginary).containsExactly(0.0, 0.0);
  }

  @Test
  void aLongChainOfWeaklyCoupledMassesIsWellConditioned() {
    // The coupling of distant masses is so small that its square underflows.
    int n = 120;
    double[][] a = new double[n][n];
    double[][] b = new double[n][n / 2];
    for (int i = 0; i < n; i += 2) {
      a[i][i + 1] = 1;
      a[i + 1][i] = -0.01;
      b[i + 1][i / 2] = 1;
      if (i > 0) {
        a[i + 1][i - 2] = 1e-5;
        a[i - 1][i] = 1e-5;
      }
    }
    optimal(solve(problem(new Plant(a, b, TimeDomain.CONTINUOUS, 1), 1.05), Vectors.filled(n, 1)));
  }

  @Test
  void modesThatPrecisionCannotTellApartGiveNoPlan() {
    Problem close = problem(discrete(rows(of(2, 0), of(0, 2 + 1e-9)), rows(of(1), of(1))), 1);
    Solution solution = solve(close, 0.1, 0.1);
    assertThat(solution.outcome()).isEqualTo(Outcome.ILL_CONDITIONED);
    assertThat(solution.plan()).isNull();
    assertThat(analyze(close).modes()).hasSize(2);
    Command command =
        prepare(close)
            .open(Options.of(EngineKind.COMMONS_MATH), new LoopSettings(NONE, 0), FREE)
            .step(new Measurement(0, of(0.1, 0.1), NO_ROWS), FREE);
    assertThat(command.outcome()).isEqualTo(Outcome.ILL_CONDITIONED);
    assertThat(command.input()).containsExactly(0);
  }

  @Test
  void refusalsNameTheFieldTheIndexAndTheValue() {
    assertRefused(
        () -> prepare(problem(discrete(rows(of(2, 1), of(Double.NaN, 0)), rows(of(0), of(1))), 1)),
        "problem.plant.a[1][0]",
        "NaN");
    assertRefused(
        () -> prepare(problem(discrete(rows(of(2, 1), of(0)), rows(of(0), of(1))), 1)),
        "problem.plant.a[1]",
        "has 1 values");
    assertRefused(
        () -> prepare(problem(discrete(rows(of(2, 1), of(0, 0)), rows(of(0, 1))), 1)),
        "problem.plant.b",
        "transpose");
    assertRefused(
        () -> prepare(problem(new Plant(rows(of(5000)), rows(of(1)), TimeDomain.CONTINUOUS, 1), 1)),
        "problem.plant.sample_period",
        "sample faster");
    assertRefused(() -> prepare(scalar(2, 0.9)), "problem.alpha", "0.9");
    assertRefused(
        () -> prepare(withInputs(DOUBLING, of(0.1), of(1), NONE)), "problem.input_min[0]", "0.1");
    assertRefused(
        () -> prepare(withInputs(DOUBLING, NONE, of(-1), NONE)), "problem.input_max[0]", "-1");
    assertRefused(
        () -> prepare(withInputs(DOUBLING, NONE, of(1), of(0))),
        "problem.input_weights[0]",
        "positive");
    assertRefused(() -> solve(SADDLE, 1, INF), "state[1]", "Infinity");
    assertRefused(
        () -> solve(SADDLE, SADDLE_START, rule(HorizonRule.FIXED, 0, NO_ROWS)),
        "options.horizon",
        "FIXED");
  }

  @Test
  void aTransformMustDecoupleBeInvertibleAndContract() {
    assertRefused(
        () -> solve(SADDLE, SADDLE_START, rule(HorizonRule.ADAPTIVE, 0, rows(of(1, 1), of(1, -1)))),
        "options.transform",
        "column 0");
    assertRefused(
        () -> solve(SADDLE, SADDLE_START, rule(HorizonRule.ADAPTIVE, 0, rows(of(0, 1), of(0, 1)))),
        "options.transform",
        "singular");
    assertRefused(
        () -> prepare(SPACECRAFT).analyze(NO_ROWS, Matrices.identity(4), FREE),
        "transform",
        "below 1");
  }
}
