package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.SPACECRAFT;
import static io.handsoff.solver.Cases.advance;
import static io.handsoff.solver.Cases.analyze;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.draw;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.rule;
import static io.handsoff.solver.Cases.solve;
import static io.handsoff.solver.Cases.withInputs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.solver.Cases.Drawn;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.RowBasis;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Analysis;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What must hold for every problem, tried on seeded random ones. */
class SolverPropertiesTest {
  private static final double SAME = 1e-6;

  static LongStream seeds() {
    return LongStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theEnginesAgreeWithEachOtherAndWithTheWholeTableau(long seed) {
    Drawn drawn = draw(seed);
    Solution byDefault = solve(drawn.problem(), drawn.state());
    Plan byDual =
        optimal(solve(drawn.problem(), drawn.state(), Options.of(EngineKind.DUAL_SIMPLEX)));
    assertThat(byDefault.stats().engine()).isEqualTo(EngineKind.COMMONS_MATH);
    assertThat(optimal(byDefault).objective())
        .isCloseTo(byDual.objective(), withinPercentage(SAME));
    // The baseline needs no split, so a plain programme in the plant's own terms can check it.
    double[] near = Vectors.scaled(0.02, drawn.state());
    Solution baseline = solve(drawn.problem(), near, rule(HorizonRule.FULL_STATE, 12, NO_ROWS));
    assertThat(baseline.plan().objective())
        .isCloseTo(wholeTableau(drawn.problem(), near, 12), withinPercentage(1e-4));
  }

  private static double wholeTableau(Problem problem, double[] state, int steps) {
    int m = problem.inputMax().length;
    double[] cost = new double[2 * m * steps];
    double[][] effect = new double[state.length][cost.length];
    List<LinearConstraint> constraints = new ArrayList<>();
    double[][] push = problem.plant().b();
    double[] drift = state;
    for (int k = steps - 1; k >= 0; k--) {
      for (int j = 2 * m * k; j < 2 * m * (k + 1); j++) {
        int i = j / 2 % m;
        cost[j] = Math.pow(problem.alpha().getAsDouble(), k) * problem.inputWeights()[i];
        for (int r = 0; r < state.length; r++) {
          effect[r][j] = j % 2 == 0 ? push[r][i] : -push[r][i];
        }
        double[] alone = new double[cost.length];
        alone[j] = 1;
        constraints.add(
            new LinearConstraint(
                alone,
                Relationship.LEQ,
                j % 2 == 0 ? problem.inputMax()[i] : -problem.inputMin()[i]));
      }
      push = Matrices.product(FREE, problem.plant().a(), push);
      drift = Matrices.times(problem.plant().a(), drift);
    }
    for (int r = 0; r < state.length; r++) {
      constraints.add(new LinearConstraint(effect[r], Relationship.EQ, -drift[r]));
    }
    return new SimplexSolver(1e-9)
        .optimize(
            new MaxIter(10_000),
            new LinearObjectiveFunction(cost, 0),
            new LinearConstraintSet(constraints),
            new NonNegativeConstraint(true))
        .getValue();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void unitsAndCoordinatesChangeNothing(long seed) {
    Drawn drawn = draw(seed);
    Problem problem = drawn.problem();
    Random random = new Random(seed);
    int n = drawn.state().length;
    double[][] turn =
        RowBasis.of(Matrices.mapRows(n, i -> random.doubles(n, -1, 1).toArray()), FREE).rows();
    double[] stateUnits = random.doubles(n, -6, 6).map(power -> Math.pow(10, power)).toArray();
    double[] inputUnits =
        random
            .doubles(problem.inputMax().length, -6, 6)
            .map(power -> Math.pow(10, power))
            .toArray();
    double[][] forth = Matrices.mapRows(n, i -> Vectors.scaled(stateUnits[i], turn[i]));
    double[][] inverseA =
        Matrices.transpose(Matrices.mapRows(n, i -> Vectors.scaled(1 / stateUnits[i], turn[i])));
    double[][] b = Matrices.product(FREE, forth, problem.plant().b());
    Problem changed =
        withInputs(
            problem(
                discrete(
                    Matrices.product(FREE, forth, problem.plant().a(), inverseA),
                    Matrices.mapRows(n, r -> inUnits(b[r], inputUnits, -1))),
                1.03),
            inUnits(problem.inputMin(), inputUnits, 1),
            inUnits(problem.inputMax(), inputUnits, 1),
            inUnits(problem.inputWeights(), inputUnits, -1));
    assertThat(optimal(solve(changed, Matrices.times(forth, drawn.state()))).objective())
        .isCloseTo(optimal(solve(problem, drawn.state())).objective(), withinPercentage(SAME));
  }

  private static double[] inUnits(double[] values, double[] units, int power) {
    return IntStream.range(0, values.length)
        .mapToDouble(i -> values[i] * Math.pow(units[i], power))
        .toArray();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aPlansTailIsOptimalFromWhereItStarts(long seed) {
    Drawn drawn = draw(seed);
    Plan plan = optimal(solve(drawn.problem(), drawn.state()));
    int cut = plan.inputs().length / 2;
    double[] state = drawn.state();
    double spent = 0;
    for (int k = 0; k < cut; k++) {
      spent +=
          Math.pow(1.03, k) * Vectors.absoluteDot(drawn.problem().inputWeights(), plan.inputs()[k]);
      state = advance(drawn.problem().plant(), state, plan.inputs()[k]);
    }
    assertThat(spent + Math.pow(1.03, cut) * optimal(solve(drawn.problem(), state)).objective())
        .isCloseTo(plan.objective(), withinPercentage(SAME));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void statesAndCostatesMeetLemma1InThePlantsOwnTerms(long seed) {
    Drawn drawn = draw(seed);
    Problem problem = drawn.problem();
    for (Options options :
        List.of(Options.of(EngineKind.DUAL_SIMPLEX), rule(HorizonRule.FULL_STATE, 150, NO_ROWS))) {
      Solution solution =
          prepare(problem).solve(drawn.state(), options, new Extras(400, true), FREE);
      Plan plan = solution.plan();
      assertThat(plan.costates()).hasNumberOfRows(solution.stats().horizon());
      for (int k = 0; k < plan.costates().length; k++) {
        double[] input =
            k < plan.inputs().length ? plan.inputs()[k] : new double[problem.inputMax().length];
        assertThat(plan.states()[k + 1])
            .containsExactly(advance(problem.plant(), plan.states()[k], input), within(1e-9));
        double[] gains =
            Vectors.scaled(-1.03, Matrices.times(plan.costates()[k], problem.plant().b()));
        for (int i = 0; i < input.length; i++) {
          double price = gains[i] / problem.inputWeights()[i];
          double least =
              price > 1 + 1e-7
                  ? problem.inputMax()[i]
                  : price > -1 + 1e-7 ? 0 : problem.inputMin()[i];
          double most =
              price < -1 - 1e-7
                  ? problem.inputMin()[i]
                  : price < 1 - 1e-7 ? 0 : problem.inputMax()[i];
          assertThat(input[i]).isBetween(least, most);
        }
        if (k > 0) {
          assertThat(Vectors.scaled(1.03, Matrices.times(plan.costates()[k], problem.plant().a())))
              .containsExactly(
                  plan.costates()[k - 1],
                  within(
                      1e-9
                              * (Vectors.norm(plan.costates()[k - 1])
                                  + Vectors.norm(plan.costates()[k]))
                          + 1e-300));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noOptimalPlanInARegionOutlastsItsK(long seed) {
    Drawn drawn = draw(seed);
    Random random = new Random(seed);
    PreparedProblem problem = prepare(drawn.problem());
    double[] other = random.doubles(drawn.state().length, -0.05, 0.05).toArray();
    Analysis analysis = problem.analyze(rows(drawn.state(), other), NO_ROWS, FREE);
    assertThat(analysis.contraction()).isStrictlyBetween(0.0, 1.0);
    for (double share : of(0, 0.01, 0.3, 0.7, 1)) {
      double[] state = Vectors.plus(Vectors.scaled(share, drawn.state()), 1 - share, other);
      Solution solution =
          problem.solve(
              state, rule(HorizonRule.ADAPTIVE, 0, analysis.transform()), Extras.NONE, FREE);
      assertThat((long) optimal(solution).inputs().length)
          .isLessThanOrEqualTo(
              Math.min(solution.stats().horizon(), analysis.zeroInputTime().steps()));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void reachIsWherePlansEnd(long seed) {
    Drawn drawn = draw(seed);
    double reach = analyze(drawn.problem(), drawn.state()).reach()[0];
    if (reach == INF) {
      optimal(solve(drawn.problem(), Vectors.scaled(10, drawn.state())));
    } else {
      optimal(solve(drawn.problem(), Vectors.scaled(0.999 * reach, drawn.state())));
      assertThat(solve(drawn.problem(), Vectors.scaled(1.0001 * reach, drawn.state())).outcome())
          .isEqualTo(Outcome.INFEASIBLE);
    }
  }

  @Test
  void threadsShareAPreparedProblem() {
    PreparedProblem shared = prepare(SPACECRAFT);
    IntFunction<double[]> state = i -> of(30 * i, -20 * i, i % 7, 0);
    double[] together =
        IntStream.range(1, 200)
            .parallel()
            .mapToDouble(
                i ->
                    optimal(
                            shared.solve(
                                state.apply(i),
                                Options.of(EngineKind.values()[i % 2]),
                                Extras.NONE,
                                FREE))
                        .objective())
            .toArray();
    for (int i = 1; i < 200; i += 9) {
      assertThat(together[i - 1])
          .isCloseTo(
              optimal(solve(SPACECRAFT, state.apply(i))).objective(), withinPercentage(SAME));
    }
  }
}
